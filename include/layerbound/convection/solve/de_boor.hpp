// De Boor's algorithm: moves a fixed number of points until the cells share the paper's bound
// evenly.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/convection/mesh/remesh.hpp>
#include <layerbound/convection/solve/extrapolate.hpp>
#include <layerbound/convection/solve/options.hpp>
#include <layerbound/errors.hpp>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace layerbound {

template <Scalar Real>
struct DeBoorOptions {
    Setting<Real> gamma =
        detail::ratio<Real>(6, 5);  // how far above the mean a cell's weight may be
    int max_iterations = 500;
};

template <Scalar Real>
class AdaptedSolution : public ExtrapolatedSolution<Real> {
public:
    /// For the library's own use.
    AdaptedSolution(ExtrapolatedSolution<Real> solution, int iterations)
        : ExtrapolatedSolution<Real>(std::move(solution)), iterations_(iterations) {}

    /// The number of meshes that were solved on, the uniform one included.
    [[nodiscard]] int iterations() const { return iterations_; }

private:
    int iterations_;
};

namespace detail {

/// The paper's floor h^2 suits a u that varies by about 1. Far from that, the floor follows u.
template <Scalar Real>
Real floor_scale(const Buffer<Real>& values, const Real& epsilon) {
    const Range<Real> range = range_in_lanes<Real>(values.data(), values.size());
    const Real spread = larger(Real(range.high - range.low), math::sqrt(epsilon) * range.size());
    const bool near_one = ratio<Real>(1, 16) <= spread && spread <= Real(2);
    return near_one || spread == Real(0) ? Real(1) : Real(ratio<Real>(3, 2) * spread);
}

template <Scalar Real>
std::vector<Real> de_boor_weights(const Solution<Real>& u, const Real& epsilon) {
    const std::vector<Real>& nodes = u.mesh().distances();
    const Real scale = floor_scale(u.pieces().nodal, epsilon);
    std::vector<Real> weights = reordered(u.mesh(), u.shares());
    for (std::size_t i = 0; i < weights.size(); ++i) {
        const Real h = Real(nodes[i + 1] - nodes[i]) / nodes.back();
        weights[i] = math::sqrt(h * h + weights[i] / scale);
    }
    return weights;
}

/// The last result of `solve`, which may add points to its mesh, and the number of iterations.
template <Scalar Real, class Solve>
auto equidistribute(const SharedForm<Real>& form, std::size_t cells,
                    const DeBoorOptions<Real>& options, const Solve& solve) {
    const Real& gamma = options.gamma.value();
    if (!(gamma > Real(1))) {
        throw InvalidInput("gamma is " + quote(gamma) + ", and must be above 1");
    }
    if (options.max_iterations < 1) {
        throw InvalidInput("max_iterations is " + std::to_string(options.max_iterations) +
                           ", and must be positive");
    }
    Mesh<Real> mesh = uniform(form->interval, cells);
    std::optional<Solution<Real>> best;
    for (int iteration = 1;; ++iteration) {
        auto u = solve(mesh);
        mesh = u.mesh();
        const std::vector<Real> weights = de_boor_weights(u, form->epsilon);
        Real mean(0);
        for (const Real& weight : weights) {
            mean += weight / whole<Real>(cells);
        }
        const Real worst = *std::max_element(weights.begin(), weights.end()) / mean;
        if (worst <= gamma) {
            return std::pair(std::move(u), iteration);
        }
        if (!best || u.bound() < best->bound()) {
            best = std::move(u);
        }
        if (iteration == options.max_iterations) {
            throw ToleranceNotMet<Real>(
                "de Boor's algorithm did not converge in " + std::to_string(iteration) +
                    " iterations: a cell has " + quote(worst, 4) +
                    " times the mean weight, and gamma is " + quote(gamma, 4) +
                    "; raise gamma, the number of cells or the limit on iterations",
                Shortfall::pass_limit, std::move(*best));
        }
        mesh = {form->interval, equidistributed(mesh.distances(), weights, cells)};
    }
}

template <Scalar Real>
AdaptedSolution<Real> run_de_boor(const SharedForm<Real>& form, std::size_t cells,
                                  const DeBoorOptions<Real>& options) {
    require_papers_class(*form);
    Analysis<Real> analysis = analyse(*form);
    auto [u, iterations] = equidistribute(form, cells, options, [&](const Mesh<Real>& mesh) {
        return extrapolate_on(form, analysis, mesh);
    });
    return {std::move(u), iterations};
}

}  // namespace detail

/// The paper's method on an adapted mesh. Throws `ToleranceNotMet` if the mesh does not settle.
template <Scalar Real, Problem P>
AdaptedSolution<Real> de_boor(const P& problem, long long cells,
                              const DeBoorOptions<Real>& options = {}) {
    return detail::run_de_boor(detail::share_form<Real>(problem), detail::checked_cells(cells),
                               options);
}

}  // namespace layerbound
