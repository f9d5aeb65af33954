// The Radau points of [-1, 1], computed in the working precision.
#pragma once

#include <cstddef>
#include <layerbound/scalar/scalar.hpp>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// The s roots of P_s - P_(s-1), ascending. The last is 1.
template <Scalar Real>
std::vector<Real> right_radau_points(std::size_t s, const Real& epsilon) {
    std::vector<Real> carry(s + 1);  // P_k = t P_(k-1) + carry_k (t P_(k-1) - P_(k-2))
    for (std::size_t k = 1; k <= s; ++k) {
        carry[k] = whole<Real>(k - 1) / whole<Real>(k);
    }
    std::vector<Real> points(s, Real(1));
    const Real angle = math::pi<Real>() / whole<Real>(4 * s);
    const Real close = math::sqrt(epsilon) / whole<Real>(4 * s);
    for (std::size_t j = 1; j < s; ++j) {
        Real t = math::cos(angle * whole<Real>(4 * j + 1));
        for (int step = 0; step < 64; ++step) {
            Real before(1);
            Real current = t;
            for (std::size_t k = 2; k <= s; ++k) {
                const Real product = t * current;
                before = product + carry[k] * Real(product - before);
                std::swap(before, current);
            }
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
