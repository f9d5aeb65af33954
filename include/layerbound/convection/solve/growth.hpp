// The constant K. Where no closed form gives a good one, it comes from solving for a barrier.
#pragma once

#include <layerbound/convection/problem/stability.hpp>
#include <layerbound/convection/solve/barrier.hpp>
#include <layerbound/errors.hpp>
#include <memory>
#include <optional>
#include <string>

namespace layerbound::detail {

// These two tell a caller that the general engine may do better.
class NoStability : public Unsupported {
public:
    using Unsupported::Unsupported;
};

class StabilityNeedsPrecision : public NeedsPrecision {
public:
    using NeedsPrecision::NeedsPrecision;
};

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

/// K from the closed forms, or from a barrier for these data if that gives less.
template <Scalar Real>
Real growth_with_barrier(const NormalForm<Real>& form, const CoefficientFacts<Real>& facts,
                         const Real& margin, const SolvedBarrier<Real>& v) {
    std::optional<Real> growth = stability(facts).growth;
    const bool is_accurate = v && v->state.bound < margin / Real(2);
    const bool is_unstable = is_accurate && v->state.u.low < Real(0);
    if (is_accurate && !is_unstable) {
        // The samples may miss the peak by a little.
        const Real solved = ratio<Real>(17, 16) * v->state.u.high / Real(margin - v->state.bound);
        growth = growth ? smaller(*growth, solved) : solved;
    }
    if (growth && *growth * form.epsilon < Real(1)) {
        return *growth;
    }
    if (is_unstable) {
        throw NoStability(
            "the problem has no maximum principle, so no stability constant can be shown: " +
            instability_cause(form, facts));
    }
    throw StabilityNeedsPrecision("no stability constant can be shown within this precision: " +
                                  instability_cause(form, facts));
}

template <Scalar Real>
std::optional<Real> tolerable_closed_form(const CoefficientFacts<Real>& facts) {
    const std::optional<Real> growth = stability(facts).growth;
    return growth && *growth <= Real(tolerable_growth) ? growth : std::nullopt;
}

template <Scalar Real>
Real find_growth(const NormalForm<Real>& form, const CoefficientFacts<Real>& facts) {
    if (const std::optional<Real> growth = tolerable_closed_form(facts)) {
        return *growth;
    }
    const Barrier<Real> data = barrier(facts, usable_beta(facts));
    return growth_with_barrier(form, facts, data.margin, solve_barrier(form, data));
}

/// A survey of the coefficients, and the K that follows from it.
template <Scalar Real>
struct Analysis {
    Survey<Real> found;
    Real growth;
};

template <Scalar Real>
Analysis<Real> analyse(const NormalForm<Real>& form, const std::vector<Real>& extra = {}) {
    Survey<Real> found = survey(form, extra);
    Real growth = find_growth(form, found.facts);
    return {std::move(found), std::move(growth)};
}

}  // namespace layerbound::detail
