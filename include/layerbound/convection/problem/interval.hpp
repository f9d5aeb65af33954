// The interval, and the coordinate that all methods work in: the distance from the outflow end.
// A layer at x = 1 is then as well represented as one at x = 0.
#pragma once

#include <layerbound/errors.hpp>
#include <layerbound/scalar/quote.hpp>
#include <layerbound/scalar/scalar.hpp>
#include <string>

namespace layerbound::detail {

template <Scalar Real>
struct Interval {
    Real left;
    Real right;
    bool mirrored = false;  // the flow leaves at the right end

    [[nodiscard]] Real length() const { return right - left; }
    [[nodiscard]] const Real& outflow() const { return mirrored ? right : left; }
    [[nodiscard]] const Real& inflow() const { return mirrored ? left : right; }

    /// dx / d(distance).
    [[nodiscard]] Real direction() const { return Real(mirrored ? -1 : 1); }

    [[nodiscard]] Real distance(const Real& x) const {
        return mirrored ? Real(right - x) : Real(x - left);
    }

    /// What `distance` loses to rounding, by Knuth's two-sum.
    [[nodiscard]] Real distance_remainder(const Real& x) const {
        const Real& a = mirrored ? right : x;
        const Real& b = mirrored ? x : left;
        const Real difference = a - b;
        const Real b_seen = a - difference;
        const Real a_seen = difference + b_seen;
        return Real(a - a_seen) + Real(b_seen - b);
    }

    [[nodiscard]] Real point(const Real& distance) const {
        if (distance >= length()) {
            return inflow();
        }
        return clamped(mirrored ? Real(right - distance) : Real(left + distance), left, right);
    }

    [[nodiscard]] std::string text() const { return '[' + quote(left) + ", " + quote(right) + "]"; }

    void require_inside(const Real& x) const {
        if (!(left <= x && x <= right)) {
            throw InvalidInput("the point x = " + quote(x) + " is outside the interval " + text());
        }
    }
};

}  // namespace layerbound::detail
