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
    // t takes five operations, and is off by at most 10 epsilon. The linear part takes four.
    Ball sum =
        Ball(10) * cell.steepness() + Ball(5) * larger(magnitude(cell.left), magnitude(cell.right));
    long k = 2;
    for (const Ball& bubble : cell.bubbles) {
        // Each step of the recurrence errs by 3 epsilon, which |U_j| <= j + 1 carries on: that
        // makes 2 k^2. The term is at most 2 |a_k|, and passes through degree + 3 more operations.
        sum += Ball(2 * k * k + 2 * (degree + 4)) * magnitude(bubble);
        ++k;
    }
    return arithmetic.epsilon * sum + Ball(degree + 4) * arithmetic.tiny;
}

}  // namespace layerbound::detail
