// The checks on a certificate's polynomials, and their cells as balls.
#pragma once

#include <cstddef>
#include <layerbound/convection/verify/certificate.hpp>
#include <layerbound/enclose/curve.hpp>
#include <layerbound/scalar/quote.hpp>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// Throws unless the numbers make a function on [0, the last distance]. `Number` only saves time.
template <AnyBall Number>
void require_sound(const PolynomialData& u, const char* name, std::size_t highest_degree) {
    using std::to_string;
    const auto refusal = [name](const std::string& fault) { return InvalidInput(name + fault); };
    const std::size_t nodes = u.distances.size();
    if (u.degree < 1 || u.degree > highest_degree) {
        throw refusal(" has the degree " + to_string(u.degree) + ", which must be from 1 to " +
                      to_string(highest_degree));
    }
    if (nodes < 2 || u.nodal.size() != nodes || u.bubbles.size() != (nodes - 1) * (u.degree - 1)) {
        throw refusal(" has " + to_string(nodes) + " nodes, " + to_string(u.nodal.size()) +
                      " values at them and " + to_string(u.bubbles.size()) +
                      " further coefficients, which do not make cells of degree " +
                      to_string(u.degree));
    }
    if (!u.distances.are_finite() || !u.nodal.are_finite() || !u.bubbles.are_finite()) {
        throw refusal(" holds a number that is not finite");
    }
    const auto node = [&u](std::size_t i) { return u.distances.at(i, 64); };
    if (!(node(0) == Ball(0))) {
        throw refusal(" starts at the distance " + quote(node(0), 17) + ", and must start at 0");
    }
    for (std::size_t i = 1; i < nodes; ++i) {
        if (!(u.distances.at<Number>(i - 1, 64) < u.distances.at<Number>(i, 64)) &&
            !(node(i - 1) < node(i))) {
            throw refusal(" has nodes that do not ascend: the distance " + quote(node(i), 17) +
                          " follows " + quote(node(i - 1), 17));
        }
    }
}

/// The values at a cell's two ends, and then its further coefficients.
template <AnyBall Number>
void read_cell(const PolynomialData& u, std::size_t cell, Bits bits, std::vector<Number>& out) {
    out.clear();
    out.reserve(u.degree + 1);
    out.push_back(u.nodal.at<Number>(cell, bits));
    out.push_back(u.nodal.at<Number>(cell + 1, bits));
    for (std::size_t k = 0; k + 1 < u.degree; ++k) {
        out.push_back(u.bubbles.at<Number>(cell * (u.degree - 1) + k, bits));
    }
}

/// As a function of the distance.
inline Curve curve_of(const PolynomialData& u, Bits bits) {
    const auto cell = [&u, bits](std::size_t i) {
        CurveCell result{u.distances.at(i, bits), u.distances.at(i + 1, bits), {}, {}, {}};
        read_cell(u, i, bits, result.bubbles);
        result.left = std::move(result.bubbles[0]);
        result.right = std::move(result.bubbles[1]);
        result.bubbles.erase(result.bubbles.begin(), result.bubbles.begin() + 2);
        return result;
    };
    return {u.distances.size() - 1, u.degree, Ball(0, bits), Ball(1, bits), cell};
}

/// Of the solution and the ends. `rounding_allowance` checks that they fit the true interval.
template <AnyBall Number>
void require_sound(const ConvectionCertificate& certificate) {
    require_sound<Number>(certificate.u, "the function", most_certified_degree);
    const ExactNumbers& ends = certificate.ends;
    if (ends.size() != 2 || !ends.are_finite() || !(ends.at(0, 64) < ends.at(1, 64))) {
        throw InvalidInput("the certificate needs two finite ends in ascending order, and has " +
                           (ends.size() != 2
                                ? std::to_string(ends.size())
                                : quote(ends.at(0, 64), 17) + " and " + quote(ends.at(1, 64), 17)));
    }
}

inline void require_direction(const ConvectionCertificate& certificate, bool outflow_is_right) {
    if (certificate.outflow_is_right != outflow_is_right) {
        throw InvalidInput(
            std::string("the certificate is for the opposite direction of flow; here "
                        "the flow leaves at the ") +
            (outflow_is_right ? "right" : "left") + " end");
    }
}

}  // namespace layerbound::detail
