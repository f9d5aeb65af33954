// How far a curve's value, as a scalar type computes it, can be from the exact one.
#pragma once

#include <layerbound/enclose/curve.hpp>
#include <limits>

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

/// The rounding in `locate` and `Pieces::value`.
inline Ball evaluation_error(const CurveCell& cell, const Arithmetic& arithmetic) {
    const auto degree = static_cast<long>(cell.bubbles.size()) + 1;
    return arithmetic.epsilon * evaluation_roundings<Ball>(cell.left, cell.right, cell.bubbles) +
           Ball(degree + 4) * arithmetic.tiny;
}

}  // namespace layerbound::detail
