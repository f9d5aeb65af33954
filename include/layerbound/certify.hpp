// Proven bounds. This header needs Arb: link `layerbound::certify`.
// docs/proof.md has the theorem, and says exactly what is trusted.
#pragma once

#include <layerbound/convection/proof/certified_solve.hpp>
#include <layerbound/convection/proof/point_value.hpp>
#include <layerbound/convection/proof/prover.hpp>
#include <layerbound/convection/proof/true_error.hpp>
#include <layerbound/enclose/proven_results.hpp>
#include <layerbound/layerbound.hpp>
#include <utility>

namespace layerbound {

namespace detail {

template <Scalar Real, Problem P>
SharedForm<Real> form_to_prove(const P& problem, [[maybe_unused]] const FormulaProblem& formulas) {
    const auto& stated = problem.equation;
    if constexpr (EvaluatesFormulas<Real> &&
                  (may_divide<decltype(stated.b_inside)> ||
                   may_divide<decltype(stated.b_outside)> || may_divide<decltype(stated.c)> ||
                   may_divide<decltype(stated.f)>)) {
        // Only formulas are given their limits at the ends.
        const auto& law = formulas.equation;
        if (divides_by_zero({law.b_inside, law.b_outside, law.c, law.f},
                            {formulas.left.position, formulas.right.position},
                            bits_of<Real>() + 64)) {
            return share_form<Real>(formulas);
        }
    }
    return share_form<Real>(problem);
}

template <Scalar Real, Problem P>
Prover<Real> prover_for(const P& problem) {
    const FormulaProblem formulas = to_formulas(problem);
    return {formulas, form_to_prove<Real>(problem, formulas)};
}

}  // namespace detail

/// `u` with a proven bound on its maximum error, and the proof's shares.
template <Scalar Real, Problem P>
Solution<Real> with_proof(const P& problem, const PiecewisePolynomial<Real>& u) {
    auto prover = detail::prover_for<Real>(problem);
    return prover.solution(u, prover.prove(u));
}

/// A proven upper bound on |u(x) - the true solution| over the interval, rounding included.
template <Scalar Real, Problem P>
Real certify(const P& problem, const PiecewisePolynomial<Real>& u) {
    return detail::prover_for<Real>(problem).prove(u).bound;
}

/// As `solve`, but the bound that meets the tolerance is proven. So is that in `ToleranceNotMet`.
template <Scalar Real, Problem P>
Solution<Real> solve_certified(const P& problem, const SolveOptions<Real>& options = {}) {
    const FormulaProblem formulas = to_formulas(problem);
    return detail::solve_with_proof(formulas, detail::form_to_prove<Real>(problem, formulas),
                                    options);
}

/// `beta` is a lower bound, and the others are upper bounds.
template <Scalar Real, Problem P>
Constants<Real> proven_constants(const P& problem) {
    const auto prover = detail::prover_for<Real>(problem);
    const auto& facts = prover.facts();
    return {detail::round_down<Real>(facts.b_least), detail::round_up<Real>(facts.b_most),
            detail::round_up<Real>(facts.reaction_most), detail::round_up<Real>(prover.growth())};
}

/// Holds the true solution at x, which may be an exact constant such as `1 - 1e-20_exact`.
template <Scalar Real, Operand X>
Enclosure<Real> enclose(const Solution<Real>& u, const X& at) {
    const detail::Ball value = detail::enclose_solution(u, detail::as_constant(at));
    return {detail::round_down<Real>(value), detail::round_up<Real>(value)};
}

/// The true maximum error of `u` as an exact function, enclosed from both sides.
template <Scalar Real, Problem P>
TrueError<Real> true_error(const P& problem, const PiecewisePolynomial<Real>& u,
                           const TrueErrorOptions<Real>& options = {}) {
    using namespace detail;
    fitted(NormalForm<Real>(problem), u.mesh());
    Real u_most(0);
    for (const Real& value : u.pieces().nodal) {
        u_most = larger(u_most, magnitude(value));
    }
    const auto [size, accuracy, floor] = gauge_settings(options, u_most);
    ErrorGauge<ReferenceFor<Real>> gauge(to_formulas(problem));
    const Peak peak = gauge.measure(curve_of(u, gauge.bits()), size, accuracy, floor);
    return rounded_peak(peak, u.mesh().left(), u.mesh().right());
}

}  // namespace layerbound

#define LAYERBOUND_CERTIFY_INCLUDED
#ifdef LAYERBOUND_EQUATIONS_INCLUDED
#include <layerbound/system/proof/proven_equations.hpp>
#endif
