// No proof passes a zero of a divisor inside the interval. A solver with many digits would refine
// towards it for minutes before it found that out.
#pragma once

#include <cstddef>
#include <layerbound/enclose/jump.hpp>
#include <layerbound/system/problem/first_order.hpp>
#include <optional>
#include <vector>
#include "domain.hpp"

namespace layerbound::runtime {

inline constexpr detail::Bits pole_bits = 128;  // a sign that these cannot show is passed over

/// The factors in x alone that a formula divides by. None if it has pieces, which may avoid a zero.
inline std::vector<Formula> divisors_in(const Formula& formula) {
    namespace op = detail::op;
    detail::Tape tape;
    tape.add(formula);
    std::vector<bool> divides(tape.steps().size());
    std::vector<Formula> divisors;
    for (std::size_t k = divides.size(); k-- > 0;) {
        const auto& [part, arguments] = tape.steps()[k];
        const detail::FormulaNode& node = part.node();
        if (detail::is_piecewise(node)) {
            return {};
        }
        if (detail::is_operation<op::Divide>(node)) {
            divides[arguments[1]] = true;
        } else if (detail::is_operation<op::Power>(node) && node.children[1].node().is_constant()) {
            const Ball exponent = detail::enclose_constant(node.children[1], pole_bits);
            if (exponent < Ball(0) || (divides[k] && exponent > Ball(0))) {
                divides[arguments[0]] = true;
            }
        } else if (divides[k] && detail::is_operation<op::Multiply>(node)) {
            divides[arguments[0]] = true;
            divides[arguments[1]] = true;
        } else if (divides[k] && node.inputs == 1) {
            divisors.push_back(part);
        }
    }
    return divisors;
}

/// Near a point between the ends where the formula is shown to pass through 0.
inline std::optional<Ball> inner_zero(const Formula& formula, const Ball& left, const Ball& right) {
    constexpr long samples = 64;
    constexpr int halvings = 50;  // which leave the digits that a message quotes
    detail::Encloser values(formula, pole_bits);
    const auto sign = [&](const Ball& at) {
        return detail::sign_of(values.range(detail::Span{at, at}).span).value_or(0);
    };
    Ball low;
    int before = 0;  // the sign at `low`, which is the last sample with a certain one
    for (long k = 1; k < samples; ++k) {
        Ball high = midpoint(left + (right - left) * Ball(k) / Ball(samples));
        const int after = left < high && high < right ? sign(high) : 0;
        if (before * after < 0) {
            for (int count = 0; count < halvings; ++count) {
                // An end moves only to where the sign is certain.
                const Ball middle = halfway(low, high);
                for (const Ball& at : {halfway(low, middle), halfway(middle, high)}) {
                    if (const int there = low < at && at < high ? sign(at) : 0; there != 0) {
                        (there == after ? high : low) = at;
                    }
                }
            }
            const detail::RangeReport& report = values.range(detail::Span{low, high});
            return report.span.finite() && !report.may_be_undefined
                       ? std::optional(halfway(low, high))
                       : std::nullopt;
        }
        if (after != 0) {
            low = high;
            before = after;
        }
    }
    return std::nullopt;
}

inline void refuse_inner_pole(const detail::FirstOrderSystem& system) {
    const Ball left = detail::enclose_constant(system.left, pole_bits);
    const Ball right = detail::enclose_constant(system.right, pole_bits);
    for (const detail::Component& component : system.components) {
        for (const Formula& divisor : divisors_in(component.slope)) {
            if (const std::optional<Ball> place = inner_zero(divisor, left, right)) {
                throw Refusal(Reason::of("the equations or the conditions are not finite near ",
                                         system.variable, " = ", detail::quote(*place, 6),
                                         "; end the interval where they still are"));
            }
        }
    }
}

}  // namespace layerbound::runtime
