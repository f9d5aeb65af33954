// How far u(x), as the scalar type computes it, can be from the exact function that the residual
// proof is about. With it, a proven bound covers the numbers that users get.
#pragma once

#include <array>
#include <cstddef>
#include <layerbound/convection/proof/ball_problem.hpp>
#include <layerbound/convection/proof/solution_curve.hpp>
#include <layerbound/enclose/evaluation_error.hpp>

namespace layerbound::detail {

template <Scalar Real>
void require_working_precision(const PiecewisePolynomial<Real>& u) {
    require_working_precision<Real>(std::array{u.mesh().left(), u.mesh().right()});
    require_working_precision<Real>(u.mesh().distances());
    require_working_precision<Real>(u.pieces().nodal);
    require_working_precision<Real>(u.pieces().bubbles);
}

/// `far` is the curve's inflow end as the scalar type holds it.
inline Ball rounding_allowance(const BallProblem& problem, const Curve& curve, const Ball& far,
                               const Arithmetic& arithmetic) {
    // The proof measures from the true outflow end and stretches the curve to the true length.
    // Evaluation does neither, so the two differ at distance s by at most shift + strain s.
    const Ball length = curve.cell(curve.cells - 1).to;
    const Ball shift = size_of(curve.origin - problem.origin);
    const Ball strain = (size_of(problem.length - length) +
                         size_of(curve.direction * (far - curve.origin) - length)) /
                        length;
    if (!(strain + shift / length < scaled(Ball(1), -3))) {
        throw NeedsPrecision("this precision cannot hold the ends of the interval, near x = " +
                             quote(curve.origin, 17) + "; more precision is needed");
    }
    Ball evaluation(0);
    Ball displacement(0);
    for (std::size_t i = 0; i < curve.cells; ++i) {
        const CurveCell cell = curve.cell(i);
        evaluation = upper_end(larger(evaluation, evaluation_error(cell, arithmetic)));
        // The factor 2 covers a move that starts or ends beyond this cell.
        const Ball slope = scaled(cell.steepness(), 1) / (cell.to - cell.from);
        displacement =
            upper_end(larger(displacement, scaled(slope * (shift + strain * cell.to), 1)));
    }
    return upper_end(evaluation + displacement);
}

}  // namespace layerbound::detail
