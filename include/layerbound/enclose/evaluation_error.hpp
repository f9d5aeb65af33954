// How far a curve's value, as a scalar type computes it, can be from the exact one.
#pragma once

#include <cstddef>
#include <layerbound/enclose/fast_ball.hpp>
#include <limits>
#include <span>
#include <string>

namespace layerbound::detail {

/// Each operation of the scalar type errs by at most `epsilon` times its result, plus `tiny`.
struct Arithmetic {
    Ball epsilon;
    Ball tiny;

    /// The length of the mantissa.
    [[nodiscard]] Bits bits() const { return 2 - binary_exponent(epsilon); }

    /// Of a cell's value, from its `evaluation_roundings`.
    template <AnyBall Number>
    [[nodiscard]] Number error(const Number& roundings, std::size_t degree) const {
        return number_from<Number>(epsilon) * roundings +
               Number(static_cast<long>(degree) + 4) * number_from<Number>(tiny);
    }
};

template <Scalar Real>
Arithmetic arithmetic_of() {
    Ball tiny(0);
    if constexpr (std::numeric_limits<Real>::is_iec559) {
        tiny = scaled(Ball(1), std::numeric_limits<Real>::min_exponent);
    }
    return {exact_ball(machine_epsilon<Real>(), 64), tiny};
}

inline void require_sound(const Arithmetic& arithmetic) {
    constexpr long least_bits = 16;       // the analysis of rounding needs a small epsilon
    constexpr long most_bits = 1L << 18;  // `round_up` has twice this range
    const auto& [epsilon, tiny] = arithmetic;
    if (!(epsilon >= scaled(Ball(1), 1 - most_bits) && epsilon <= scaled(Ball(1), 1 - least_bits) &&
          tiny >= Ball(0) && tiny < epsilon)) {
        throw InvalidInput("the certificate's arithmetic has the epsilon " + quote(epsilon, 3) +
                           " and the underflow " + quote(tiny, 3) + "; it needs from " +
                           std::to_string(least_bits) + " to " + std::to_string(most_bits) +
                           " bits, and an underflow from 0 to below its epsilon");
    }
}

/// A variable-precision type computes at the precision of the operands, not at the current one.
template <Scalar Real>
void require_working_precision([[maybe_unused]] std::span<const Real> numbers) {
    if constexpr (!std::numeric_limits<Real>::is_specialized &&
                  requires(Real value) { value.precision(); }) {
        const auto digits = Real(1).precision();
        for (const Real& number : numbers) {
            if (number.precision() < digits) {
                throw InvalidInput(
                    "this function holds numbers of " + std::to_string(number.precision()) +
                    " digits, but the working precision is " + std::to_string(digits));
            }
        }
    }
}

}  // namespace layerbound::detail
