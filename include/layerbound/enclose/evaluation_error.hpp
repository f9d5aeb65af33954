// How far a curve's value, as a scalar type computes it, can be from the exact one.
#pragma once

#include <layerbound/enclose/curve.hpp>
#include <limits>
#include <span>
#include <string>

namespace layerbound::detail {

/// Each operation of the scalar type errs by at most `epsilon` times its result, plus `tiny`.
struct Arithmetic {
    Ball epsilon;
    Ball tiny;
};

template <Scalar Real>
Arithmetic arithmetic_of() {
    Ball tiny(0);
    if constexpr (std::numeric_limits<Real>::is_iec559) {
        tiny = scaled(Ball(1), std::numeric_limits<Real>::min_exponent);
    }
    return {exact_ball(machine_epsilon<Real>(), 64), tiny};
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

/// The rounding in `locate` and `Pieces::value`.
inline Ball evaluation_error(const CurveCell& cell, const Arithmetic& arithmetic) {
    const auto degree = static_cast<long>(cell.bubbles.size()) + 1;
    return arithmetic.epsilon * evaluation_roundings<Ball>(cell.left, cell.right, cell.bubbles) +
           Ball(degree + 4) * arithmetic.tiny;
}

}  // namespace layerbound::detail
