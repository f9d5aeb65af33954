// A formula as it is just to one side of a point, with each `if` in x alone decided.
#pragma once

#include <layerbound/enclose/exact_zero.hpp>
#include <layerbound/enclose/step_ranges.hpp>
#include <layerbound/expression/operators.hpp>
#include <layerbound/expression/regroup.hpp>
#include <optional>

namespace layerbound::detail {

class OneSide {
public:
    /// `direction` is 1 for the right side, and -1 for the left.
    OneSide(Formula at, int direction, Bits bits)
        : at_(std::move(at)), direction_(direction), bits_(bits) {}

    /// An `if` that cannot be decided stays.
    Formula operator()(const Formula& formula) const {
        return rebuilt(formula, keep_constants, [this](const Formula& part) {
            const std::vector<Formula>& sides = part.node().children;
            const bool is_in_x = is_operation<op::IfLess>(part.node()) && !has_unknowns(sides[0]) &&
                                 !has_unknowns(sides[1]);
            const std::optional<int> side = is_in_x ? sign_of(sides[0] - sides[1]) : std::nullopt;
            return side ? std::optional(sides[*side < 0 ? 2 : 3]) : std::nullopt;
        });
    }

    /// The sign of the first term of its Taylor series that is not 0.
    [[nodiscard]] std::optional<int> sign_of(Formula gap) const {
        int factor = 1;
        for (long order = 0; order <= most_exact_derivatives; ++order) {
            const StepRanges steps(substituted(gap, {at_}), bits_);
            const Span& value = steps[steps.result()].report.span;
            if (value.avoids_zero()) {
                return value.low > Ball(0) ? factor : -factor;
            }
            if (!(value.size() == Ball(0)) && !(value.finite() && vanishes_exactly(gap, 0, at_))) {
                break;
            }
            gap = (*this)(derivative(gap));
            factor *= direction_;
        }
        return std::nullopt;
    }

private:
    Formula at_;
    int direction_;
    Bits bits_;
};

}  // namespace layerbound::detail
