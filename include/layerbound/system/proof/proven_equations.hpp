// Proofs for any equations. <layerbound/equations.hpp> and <layerbound/certify.hpp> bring this in
// once both are included, so that neither pays for the other.
#pragma once

#include <layerbound/enclose/proven_results.hpp>
#include <layerbound/system/proof/certified_solve.hpp>
#include <layerbound/system/proof/point_value.hpp>
#include <layerbound/system/proof/true_error.hpp>
#include <layerbound/system/solve/solve_equations.hpp>
#include <span>

namespace layerbound {

/// As `solve`, but each bound is proven, and so is that a solution exists.
template <Scalar Real, Equations P>
EquationsSolution<Real> solve_certified(const P& problem,
                                        const EquationsOptions<Real>& options = {}) {
    return detail::solve_equations<detail::SystemProver<Real>>(
        to_formulas(problem), options, detail::solve_system_certified<Real>);
}

/// A proven bound on the distance of `u` from a true solution of this problem, rounding included.
template <Scalar Real, Equations P>
Real certify(const P& problem, const SolvedQuantity<Real>& u) {
    using namespace detail;
    const auto proven = bounded<SystemProver<Real>>(to_formulas(problem),
                                                    whole_of(u).own_trajectory(), request_of(u));
    const auto formula = [](const SolvedQuantity<Real>& one) {
        const FirstOrderSystem& system = whole_of(one).form().system;
        // Which probe comes first depends on what else is shown.
        std::vector<Formula> variables;
        for (std::size_t k = 0; k <= system.own_size(); ++k) {
            variables.push_back(variable(k));
        }
        for (const Probe& probe : system.probes) {
            variables.push_back(variable(1 + probe.component, probe.at_left ? "left" : "right"));
        }
        return fingerprint(substituted(system.quantities[index_of(one)].value, variables));
    };
    // Otherwise the bound would be for other values than those of `u`.
    if (whole_of(proven).mesh() != whole_of(u).mesh() || formula(proven) != formula(u)) {
        throw InvalidInput("this solution is one of a problem with other jumps or other unknowns");
    }
    return proven.bound();
}

/// Holds the true value at x, which may be an exact constant such as `1 - 1e-20_exact`.
template <Scalar Real, Operand X>
Enclosure<Real> enclose(const SolvedQuantity<Real>& u, const X& at) {
    using namespace detail;
    const Ball value = enclose_solution(whole_of(u), index_of(u), as_constant(at));
    return {round_down<Real>(value), round_up<Real>(value)};
}

/// The true maximum error of `u`, against the solution that Newton's method reaches from it.
template <Scalar Real, Equations P>
TrueError<Real> true_error(const P& problem, const SolvedQuantity<Real>& u,
                           const TrueErrorOptions<Real>& options = {}) {
    using namespace detail;
    const SystemSolution<Real>& solution = whole_of(u);
    const auto [size, accuracy, floor] =
        gauge_settings(options, solution.report().quantities[index_of(u)].size);
    const PosedSystem posed(to_formulas(problem), std::span(&request_of(u), 1));
    require_fit(SystemForm<Real>(posed.system), solution.own_trajectory());
    return rounded_peak(peak_error<ReferenceFor<Real>>(posed.system, posed.shown.front(), solution,
                                                       index_of(u), size, accuracy, floor),
                        solution.form().left, solution.form().right);
}

}  // namespace layerbound
