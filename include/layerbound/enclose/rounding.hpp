// What enclosures in `double` assume of the processor, and the three constants that pay for its
// rounding. docs/fast-balls.md has the error analysis.
#pragma once

#include <cfloat>
#include <cmath>
#include <layerbound/scalar/lanes.hpp>  // refuses -ffast-math
#include <limits>

namespace layerbound::detail::rounding {

/// An operation errs by at most this times its result, unless it is a product or a quotient that
/// underflows.
inline constexpr double unit = 0x1p-53;

/// Far more than all underflows of one operation on balls or on models, at 2^-1075 each.
inline constexpr double tiny = 0x1p-960;

/// At least the exact value of a sum of terms >= 0 that was computed with up to 4,000 roundings.
inline double raised(double computed) {
    return computed * (1 + 0x1p-40);
}

/// At least a + b. The second term is at least the gap from the sum to the next number.
inline double sum_above(double a, double b) {
    const double sum = a + b;
    return b == 0 ? a : sum + 2 * unit * std::abs(sum);
}

}  // namespace layerbound::detail::rounding

namespace layerbound::detail {

/// Whether this thread computes as the analysis assumes. If not, a proof must use Arb alone.
inline bool fast_arithmetic_holds() {
    if (!std::numeric_limits<double>::is_iec559 || FLT_EVAL_METHOD != 0) {
        return false;  // x87 keeps more digits, and drops them when it pleases
    }
    // The volatile numbers keep the compiler from doing these sums itself.
    const volatile double stored_one = 1;
    const volatile double stored_large = 0x1p60;
    const volatile double stored_least = std::numeric_limits<double>::min();
    const double one = stored_one;
    const double large = stored_large;
    const volatile double above = one + 1.5 * rounding::unit;
    const volatile double at = one + 0.5 * rounding::unit;
    const volatile double absorbed = (one + large) - large;
    const volatile double subnormal = stored_least / 4;
    const volatile double restored = subnormal * large;
    const bool rounds_to_nearest = above == 1 + 2 * rounding::unit && at == 1;
    const bool keeps_order = absorbed == 0;
    const bool keeps_subnormals = restored == 0x1p58 * std::numeric_limits<double>::min();
    return rounds_to_nearest && keeps_order && keeps_subnormals;
}

}  // namespace layerbound::detail
