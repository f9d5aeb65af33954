// The loop that solves, bounds and refines until a tolerance is met or it is clear that it won't
// be.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/adapt/refiner.hpp>
#include <layerbound/convection/mesh/graded_mesh.hpp>
#include <layerbound/convection/mesh/layer_meshes.hpp>
#include <layerbound/convection/solve/engine.hpp>
#include <layerbound/convection/solve/options.hpp>
#include <optional>
#include <utility>
#include <vector>

namespace layerbound::detail {

inline constexpr std::size_t few_cells = 500;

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

/// The cells and the best bound after each pass.
template <Scalar Real>
class Progress {
public:
    void record(std::size_t cells, const Real& best) { passes_.emplace_back(cells, best); }

    /// Whether the bound has failed to halve while the mesh grew `factor` times.
    [[nodiscard]] bool stuck(std::size_t factor) const {
        const auto& [cells, best] = passes_.back();
        for (std::size_t k = passes_.size(); k-- > 0 && passes_[k].second < Real(2) * best;) {
            if (passes_[k].first * factor <= cells && k + 3 <= passes_.size()) {
                return true;
            }
        }
        return false;
    }

private:
    std::vector<std::pair<std::size_t, Real>> passes_;
};

template <Scalar Real>
struct Outcome {
    Solution<Real> best;
    Real tolerance;
    Range<Real> u;
    Real noise;
    std::optional<Shortfall> shortfall;
};

template <Scalar Real>
class Driver {
public:
    /// A caller that needs only one scheme names it, so that the other is not compiled.
    Driver(SharedForm<Real> form, const Analysis<Real>& analysis, const Goal<Real>& goal,
           const SolveOptions<Real>& options, SchemeMaker<Real> make = make_scheme<Real>)
        : form_(std::move(form)),
          goal_(goal),
          options_(options),
          max_cells_(checked_cells(options.max_cells)),
          accuracy_(relative_accuracy(analysis)),
          digits_(decades(Real(Real(1) / accuracy_))),
          order_(options.order != 0 ? options.order : order_for(options.method, digits_)),
          scheme_(make(*form_, options.method, order_)),
          estimator_(*form_, analysis, order_) {}

    [[nodiscard]] int order() const { return order_; }

    [[nodiscard]] Mesh<Real> first_mesh() const {
        const std::optional<Mesh<Real>>& given = options_.start.mesh();
        const Mesh<Real> mesh =
            given ? fitted(*form_, *given) : graded_mesh(*form_, order_, accuracy_);
        return thinned(*form_, with_break_points(*form_, mesh), max_cells_);
    }

    Outcome<Real> run(Mesh<Real> mesh) {
        Refiner<Real> refine(order_);
        Progress<Real> progress;
        std::optional<Outcome<Real>> outcome;
        for (int passes_left = 100 + 4 * digits_;; --passes_left) {
            PiecewisePolynomial<Real> u = scheme_(mesh);
            const Assessment<Real> state = estimator_(u);
            const Real tolerance = goal_.tolerance(state.u.size());
            Solution<Real> solution(form_, std::move(u), state.bound, state.shares());
            ++passes_;
            const bool goes_on = !options_.observer || options_.observer({passes_, solution});
            if (state.bound <= tolerance) {
                return {std::move(solution), tolerance, state.u, state.noise, {}};
            }
            if (!outcome || state.bound < outcome->best.bound()) {
                outcome = {std::move(solution), tolerance, state.u, state.noise, {}};
            }
            progress.record(mesh.cells(), outcome->best.bound());
            outcome->shortfall = goes_on ? stall(state, tolerance, progress) : Shortfall::stopped;
            if (!outcome->shortfall) {
                const std::size_t cells = mesh.cells();
                const bool hopeless = state.rounding >= tolerance;
                mesh = refine(mesh, state, hopeless ? Real(Real(8) * state.rounding) : tolerance);
                outcome->shortfall = limit(cells, mesh.cells(), passes_left, hopeless);
            }
            if (outcome->shortfall) {
                return std::move(*outcome);
            }
        }
    }

private:
    [[nodiscard]] Real relative_accuracy(const Analysis<Real>& analysis) const {
        const Real size = expected_size(*form_, analysis.found.facts);
        return clamped(Real(goal_.tolerance(size) / size / analysis.growth),
                       Real(Real(16) * form_->epsilon), ratio<Real>(1, 10));
    }

    [[nodiscard]] std::optional<Shortfall> stall(const Assessment<Real>& state,
                                                 const Real& tolerance,
                                                 const Progress<Real>& progress) const {
        // Noise averages out slowly as the cells multiply, which is worth a try only on a small
        // mesh.
        const bool may_average =
            state.bound <= Real(16) * tolerance && state.local.size() < few_cells;
        if ((state.rounding >= tolerance && state.bound <= Real(16) * state.rounding) ||
            (state.bound <= Real(4) * state.noise && !may_average && progress.stuck(1)) ||
            (state.bound < Real(1000) * state.noise && progress.stuck(4))) {
            return Shortfall::precision;
        }
        // Data that are not resolved yet also keep the bound up, but at a high level.
        const Real low = state.noise / math::sqrt(form_->epsilon);
        if (state.bound < low && Real(Real(100) * state.bound) < state.u.size() &&
            progress.stuck(64)) {
            return Shortfall::stalled;
        }
        return std::nullopt;
    }

    [[nodiscard]] std::optional<Shortfall> limit(std::size_t cells, std::size_t next_cells,
                                                 int passes_left, bool hopeless) const {
        if (next_cells == cells) {
            return Shortfall::precision;
        }
        if (next_cells > max_cells_) {
            return hopeless ? Shortfall::precision : Shortfall::cell_limit;
        }
        return passes_left > 1 ? std::nullopt : std::optional(Shortfall::pass_limit);
    }

    SharedForm<Real> form_;
    Goal<Real> goal_;
    const SolveOptions<Real>& options_;
    std::size_t max_cells_;
    Real accuracy_;
    int digits_;
    int order_;
    Scheme<Real> scheme_;
    Estimator<Real> estimator_;
    int passes_ = 0;
};

}  // namespace layerbound::detail
