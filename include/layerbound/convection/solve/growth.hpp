// The constant K. Where no closed form gives a good one, it comes from solving for a barrier.
#pragma once

#include <layerbound/convection/problem/stability.hpp>
#include <layerbound/convection/solve/driver.hpp>
#include <layerbound/errors.hpp>
#include <memory>
#include <optional>
#include <string>

namespace layerbound::detail {

/// A closed form above this may be crude, and each factor of 10 in K costs a digit.
inline constexpr int tolerable_growth = 100;

/// Which hypothesis of the maximum principle fails, and what usually cures it.
template <Scalar Real>
std::string instability_cause(const NormalForm<Real>& form, const CoefficientFacts<Real>& facts) {
    const Real noise = Real(64) * form.epsilon * facts.b_most;
    if (facts.lambda_in && facts.lambda_out && form.c.is_zero()) {
        const auto are = [&](const Real& out, const Real& in) {
            return magnitude(*facts.lambda_out - out) + magnitude(*facts.lambda_in - in) <= noise;
        };
        if (form.b_inside.is_zero() && are(facts.b_at_outflow, form.b_at(form.end_point(false)))) {
            return "the conditions are ill-posed: with a slope at both ends and c = 0, any "
                   "constant can be added to u. Give the value at one end";
        }
        if (facts.reaction_most == Real(0) && facts.outside_rise == Real(0) &&
            are(Real(0), Real(0))) {
            return "the conditions are ill-posed: with the total flux at both ends and c = 0, they "
                   "do not fix u. Give the value at one end";
        }
    }
    if (facts.lambda_in && *facts.lambda_in > noise) {
        return "the condition at the inflow end, x = " + quote(form.interval.inflow()) +
               ", lets the incoming flux grow with u (by the factor " + quote(*facts.lambda_in, 4) +
               "), as a given slope does, and the solution can then grow like exp(|b| length / "
               "eps). "
               "Give the value or the total flux there instead";
    }
    if (facts.lambda_out && *facts.lambda_out < facts.b_at_outflow - noise) {
        return "the condition at the outflow end, x = " + quote(form.interval.outflow()) +
               ", lets less flow out (" + quote(*facts.lambda_out, 4) +
               " u) than b carries there (" + quote(facts.b_at_outflow, 4) +
               " u). Give the value or the slope there instead";
    }
    return "the reaction is negative (the integral of its negative part is " +
           quote(facts.loss_mass, 4) +
           " in conservative form, with min |b| = " + quote(facts.b_least, 4) +
           " and eps = " + quote(facts.eps, 4) +
           "). A smaller |c|, a larger |b| or a shorter interval cures that";
}

template <Scalar Real>
Real unit_growth(const NormalForm<Real>& /*form*/, const CoefficientFacts<Real>& /*facts*/) {
    return Real(1);
}

/// An approximate barrier whose bound, without K, is within a small part of the margin.
template <Scalar Real>
Outcome<Real> solve_barrier(const NormalForm<Real>& form, const Barrier<Real>& data) {
    if (!is_finite(Real(data.source + data.outflow + data.inflow))) {
        throw_overflow();
    }
    auto changed = std::make_shared<NormalForm<Real>>(form);
    changed->f = Field<Real>("f", as_expression(data.source));
    changed->outflow.g = form.outflow.lambda ? Real(-data.outflow) : data.outflow;
    changed->inflow.g = data.inflow;
    // The barrier is about K large, so it needs more digits than its tolerance suggests.
    const SolveOptions<Real> options{
        .order =
            std::min(order_for(Method::collocation, decades(Real(Real(1) / form.epsilon))), 32),
        .max_cells = 1000 + 50 * static_cast<long long>(form.segments.size())};
    Driver<Real> driver(changed, {*changed, unit_growth<Real>}, {data.margin / Real(64)}, options,
                        make_collocation<Real>);
    return driver.run(driver.first_mesh());
}

template <Scalar Real>
Real find_growth(const NormalForm<Real>& form, const CoefficientFacts<Real>& facts) {
    const Stability<Real> constants = stability(facts);
    std::optional<Real> growth = constants.growth;
    if (growth && *growth <= Real(tolerable_growth)) {
        return *growth;
    }
    const Barrier<Real> data = barrier(facts, constants.beta);
    bool is_unstable = false;
    try {
        const Outcome<Real> v = solve_barrier(form, data);
        const Real left = data.margin - v.best.bound();
        if (left > data.margin / Real(2)) {
            is_unstable = v.u.low < Real(0);
            // The samples may miss the peak by a little.
            const Real solved = ratio<Real>(17, 16) * v.u.high / left;
            if (!is_unstable) {
                growth = growth ? smaller(*growth, solved) : solved;
            }
        }
    } catch (const NeedsPrecision&) {
        // The barrier overflows, which the refusal below covers.
    }
    if (growth && *growth * form.epsilon < Real(1)) {
        return *growth;
    }
    if (is_unstable) {
        throw Unsupported(
            "the problem has no maximum principle, so no stability constant can be "
            "shown: " +
            instability_cause(form, facts));
    }
    throw NeedsPrecision(
        "no stability constant can be shown within the precision of this scalar "
        "type: " +
        instability_cause(form, facts));
}

template <Scalar Real>
Analysis<Real> analyse(const NormalForm<Real>& form, const std::vector<Real>& extra = {}) {
    return {form, find_growth<Real>, extra};
}

}  // namespace layerbound::detail
