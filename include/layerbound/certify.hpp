// Proven bounds. This header needs Arb: link `layerbound::certify`.
// docs/proof.md has the theorem, and says exactly what is trusted.
#pragma once

#include <boost/multiprecision/mpfr.hpp>
#include <layerbound/convection/proof/certified_solve.hpp>
#include <layerbound/convection/proof/point_value.hpp>
#include <layerbound/convection/proof/prover.hpp>
#include <layerbound/convection/proof/true_error.hpp>
#include <layerbound/layerbound.hpp>
#include <limits>
#include <optional>
#include <utility>

namespace layerbound {

template <Scalar Real>
struct Enclosure {
    Real lower;
    Real upper;
};

template <Scalar Real>
struct TrueErrorOptions {
    /// The result has at_most <= at_least (1 + accuracy) + floor.
    Setting<Real> accuracy = detail::ratio<Real>(1, 100);
    std::optional<Setting<Real>> floor{};  // the type's epsilon times max |u| / 100, unless given
};

template <Scalar Real>
struct TrueError {
    Real at_least;
    Real at_most;
    Real worst_x;  // where the error is at least `at_least`, rounded
};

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

template <class Real, int Digits = std::numeric_limits<Real>::digits10>
using ReferenceFor = std::conditional_t<
    std::numeric_limits<Real>::is_specialized,
    boost::multiprecision::number<
        boost::multiprecision::mpfr_float_backend<(Digits <= 20 ? 50 : Digits % 1'000'000 + 35)>,
        boost::multiprecision::et_off>,
    Real>;

struct GaugeSettings {
    Ball size;
    Ball accuracy;
    Ball floor;
};

template <Scalar Real>
GaugeSettings gauge_settings(const TrueErrorOptions<Real>& options, const Real& u_most) {
    const Ball accuracy = exact_ball(options.accuracy.value(), 64);
    const Ball epsilon = exact_ball(machine_epsilon<Real>(), 64);
    const Ball size = u_most > Real(0) ? exact_ball(u_most, 64) : epsilon;
    const Ball floor =
        options.floor ? exact_ball(options.floor->value(), 64) : epsilon * size / Ball(100);
    if (!(accuracy > scaled(epsilon, 5)) || !(floor > Ball(0))) {
        throw InvalidInput("the accuracy is " + quote(accuracy, 6) + " and the floor is " +
                           quote(floor, 6) +
                           "; the floor must be positive, and the accuracy above 32 epsilon");
    }
    return {size, accuracy, floor};
}

template <Scalar Real>
TrueError<Real> rounded_peak(const Peak& peak, const Real& left, const Real& right) {
    return {round_down<Real>(peak.at_least), round_up<Real>(peak.at_most),
            clamped(round_up<Real>(peak.x), left, right)};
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
#include <layerbound/certified_equations.hpp>
#endif
