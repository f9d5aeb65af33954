// How far u(x), as the scalar type computes it, can be from the exact function that the residual
// proof is about. With it, a proven bound covers the numbers that users get.
#pragma once

#include <array>
#include <cstddef>
#include <layerbound/convection/scheme/piecewise_polynomial.hpp>
#include <layerbound/enclose/evaluation_error.hpp>
#include <layerbound/enclose/model_sources.hpp>
#include <span>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
void require_working_precision(const PiecewisePolynomial<Real>& u) {
    require_working_precision<Real>(std::array{u.mesh().left(), u.mesh().right()});
    require_working_precision<Real>(u.mesh().distances());
    require_working_precision<Real>(u.pieces().nodal);
    require_working_precision<Real>(u.pieces().bubbles);
}

/// The proof measures from the true outflow end and stretches u to the true length. Evaluation
/// does neither, so the two differ at distance s by at most shift + strain s.
template <AnyBall Number, Scalar Real>
Number rounding_allowance(const PiecewisePolynomial<Real>& u, const Ball& origin,
                          const Ball& length) {
    const Bits bits = length.bits();
    const Interval<Real>& interval = u.mesh().interval();
    const std::vector<Real>& nodes = u.mesh().distances();
    const Ball start = exact_ball(interval.outflow(), bits);
    const Ball last = exact_ball(nodes.back(), bits);
    const Ball shift = size_of(start - origin);
    const Ball strain = (size_of(length - last) +
                         size_of(magnitude(exact_ball(interval.inflow(), bits) - start) - last)) /
                        last;
    if (!(strain + shift / last < scaled(Ball(1), -3))) {
        throw NeedsPrecision("this precision cannot hold the ends of the interval, near x = " +
                             quote(start, 17) + "; more precision is needed");
    }
    const auto own_shift = number_from<Number>(shift);
    const auto own_strain = number_from<Number>(strain);
    Number roundings(0);
    Number displacement(0);
    std::vector<Number> cell;
    for (std::size_t i = 0; i + 1 < nodes.size(); ++i) {
        read_cell(u.pieces(), i, bits, cell);
        const std::span<const Number> bubbles = std::span(cell).subspan(2);
        roundings = upper_end(larger(roundings, evaluation_roundings(cell[0], cell[1], bubbles)));
        const auto to = exact_number<Number>(nodes[i + 1], bits);
        const Number slope = scaled(steepness(cell[0], cell[1], bubbles), 1) /
                             (to - exact_number<Number>(nodes[i], bits));
        // The factor 2 covers a move that starts or ends beyond this cell.
        displacement =
            upper_end(larger(displacement, scaled(slope * (own_shift + own_strain * to), 1)));
    }
    return upper_end(arithmetic_of<Real>().error(roundings, u.degree()) + displacement);
}

}  // namespace layerbound::detail
