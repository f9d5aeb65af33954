// How far u(x), as the scalar type computes it, can be from the exact function that the residual
// proof is about. With it, a proven bound covers the numbers that users get.
#pragma once

#include <cstddef>
#include <layerbound/approx/pieces.hpp>
#include <layerbound/convection/verify/polynomial_data.hpp>
#include <span>
#include <vector>

namespace layerbound::detail {

/// The proof measures from the true outflow end and stretches u to the true length. Evaluation
/// does neither, so the two differ at distance s by at most shift + strain s.
template <AnyBall Number>
Number rounding_allowance(const ConvectionCertificate& certificate, const Ball& origin,
                          const Ball& length) {
    const Bits bits = length.bits();
    const PolynomialData& u = certificate.u;
    const ExactNumbers& nodes = u.distances;
    const Ball start = certificate.ends.at(certificate.outflow_is_right ? 1 : 0, bits);
    const Ball end = certificate.ends.at(certificate.outflow_is_right ? 0 : 1, bits);
    const Ball last = nodes.at(nodes.size() - 1, bits);
    const Ball shift = size_of(start - origin);
    const Ball strain = (size_of(length - last) + size_of(magnitude(end - start) - last)) / last;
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
        read_cell(u, i, bits, cell);
        const std::span<const Number> bubbles = std::span(cell).subspan(2);
        roundings = upper_end(larger(roundings, evaluation_roundings(cell[0], cell[1], bubbles)));
        const auto to = nodes.at<Number>(i + 1, bits);
        const Number slope =
            scaled(steepness(cell[0], cell[1], bubbles), 1) / (to - nodes.at<Number>(i, bits));
        // The factor 2 covers a move that starts or ends beyond this cell.
        displacement =
            upper_end(larger(displacement, scaled(slope * (own_shift + own_strain * to), 1)));
    }
    return upper_end(certificate.arithmetic.error(roundings, u.degree) + displacement);
}

}  // namespace layerbound::detail
