// Rough enclosures of constants, only to find their signs. The sign is carried beside the ends, so
// it outlives overflow and underflow: exp(-1e100) is known to be positive.
// They rest on correctly rounded + - * / in long double. docs/fast-balls.md has the analysis.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

namespace layerbound::detail::symbolic {

/// An infinite end stands for a finite number of any size.
struct SignRange {
    using Real = long double;
    using Limits = std::numeric_limits<Real>;

    /// Eight roundings, of a number with at most 64 bits.
    static constexpr Real slack = std::max(0x1p-61L, 4 * Limits::epsilon());

    Real low = -Limits::infinity();
    Real high = Limits::infinity();
    int sign = 0;  // 0 if it is not known

    /// From ends that have passed up to six roundings, of which only the last may underflow or
    /// overflow, and the sign if that is known for another reason.
    static SignRange around(Real low, Real high, int sign = 0) {
        if (std::isnan(low) || std::isnan(high)) {
            return {.sign = sign};
        }
        low = std::min(low, Limits::max());
        high = std::max(high, Limits::lowest());
        low -= std::abs(low) * slack + Limits::min();
        high += std::abs(high) * slack + Limits::min();
        if (sign > 0 || low > 0) {
            return {std::max(low, 0.0L), high, 1};
        }
        return sign < 0 || high < 0 ? SignRange{low, std::min(high, 0.0L), -1}
                                    : SignRange{low, high, 0};
    }

    static SignRange exactly(Real value) {
        return {std::min(value, Limits::max()), std::max(value, Limits::lowest()),
                static_cast<int>(value > 0) - static_cast<int>(value < 0)};
    }

    friend SignRange operator-(const SignRange& a) { return {-a.high, -a.low, -a.sign}; }

    friend SignRange operator+(const SignRange& a, const SignRange& b) {
        return around(a.low + b.low, a.high + b.high, a.sign == b.sign ? a.sign : 0);
    }

    friend SignRange operator*(const SignRange& a, const SignRange& b) {
        const auto product = [](Real s, Real t) { return s == 0 || t == 0 ? 0 : s * t; };
        const auto [least, most] = std::minmax({product(a.low, b.low), product(a.low, b.high),
                                                product(a.high, b.low), product(a.high, b.high)});
        return around(least, most, a.sign * b.sign);
    }

    friend SignRange operator-(const SignRange& a, const SignRange& b) { return a + -b; }
    friend SignRange operator/(const SignRange& a, const SignRange& b) {
        return a * b.reciprocal();
    }

    [[nodiscard]] SignRange magnitude() const {
        return {std::max({low, -high, 0.0L}), std::max(-low, high), sign * sign};
    }

    [[nodiscard]] SignRange reciprocal() const {
        if (sign <= 0) {
            return sign == 0 ? SignRange{} : -(-*this).reciprocal();
        }
        return around(1 / high, low > 0 ? 1 / low : Limits::infinity(), 1);
    }
};

}  // namespace layerbound::detail::symbolic
