// A ball in `double`, with the interface of `Ball`. It never changes the rounding mode: each result
// is rounded to nearest, and its radius pays for that. A result that overflows is not finite. It is
// valid where `fast_arithmetic_holds()`, by the analysis in docs/fast-balls.md.
#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <layerbound/enclose/convert.hpp>
#include <layerbound/enclose/rounding.hpp>
#include <limits>
#include <ostream>

namespace layerbound::detail {

class FastBall {
public:
    FastBall() = default;
    explicit FastBall(long number) : mid_(static_cast<double>(number)) {
        rad_ = std::abs(mid_) < 1 / rounding::unit ? 0 : rounding::unit * std::abs(mid_);
    }
    template <std::floating_point Float>
    explicit FastBall(Float) = delete;  // it would be cut to a whole number: see `exactly`

    static FastBall exactly(double mid) { return around(mid, 0); }

    static FastBall around(double mid, double rad) {
        return std::isfinite(mid) ? FastBall(mid, std::abs(rad)) : unknown();
    }

    static FastBall between(double low, double high) {
        const double mid = low / 2 + high / 2;
        return around(mid, rounding::raised(std::max(high - mid, mid - low)));
    }

    /// The whole line, which also stands for "not defined".
    static FastBall unknown() { return {not_a_number, not_a_number}; }

    [[nodiscard]] double mid() const { return mid_; }
    [[nodiscard]] double rad() const { return rad_; }
    /// No point of the ball is above it. It is infinite or NaN if the ball is not finite.
    [[nodiscard]] double high() const { return rounding::sum_above(mid_, rad_); }
    [[nodiscard]] double low() const { return -rounding::sum_above(-mid_, rad_); }
    [[nodiscard]] bool is_zero() const { return mid_ == 0 && rad_ == 0; }

    friend FastBall operator-(const FastBall& a) { return {-a.mid_, a.rad_}; }
    friend FastBall operator+(const FastBall& a, const FastBall& b) {
        return rounded(a.mid_ + b.mid_, a.rad_ + b.rad_, 0);
    }
    friend FastBall operator-(const FastBall& a, const FastBall& b) { return a + -b; }
    friend FastBall operator*(const FastBall& a, const FastBall& b) {
        return rounded(a.mid_ * b.mid_,
                       std::abs(a.mid_) * b.rad_ + a.rad_ * (std::abs(b.mid_) + b.rad_),
                       a.is_zero() || b.is_zero() ? 0 : rounding::tiny);
    }
    friend FastBall operator/(const FastBall& a, const FastBall& b) {
        const double least = FastBall(std::abs(b.mid_), b.rad_).low();
        if (!(least > 0)) {
            return unknown();
        }
        const double mid = a.mid_ / b.mid_;
        const double underflow = a.is_zero() ? 0 : rounding::tiny;
        // Dividing first keeps a small divisor from magnifying an underflow.
        return rounded(mid, a.rad_ / least + (std::abs(mid) + underflow) * (b.rad_ / least),
                       underflow);
    }
    FastBall& operator+=(const FastBall& b) { return *this = *this + b; }
    FastBall& operator-=(const FastBall& b) { return *this = *this - b; }
    FastBall& operator*=(const FastBall& b) { return *this = *this * b; }
    FastBall& operator/=(const FastBall& b) { return *this = *this / b; }

    // As for `Ball`, a comparison is true only if it certainly holds.
    friend bool operator<(const FastBall& a, const FastBall& b) { return a.high() < b.low(); }
    friend bool operator<=(const FastBall& a, const FastBall& b) { return a.high() <= b.low(); }
    friend bool operator>(const FastBall& a, const FastBall& b) { return b < a; }
    friend bool operator>=(const FastBall& a, const FastBall& b) { return b <= a; }
    friend bool operator==(const FastBall& a, const FastBall& b) { return a <= b && b <= a; }

    /// |sqrt(x) - sqrt(mid)| = |x - mid| / (sqrt(x) + sqrt(mid)).
    friend FastBall sqrt(const FastBall& a) {
        if (a.is_zero() || !(a.low() >= 0)) {
            return a.is_zero() ? a : unknown();
        }
        const double mid = std::sqrt(a.mid_);
        return rounded(mid, a.rad_ / (std::sqrt(a.low()) + mid), rounding::tiny);
    }

    friend std::ostream& operator<<(std::ostream& out, const FastBall& a) { return out << a.mid_; }

private:
    static constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

    FastBall(double mid, double rad) : mid_(mid), rad_(rad) {}

    /// For a midpoint that one operation has rounded. If that overflowed, so does the radius.
    static FastBall rounded(double mid, double inherited, double underflow) {
        return {mid, rounding::raised(inherited + rounding::unit * std::abs(mid)) + underflow};
    }

    double mid_ = 0;
    double rad_ = 0;  // never finite unless the midpoint is
};

inline bool is_finite(const FastBall& a) {
    return std::isfinite(a.rad());
}

inline FastBall magnitude(const FastBall& a) {
    return a.mid() < 0 ? -a : a;
}

inline FastBall larger(const FastBall& a, const FastBall& b) {
    if (!is_finite(a) || !is_finite(b)) {
        return FastBall::unknown();
    }
    if (a <= b || b <= a) {
        return a <= b ? b : a;
    }
    return FastBall::between(std::max(a.low(), b.low()), std::max(a.high(), b.high()));
}

inline FastBall smaller(const FastBall& a, const FastBall& b) {
    return -larger(-a, -b);
}

inline FastBall upper_end(const FastBall& a) {
    return FastBall::exactly(a.high());
}

inline FastBall lower_end(const FastBall& a) {
    return FastBall::exactly(a.low());
}

inline FastBall size_of(const FastBall& a) {
    return upper_end(magnitude(a));
}

inline FastBall midpoint(const FastBall& a) {
    return FastBall::exactly(a.mid());
}

inline FastBall radius(const FastBall& a) {
    return FastBall::exactly(a.rad());
}

inline FastBall widened(const FastBall& a, const FastBall& error) {
    return FastBall::around(a.mid(), rounding::sum_above(a.rad(), magnitude(error).high()));
}

/// a 2^exponent, which is exact unless it underflows.
inline FastBall scaled(const FastBall& a, long exponent) {
    constexpr long past_all_range = 4096;
    const auto shift = static_cast<int>(std::clamp(exponent, -past_all_range, past_all_range));
    const double factor = std::ldexp(1.0, shift);  // folded if the exponent is a constant
    const auto move = [&](double part) {
        return std::isnormal(factor) ? part * factor : std::ldexp(part, shift);
    };
    const double mid = move(a.mid());
    const double rad = move(a.rad());
    const bool underflows =
        (a.mid() != 0 && std::abs(mid) < rounding::tiny) || (a.rad() != 0 && rad < rounding::tiny);
    return FastBall::around(mid, underflows ? rounding::sum_above(rad, rounding::tiny) : rad);
}

/// Either kind of ball. Code that is written for both has Arb to fall back on.
template <class Number>
concept AnyBall = std::same_as<Number, Ball> || std::same_as<Number, FastBall>;

inline const Ball& as_ball(const Ball& a, Bits /*bits*/ = 64) {
    return a;
}

inline Ball as_ball(const FastBall& a, Bits bits = 64) {
    if (!is_finite(a)) {
        return Ball::unknown();
    }
    Ball result = exact_ball(a.mid(), bits);
    mag_set_d(arb_radref(result.get()), a.rad());  // rounds up
    return result;
}

template <AnyBall Number>
Number number_from(const Ball& a) {
    if constexpr (std::same_as<Number, Ball>) {
        return a;
    } else {
        constexpr long range = 1000;  // within it, a double has all its 53 bits
        const arf_struct* const mid = arb_midref(a.get());
        const long exponent = binary_exponent(a);
        if (!is_finite(a) || exponent > range) {
            return FastBall::unknown();
        }
        const double rad = mag_get_d(arb_radref(a.get()));  // rounds up
        if (exponent < -range) {
            return FastBall::around(
                0, rounding::sum_above(rad, arf_is_zero(mid) != 0 ? 0 : rounding::tiny));
        }
        const double nearest = arf_get_d(mid, ARF_RND_NEAR);
        const double moved = arf_bits(mid) <= std::numeric_limits<double>::digits
                                 ? 0
                                 : rounding::unit * std::abs(nearest);
        return FastBall::around(nearest, rounding::sum_above(rad, moved));
    }
}

/// Holds a stored number, with the radius 0 if it fits.
template <AnyBall Number, Scalar Real>
Number exact_number(const Real& number, Bits bits) {
    if constexpr (std::same_as<Number, FastBall> &&
                  (std::same_as<Real, double> || std::same_as<Real, float>)) {
        return FastBall::exactly(number);
    } else {
        return number_from<Number>(exact_ball(number, bits));
    }
}

/// A function of Arb's, for either kind of ball.
template <AnyBall Number>
Number through_arb(Ball::Unary function, const Number& a) {
    return number_from<Number>(as_ball(a).map(function));
}

inline FastBall exp(const FastBall& a) {
    return through_arb(arb_exp, a);
}

/// Holds exp a, to about 7 digits, for bounds that need no more. It is (exp r)^(2^k) for
/// |r| <= 1/16, where the terms from r^6 on sum to less than r^6 / 700.
inline FastBall rough_exp(const FastBall& a) {
    constexpr double range = 640;  // e^-640 < 2^-920
    if (a.high() < -range) {
        return FastBall::around(0, 0x1p-920);
    }
    const double size = magnitude(a).high();
    if (!(size <= range)) {
        return exp(a);
    }
    const int halvings = size < 0x1p-4 ? 0 : std::ilogb(size) + 5;
    const FastBall r = scaled(a, -halvings);
    FastBall sum(1);
    for (long k = 5; k > 0; --k) {
        sum = FastBall(1) + r * sum / FastBall(k);
    }
    const FastBall cube = r * r * r;
    sum = widened(sum, cube * cube / FastBall(700));
    for (int k = 0; k < halvings; ++k) {
        sum *= sum;
    }
    return sum;
}

/// A ball that holds both.
template <AnyBall Number>
Number hull(const Number& a, const Number& b) {
    if constexpr (std::same_as<Number, Ball>) {
        return Ball::combine(arb_union, a, b);
    } else {
        return is_finite(a) && is_finite(b)
                   ? FastBall::between(std::min(a.low(), b.low()), std::max(a.high(), b.high()))
                   : FastBall::unknown();
    }
}

}  // namespace layerbound::detail
