// A closed interval with exact ends. Unlike a ball, it can be [0, h] exactly, or reach from 1e-100
// to 1 and still be positive, which the domains of roots and logarithms need.
#pragma once

#include <initializer_list>
#include <layerbound/enclose/ball.hpp>

namespace layerbound::detail {

struct Span {
    Ball low;
    Ball high;

    /// The least span that holds all these balls.
    static Span around(std::initializer_list<Ball> balls) {
        Span span{lower_end(*balls.begin()), upper_end(*balls.begin())};
        for (const Ball* ball = balls.begin() + 1; ball != balls.end(); ++ball) {
            if (!is_finite(*ball) || !span.finite()) {
                return unknown();
            }
            if (Ball low = lower_end(*ball); low < span.low) {
                span.low = std::move(low);
            }
            if (Ball high = upper_end(*ball); high > span.high) {
                span.high = std::move(high);
            }
        }
        return span;
    }

    static Span unknown() { return {Ball::unknown(), Ball::unknown()}; }

    [[nodiscard]] bool finite() const { return is_finite(low) && is_finite(high); }
    [[nodiscard]] bool avoids_zero() const { return low > Ball(0) || high < Ball(0); }
    [[nodiscard]] bool holds(const Span& other) const {
        return low <= other.low && other.high <= high;
    }
    /// It may also be true for one that is next to a whole number too large for the precision.
    [[nodiscard]] bool holds_whole_number() const { return !(low.map(arb_ceil) > high); }
    [[nodiscard]] Ball ball() const { return Ball::combine(arb_union, low, high); }
    [[nodiscard]] Ball width() const { return upper_end(high - low); }
    [[nodiscard]] Ball size() const { return upper_end(larger(-low, high)); }

    /// For a function that is monotone on the span.
    [[nodiscard]] Span through(Ball::Unary function) const {
        return around({low.map(function), high.map(function)});
    }

    friend Span operator-(const Span& a) { return {-a.high, -a.low}; }
    friend Span operator+(const Span& a, const Span& b) {
        return {lower_end(a.low + b.low), upper_end(a.high + b.high)};
    }
    friend Span operator-(const Span& a, const Span& b) { return a + -b; }
    friend Span operator*(const Span& a, const Span& b) {
        return around({a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high});
    }
    friend Span operator/(const Span& a, const Span& b) {
        return b.avoids_zero()
                   ? around({a.low / b.low, a.low / b.high, a.high / b.low, a.high / b.high})
                   : unknown();
    }
};

inline Span least_of(const Span& a, const Span& b) {
    return {a.low < b.low ? a.low : b.low, a.high < b.high ? a.high : b.high};
}

inline Span absolute(const Span& a) {
    if (a.low >= Ball(0) || !a.finite()) {
        return a;
    }
    return a.high <= Ball(0) ? -a : Span{Ball(0, a.low.bits()), a.size()};
}

}  // namespace layerbound::detail
