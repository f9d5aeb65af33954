// What is chosen before the first pass: the order, and the first mesh.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/adapt/goal.hpp>
#include <layerbound/convection/mesh/graded_mesh.hpp>
#include <layerbound/convection/mesh/layer_meshes.hpp>
#include <layerbound/convection/solve/options.hpp>
#include <optional>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// A guess at max |u| before anything is solved.
template <Scalar Real>
Real expected_size(const NormalForm<Real>& form, const CoefficientFacts<Real>& facts) {
    constexpr int count = 16;
    std::vector<Real> x;
    x.reserve(count);
    for (int i = 0; i < count; ++i) {
        x.push_back(form.interval.point(form.length() * ratio<Real>(2 * i + 1, 2 * count)));
    }
    std::vector<Real> f(x.size());
    form.f.sample(form.interval, x.data(), f.data(), x.size());
    Real mass(0);
    for (const Real& value : f) {
        mass += magnitude(value) * form.length() / Real(count);
    }
    Real size = mass / Real(facts.b_least + facts.gain_mass + Real(8) * form.eps / form.length());
    for (const FluxCondition<Real>* rule : {&form.outflow, &form.inflow}) {
        const Real scale = rule->lambda ? larger(facts.b_least, magnitude(*rule->lambda)) : Real(1);
        size = larger(size, Real(magnitude(rule->g) / scale));
    }
    return size > Real(0) ? size : Real(1);
}

inline int order_for(Method method, int digits) {
    if (method == Method::extrapolation) {
        return std::clamp(digits / 2, 3, most_levels);
    }
    return std::clamp((2 * digits + 11) / 3, 4, most_degree);
}

/// The break points and an even selection of the other points, so that at most `cells` remain.
template <Scalar Real>
Mesh<Real> thinned(const NormalForm<Real>& form, const Mesh<Real>& mesh, std::size_t cells) {
    if (mesh.cells() <= cells) {
        return mesh;
    }
    const std::size_t spare = cells - std::min(cells, form.segments.size());
    std::vector<Real> kept;
    for (std::size_t k = 1; k <= spare; ++k) {
        kept.push_back(mesh.distances()[k * mesh.cells() / (spare + 1)]);
    }
    const Mesh<Real> ends(form.interval, {Real(0), form.length()});
    return with_break_points(form, with_points(ends, std::move(kept)));
}

template <Scalar Real>
struct Plan {
    std::size_t max_cells;
    int digits;  // that the residual needs
    int order;
    Mesh<Real> mesh;
};

template <Scalar Real>
Plan<Real> make_plan(const NormalForm<Real>& form, const CoefficientFacts<Real>& facts,
                     const Real& growth, const Goal<Real>& goal,
                     const SolveOptions<Real>& options) {
    constexpr int least_roundings = 16;  // no mesh gets below that
    const std::size_t max_cells = checked_cells(options.max_cells);
    const Real size = expected_size(form, facts);
    const Real accuracy = clamped(Real(goal.tolerance(size) / size / growth),
                                  Real(Real(least_roundings) * form.epsilon), ratio<Real>(1, 10));
    const int digits = decades(Real(Real(1) / accuracy));
    const int order = options.order != 0 ? options.order : order_for(options.method, digits);
    check_order(options.method, order);
    const std::optional<Mesh<Real>>& given = options.start.mesh();
    const Mesh<Real> mesh = given ? fitted(form, *given) : graded_mesh(form, order, accuracy);
    return {max_cells, digits, order, thinned(form, with_break_points(form, mesh), max_cells)};
}

}  // namespace layerbound::detail
