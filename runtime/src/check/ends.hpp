// Whether a data file's first or last x stands for an end of the interval.
#pragma once

#include <algorithm>
#include <cstddef>
#include "domain.hpp"

namespace layerbound::runtime {

struct OuterPoint {
    Ball x;
    Ball half_unit;  // of its last printed digit
    long digits;
    Ball spacing;  // from the next point
    std::size_t points;
    Ball end;
    Ball reach;  // the largest |x| in the interval, or its length if that is more

    [[nodiscard]] Ball gap() const { return magnitude(x - end); }

    /// The other code rounded the end to binary, perhaps after a few operations, and printed it.
    [[nodiscard]] bool is_rounded_end(const Ball& length) const {
        const Ball double_rounding = scaled(larger(magnitude(end), length), 2 - double_bits);
        return !(gap() > half_unit + double_rounding) || is_print_of(rounded(end, single_bits));
    }

    /// It passed the end by the round-off of x += h, in double or single precision.
    [[nodiscard]] bool overshoots_by_round_off() const {
        constexpr std::size_t unprinted_steps = 100'000;  // a code may print few of its points
        return is_sum_of(std::max(points, unprinted_steps), double_bits) ||
               (is_print_of(rounded(x, single_bits)) && is_sum_of(points, single_bits));
    }

    /// A point inside may be meant as it stands, so this asks for more: a double with all its
    /// digits, such as 0.9999999999999999.
    [[nodiscard]] bool falls_short_by_round_off() const {
        constexpr long full_digits = 15;
        constexpr std::size_t unprinted_steps = 100;
        return digits >= full_digits && is_print_of(rounded(x, double_bits)) &&
               is_sum_of(std::max(points, unprinted_steps), double_bits) &&
               is_as_coarse_as_steps(unprinted_steps);
    }

private:
    static constexpr long single_bits = 24;
    static constexpr long double_bits = 53;

    static Ball rounded(const Ball& value, long bits) {
        Ball result = midpoint(value);
        arf_set_round(arb_midref(result.get()), arb_midref(result.get()), bits, ARF_RND_NEAR);
        return result;
    }

    [[nodiscard]] bool is_print_of(const Ball& value) const {
        return !(magnitude(x - value) > half_unit);
    }

    /// What is left when steps cancel at 0 has no finer bit than they have. Doubles are far denser
    /// there, so any other x is a point of its own, such as the first in a thin layer.
    [[nodiscard]] bool is_as_coarse_as_steps(std::size_t steps_per_spacing) const {
        const Ball step = midpoint(spacing / Ball(static_cast<long>(steps_per_spacing)));
        const long last_bit = arf_abs_bound_lt_2exp_si(arb_midref(step.get())) - double_bits;
        const long bits = arf_abs_bound_lt_2exp_si(arb_midref(x.get())) - last_bit;
        return is_zero(x) || (bits > 0 && is_print_of(rounded(x, std::min(bits, double_bits))));
    }

    /// Each step errs by at most 2^-bits reach. A gap that is not small beside the spacing is part
    /// of the mesh, as it is in a layer.
    [[nodiscard]] bool is_sum_of(std::size_t steps, long bits) const {
        constexpr long least_spacing_per_gap = 8;
        return gap() <= half_unit + scaled(reach * Ball(static_cast<long>(steps)), -bits) &&
               gap() * Ball(least_spacing_per_gap) <= spacing;
    }
};

}  // namespace layerbound::runtime
