// Rough enclosures of constants, only to find their signs. The sign is carried beside the ends, so
// it outlives overflow and underflow: exp(-1e100) is known to be positive.
// Each end is moved out by 1000 roundings, which is far more than any libm is off by.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <layerbound/expression/operations.hpp>
#include <limits>

namespace layerbound::detail::symbolic {

struct Range {
    using Real = long double;
    using Limits = std::numeric_limits<Real>;

    Real low = -Limits::infinity();
    Real high = Limits::infinity();
    int sign = 0;  // 0 if it is not known

    /// From computed ends, and the sign if that is known for another reason.
    static Range around(Real low, Real high, int sign = 0) {
        if (std::isnan(low) || std::isnan(high)) {
            return {.sign = sign};
        }
        constexpr Real slack = std::max(1e-16L, 1000 * Limits::epsilon());
        low = std::min(low, Limits::max());
        high = std::max(high, Limits::lowest());
        low -= std::abs(low) * slack + Limits::min();
        high += std::abs(high) * slack + Limits::min();
        if (sign > 0 || low > 0) {
            return {std::max(low, 0.0L), high, 1};
        }
        return sign < 0 || high < 0 ? Range{low, std::min(high, 0.0L), -1} : Range{low, high, 0};
    }

    [[nodiscard]] Range negated() const { return {-high, -low, -sign}; }

    [[nodiscard]] Range plus(const Range& other) const {
        return around(low + other.low, high + other.high, sign == other.sign ? sign : 0);
    }

    [[nodiscard]] Range times(const Range& other) const {
        // An infinite end stands for a finite number, so zero times it is zero.
        const auto product = [](Real a, Real b) { return a == 0 || b == 0 ? 0 : a * b; };
        const auto [least, most] =
            std::minmax({product(low, other.low), product(low, other.high),
                         product(high, other.low), product(high, other.high)});
        return around(least, most, sign * other.sign);
    }

    [[nodiscard]] Range magnitude() const {
        return {std::max({low, -high, 0.0L}), std::max(-low, high), sign * sign};
    }

    [[nodiscard]] Range reciprocal() const {
        if (sign <= 0) {
            return sign == 0 ? Range{} : negated().reciprocal().negated();
        }
        return around(1 / high, low > 0 ? 1 / low : Limits::infinity(), 1);
    }

    /// A function of one argument from the table. One that is not listed gives the whole line.
    /// The caller knows that the number is strictly inside the function's domain.
    [[nodiscard]] Range through(std::size_t operation) const {
        switch (operation) {
            case operation_index<op::Exp>: return increasing<op::Exp>(1);
            case operation_index<op::Log>: return increasing<op::Log>(0);
            case operation_index<op::Sqrt>: return increasing<op::Sqrt>(sign);
            case operation_index<op::Sinh>: return increasing<op::Sinh>(sign);
            case operation_index<op::Tanh>: return increasing<op::Tanh>(sign);
            case operation_index<op::Atan>: return increasing<op::Atan>(sign);
            case operation_index<op::Erf>: return increasing<op::Erf>(sign);
            case operation_index<op::Asinh>: return increasing<op::Asinh>(sign);
            case operation_index<op::Expm1>: return increasing<op::Expm1>(sign);
            case operation_index<op::Log1p>:
                return within(-1, Limits::infinity()).increasing<op::Log1p>(sign);
            case operation_index<op::Acosh>:
                return within(1, Limits::infinity()).increasing<op::Acosh>(1);
            case operation_index<op::Atanh>: return within(-1, 1).increasing<op::Atanh>(sign);
            case operation_index<op::Asin>: return within(-1, 1).increasing<op::Asin>(sign);
            case operation_index<op::Acos>: return within(-1, 1).decreasing<op::Acos>(1);
            case operation_index<op::Erfc>: return decreasing<op::Erfc>(1);
            case operation_index<op::Cosh>: return magnitude().increasing<op::Cosh>(1);
            case operation_index<op::Abs>: return magnitude();
            case operation_index<op::Sin>: return wave<op::Sin>(magnitude().high < 3 ? sign : 0);
            case operation_index<op::Cos>: return wave<op::Cos>(0);
            default: return {};
        }
    }

private:
    [[nodiscard]] Range within(Real least, Real most) const {
        return {std::max(low, least), std::min(high, most), sign};
    }

    template <class Operation>
    [[nodiscard]] Range decreasing(int known_sign) const {
        return around(Operation::value(high), Operation::value(low), known_sign);
    }

    template <class Operation>
    [[nodiscard]] Range increasing(int known_sign) const {
        return around(Operation::value(low), Operation::value(high), known_sign);
    }

    /// |f(t) - f(low)| <= high - low, since |f'| <= 1.
    template <class Operation>
    [[nodiscard]] Range wave(int known_sign) const {
        if (!(high - low < 1)) {
            return around(-1, 1, known_sign);
        }
        const Real value = Operation::value(low);
        const Range sum = around(value, value).plus(around(low - high, high - low));
        return around(sum.low, sum.high, known_sign);
    }
};

}  // namespace layerbound::detail::symbolic
