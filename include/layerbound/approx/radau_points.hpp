// The Radau points of [-1, 1], computed in the working precision.
#pragma once

#include <cstddef>
#include <layerbound/approx/legendre.hpp>
#include <layerbound/scalar/scalar.hpp>
#include <vector>

namespace layerbound::detail {

/// The s roots of P_s - P_(s-1), ascending. The last is 1.
template <Scalar Real>
std::vector<Real> right_radau_points(std::size_t s, const Real& epsilon) {
    const LegendrePair<Real> legendre(s);
    std::vector<Real> points(s, Real(1));
    const Real angle = math::pi<Real>() / whole<Real>(4 * s);
    const Real close = math::sqrt(epsilon) / whole<Real>(4 * s);
    for (std::size_t j = 1; j < s; ++j) {
        Real t = math::cos(angle * whole<Real>(4 * j + 1));
        for (int step = 0; step < 64; ++step) {
            const auto [before, current] = legendre(t);
            // (1 + t) (P_s - P_(s-1))' = s (P_s + P_(s-1))
            const Real change = Real(Real(1) + t) * Real(current - before) /
                                Real(whole<Real>(s) * Real(current + before));
            t -= change;
            if (magnitude(change) < close) {
                break;
            }
        }
        points[s - 1 - j] = t;
    }
    return points;
}

}  // namespace layerbound::detail
