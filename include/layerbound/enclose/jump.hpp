// The one point within a short stretch at which a formula may jump. No enclosure tells on which
// side of 0.4 the number 0.4 lies, so the point is kept as the root of a formula.
#pragma once

#include <layerbound/enclose/encloser.hpp>
#include <layerbound/enclose/exact_zero.hpp>
#include <layerbound/expression/symbolic/rewrite.hpp>
#include <optional>
#include <utility>

namespace layerbound::detail {

/// Of all that the span holds.
inline std::optional<int> sign_of(const Span& span) {
    if (span.avoids_zero()) {
        return span.low > Ball(0) ? 1 : -1;
    }
    return span.finite() && span.size() == Ball(0) ? std::optional(0) : std::nullopt;
}

/// Of a formula in x at an exact point. None if it is undefined there, or cannot be told from 0.
inline std::optional<int> sign_at(const Formula& formula, const Formula& at, Bits bits) {
    const Formula value = symbolic::value_at(formula, at);
    const StepRanges steps(value, bits);
    const Span& span = steps[steps.result()].report.span;
    if (const std::optional<int> sign = sign_of(span); sign || !span.finite()) {
        return sign;
    }
    return vanishes_exactly(value, 0, at) ? std::optional(0) : std::nullopt;
}

struct Jump {
    Formula rising;  // continuous and strictly increasing on `reach`, and 0 at the point
    Span reach;
    Span place;   // holds the point strictly inside
    Ball before;  // holds the values on `place` to the left of the point
    Ball after;   // and those from the point on

    /// The sign of x less the point, if it can be told. `exact` is the same x, if that is known.
    [[nodiscard]] std::optional<int> side_of(const Ball& x,
                                             const std::optional<Formula>& exact = {}) const {
        if (x <= place.low || x >= place.high) {
            return x <= place.low ? -1 : 1;
        }
        if (!(reach.low <= x && x <= reach.high)) {
            return std::nullopt;
        }
        const Bits bits = std::max(x.bits(), reach.low.bits());
        return exact ? sign_at(rising, *exact, bits)
                     : sign_of(Encloser(rising, bits).range(Span::around({x})).span);
    }

    /// Whether the two are shown to be at one point.
    [[nodiscard]] bool coincides_with(const Jump& other) const {
        Tape tape;
        const std::size_t own = tape.add(rising);
        return own == tape.add(other.rising) &&
               (reach.holds(other.place) || other.reach.holds(place));
    }
};

}  // namespace layerbound::detail
