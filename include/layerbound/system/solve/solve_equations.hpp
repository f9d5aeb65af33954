// `solve` for any equations: its options, and what it throws when it falls short.
#pragma once

#include <layerbound/adapt/shortfall.hpp>
#include <layerbound/compiled.hpp>
#include <layerbound/system/problem/stated.hpp>
#include <layerbound/system/solve/answer.hpp>
#include <layerbound/system/solve/solve.hpp>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace layerbound {
namespace detail {

/// Nothing, or an earlier solution in any scalar type.
template <Scalar Real>
struct EarlierSolution {
    SystemStart<Real> start;

    EarlierSolution() = default;

    template <Scalar Other>
    EarlierSolution(const EquationsSolution<Other>& earlier) : start(whole_of(earlier)) {}
};

}  // namespace detail

template <Scalar Real>
struct EquationsOptions {
    /// For each quantity in `show`. If both are given, meeting either is enough. With neither, the
    /// tolerance is 1e-10, or 1000 times the type's epsilon if that is larger.
    std::optional<Setting<Real>> tolerance{};
    std::optional<Setting<Real>> relative_tolerance{};  // to that quantity's largest size
    std::vector<detail::Request> show{};                // expressions or names; else the unknowns
    int order = 0;                                      // the degree; 0 picks it from the tolerance
    long long max_cells = 50'000;
    detail::EarlierSolution<Real> start{};  // in place of the guesses
};

template <Scalar Real>
class EquationsToleranceNotMet : public detail::MissedWith<EquationsSolution<Real>> {
public:
    EquationsToleranceNotMet(const MissedTolerance& missed, EquationsSolution<Real> best)
        : EquationsToleranceNotMet::MissedWith(missed.what(), missed.reason(), std::move(best)) {}
};

namespace detail {

/// `solver` is `solve_system` or its certified twin, and `Bound` is the bound that it uses.
template <class Bound, Scalar Real>
EquationsSolution<Real> solve_equations(EquationSet set, const EquationsOptions<Real>& options,
                                        const auto& solver) {
    PosedSystem posed(std::move(set), options.show);
    const auto answer = [&](SystemSolution<Real> solution) {
        return EquationsSolution<Real>(std::move(posed.set), std::move(posed.by_fingerprint),
                                       std::move(solution), bounded<Bound, Real>);
    };
    try {
        return answer(solver(std::move(posed.system),
                             {options.tolerance, options.relative_tolerance, posed.shown,
                              options.order, options.max_cells, options.start.start}));
    } catch (const SystemToleranceNotMet<Real>& missed) {
        throw EquationsToleranceNotMet<Real>(missed, answer(missed.best()));
    }
}

#ifdef LAYERBOUND_COMPILED
LAYERBOUND_EXTERN template SolvedQuantity<double> bounded<BoundEstimator<double>>(
    const EquationSet&, const Trajectory<double>&, const Request&);
#endif

}  // namespace detail

/// Picks the degree, the mesh and any continuation. Throws rather than return a larger bound.
template <Scalar Real, Equations P>
EquationsSolution<Real> solve(const P& problem, const EquationsOptions<Real>& options = {}) {
    return detail::solve_equations<detail::BoundEstimator<Real>>(to_formulas(problem), options,
                                                                 detail::solve_system<Real>);
}

}  // namespace layerbound
