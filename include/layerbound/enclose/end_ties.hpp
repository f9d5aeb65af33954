// if(x < 1, p, q) on [0, 1] differs from p at one point. That changes no solution, but an enclosure
// at that end would have to hold both pieces, where a flux condition needs the limit from inside.
#pragma once

#include <cstddef>
#include <layerbound/enclose/encloser.hpp>
#include <layerbound/expression/differentiate.hpp>
#include <layerbound/expression/rebuild.hpp>
#include <optional>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// Whether gap < 0 on all of x but an end: it is continuous, strictly monotone, and nowhere
/// positive.
inline bool is_negative_inside(const Formula& gap, const Span& x) {
    Encloser values(gap, x.low.bits());
    const RangeReport& report = values.range(x);
    return report.span.high <= Ball(0) && !report.may_jump && !report.may_be_undefined &&
           Encloser(derivative(gap), x.low.bits()).range(x).span.avoids_zero();
}

inline Formula without_end_ties(const Formula& formula, const Span& x) {
    return rebuilt(formula, keep_constants, [&x](const Formula& part) {
        const std::vector<Formula>& sides = part.node().children;
        const bool is_tie =
            is_operation<op::IfLess>(part.node()) && is_negative_inside(sides[0] - sides[1], x);
        return is_tie ? std::optional(sides[2]) : std::nullopt;
    });
}

}  // namespace layerbound::detail
