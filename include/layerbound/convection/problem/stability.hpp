// The stability constants, from facts about the coefficients. docs/bound.md has the proofs.
//
// The same code gives estimates (in a scalar type) and proofs (in balls). For that, each comparison
// here is one that must certainly hold, and each choice is between results that are both valid.
#pragma once

#include <layerbound/scalar/scalar.hpp>
#include <optional>

namespace layerbound::detail {

/// A closed form above this may be crude, and each factor of 10 in K costs a digit.
inline constexpr int tolerable_growth = 100;

/// Beyond it, more cells are the cheaper way to a barrier's digits.
inline constexpr int most_barrier_degree = 32;

/// Facts about the normal form. `b_least` is a lower bound, and the sizes are upper bounds.
/// With b = b_inside + b_outside, the conservative form has the reaction c + b_outside', and the
/// standard form c - b_inside'. A "mass" is an integral that includes the point masses of jumps.
template <class T>
struct CoefficientFacts {
    T eps;
    T length;
    T b_least;
    T b_most;
    T b_at_outflow;
    T gain_mass;                  // of the conservative reaction's positive part
    T loss_mass;                  // of its negative part, c^-
    std::optional<T> loss_most;   // max c^- away from the jumps, if that is bounded
    T reaction_most;              // max of the conservative reaction's size, away from the jumps
    T loss_at_jumps;              // the part of loss_mass that loss_most does not cover
    T standard_loss_mass;         // of the standard reaction's negative part
    T c_most;                     // max of the positive part of c as it is written
    T outside_rise;               // the sum of all rises of b_outside
    std::optional<T> lambda_out;  // J = lambda u + g, at an end where u is not given
    std::optional<T> lambda_in;
};

template <class T>
struct Stability {
    T beta;  // the Green's function is at most 1 / beta
    T b_most;
    T local_factor;           // C'
    std::optional<T> growth;  // K, if one of the closed forms gives it
};

/// max(value, 0), without a comparison that balls could leave undecided.
template <class T>
T excess(const T& value) {
    return (value + magnitude(value)) / T(2);
}

/// A condition at the outflow end needs lambda >= beta. Lowering beta a little is the cheapest
/// cure.
template <class T>
T usable_beta(const CoefficientFacts<T>& facts) {
    if (facts.lambda_out && T(T(2) * *facts.lambda_out) > facts.b_least) {
        return facts.b_least - excess(T(facts.b_least - *facts.lambda_out));
    }
    return facts.b_least;
}

/// How far the conditions are on the wrong side, if the outflow end needs lambda >= `needed`.
template <class T>
T loss_at_ends(const CoefficientFacts<T>& facts, const T& needed) {
    return (facts.lambda_out ? excess(T(needed - *facts.lambda_out)) : T(0)) +
           (facts.lambda_in ? excess(*facts.lambda_in) : T(0));
}

template <class T>
std::optional<T> closed_form_growth(const CoefficientFacts<T>& facts, const T& beta) {
    std::optional<T> best;
    const auto offer = [&best](const T& growth) {
        if (is_finite(growth) && (!best || growth < *best)) {
            best = growth;
        }
    };
    const T at_ends = loss_at_ends(facts, beta);
    const T loss = facts.loss_mass + at_ends;

    // Small loss: K <= 1 / (1 - q) with q = loss / beta.
    if (loss < beta) {
        offer(beta / T(beta - loss));
    }
    // Little loss in standard form: G <= 1 / (beta - that loss).
    const T standard_loss = facts.standard_loss_mass + loss_at_ends(facts, facts.b_at_outflow);
    if (standard_loss < beta) {
        offer(T(1) + loss / T(beta - standard_loss));
    }
    // Bounded loss: G(x, s) <= e^(chi s) / root, and the point masses perturb that.
    if (facts.loss_most && *facts.loss_most > T(0)) {
        const T square = T(1) - T(4) * T(facts.eps / beta) * T(*facts.loss_most / beta);
        if (square > T(0)) {
            const T root = beta * math::sqrt(square);
            const T chi =
                T(2) * *facts.loss_most / T(beta + root);  // (beta - root)/(2 eps) cancels
            const T rise = math::exp(T(chi * facts.length));
            const T q = T(facts.loss_at_jumps + at_ends) * rise / root;
            const T spread =
                smaller(T(facts.loss_mass * rise), T(*facts.loss_most * T(rise - T(1)) / chi));
            if (q < T(1)) {
                offer(T(1) + T(spread / root + q) / T(T(1) - q));
            }
        }
    }
    return best;
}

template <class T>
Stability<T> stability(const CoefficientFacts<T>& facts) {
    const T beta = usable_beta(facts);
    const T reaction = smaller(facts.gain_mass, facts.b_most);
    return {beta, facts.b_most, T(T(2) * facts.b_most + reaction + beta) / T(T(2) * beta),
            closed_form_growth(facts, beta)};
}

/// The data of a problem with the same operator whose solution v gives K when no closed form does:
/// if an approximation of v is nowhere negative, and its residual bound without K is eta < margin,
/// then K <= max v / (margin - eta). Larger `source`, `outflow` and `inflow` are valid too.
template <class T>
struct Barrier {
    T source;   // the constant f
    T outflow;  // u there if u is given, and otherwise -g in J = lambda u + g
    T inflow;   // u there if u is given, and otherwise +g
    T margin;
};

template <class T>
Barrier<T> barrier(const CoefficientFacts<T>& facts, const T& beta) {
    const T top = math::exp(T(facts.outside_rise / beta));
    return {top * facts.c_most, facts.lambda_out ? excess(T(*facts.lambda_out - beta)) : T(1),
            facts.lambda_in ? T(top * T(beta + excess(T(-*facts.lambda_in)))) : top,
            beta / facts.b_most};
}

}  // namespace layerbound::detail
