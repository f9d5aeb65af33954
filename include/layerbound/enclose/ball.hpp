// A real number that is known to lie within a midpoint and a radius: an owning wrapper of Arb's
// `arb_t`. A ball carries its precision, and a result takes the larger one of its operands.
// A comparison is true only if it certainly holds, so !(a < b) does not imply a >= b.
#pragma once

#include <algorithm>
#include <layerbound/enclose/arb.hpp>
#include <layerbound/errors.hpp>
#include <memory>
#include <ostream>
#include <string>
#include <utility>

namespace layerbound {

/// The problem may be fine, but no bound could be proven for it.
class NoProof : public Unsupported {
public:
    using Unsupported::Unsupported;
};

namespace detail {

using Bits = slong;

class Ball {
public:
    Ball() { arb_init(value_); }
    explicit Ball(long number, Bits bits = least_bits) : bits_(bits) {
        arb_init(value_);
        arb_set_si(value_, number);
    }
    Ball(const arb_struct& from, Bits bits) : bits_(bits) {
        arb_init(value_);
        arb_set(value_, &from);
    }
    Ball(const Ball& other) : Ball(*other.get(), other.bits_) {}
    Ball(Ball&& other) noexcept : Ball() { swap(other); }
    Ball& operator=(Ball other) noexcept {
        swap(other);
        return *this;
    }
    ~Ball() { arb_clear(value_); }

    [[nodiscard]] arb_ptr get() { return value_; }
    [[nodiscard]] arb_srcptr get() const { return value_; }
    [[nodiscard]] Bits bits() const { return bits_; }

    /// The whole line, which also stands for "not defined".
    static Ball unknown() {
        Ball result;
        arb_indeterminate(result.get());
        return result;
    }

    using Unary = void (*)(arb_ptr, arb_srcptr, Bits);
    using Binary = void (*)(arb_ptr, arb_srcptr, arb_srcptr, Bits);

    [[nodiscard]] Ball map(Unary function) const {
        Ball result(0, bits_);
        function(result.value_, value_, bits_);
        return result;
    }

    static Ball combine(Binary function, const Ball& a, const Ball& b) {
        Ball result(0, std::max(a.bits_, b.bits_));
        function(result.value_, a.value_, b.value_, result.bits_);
        return result;
    }

    Ball& operator+=(const Ball& b) { return update(arb_add, b); }
    Ball& operator-=(const Ball& b) { return update(arb_sub, b); }
    Ball& operator*=(const Ball& b) { return update(arb_mul, b); }
    Ball& operator/=(const Ball& b) { return update(arb_div, b); }
    friend Ball operator+(const Ball& a, const Ball& b) { return combine(arb_add, a, b); }
    friend Ball operator-(const Ball& a, const Ball& b) { return combine(arb_sub, a, b); }
    friend Ball operator*(const Ball& a, const Ball& b) { return combine(arb_mul, a, b); }
    friend Ball operator/(const Ball& a, const Ball& b) { return combine(arb_div, a, b); }
    friend Ball operator-(Ball a) {
        arb_neg(a.value_, a.value_);
        return a;
    }
    friend bool operator<(const Ball& a, const Ball& b) { return arb_lt(a.value_, b.value_) != 0; }
    friend bool operator<=(const Ball& a, const Ball& b) { return arb_le(a.value_, b.value_) != 0; }
    friend bool operator>(const Ball& a, const Ball& b) { return b < a; }
    friend bool operator>=(const Ball& a, const Ball& b) { return b <= a; }
    friend bool operator==(const Ball& a, const Ball& b) { return arb_eq(a.value_, b.value_) != 0; }
    friend Ball exp(const Ball& a) { return a.map(arb_exp); }
    friend Ball sqrt(const Ball& a) { return a.map(arb_sqrt); }

    /// The midpoint, for messages.
    friend std::ostream& operator<<(std::ostream& out, const Ball& a) {
        const std::unique_ptr<char, void (*)(void*)> text(
            arb_get_str(a.value_, out.precision(), ARB_STR_NO_RADIUS | ARB_STR_MORE), flint_free);
        std::string digits = text.get();
        const std::size_t end = std::min(digits.find('e'), digits.size());
        if (digits.find('.') < end) {
            const std::size_t last = digits.find_last_not_of('0', end - 1);
            const std::size_t first = digits[last] == '.' ? last : last + 1;
            digits.erase(first, end - first);
        }
        return out << digits;
    }

private:
    static constexpr Bits least_bits = 64;

    void swap(Ball& other) noexcept {
        arb_swap(value_, other.value_);
        std::swap(bits_, other.bits_);
    }

    Ball& update(Binary function, const Ball& b) {
        bits_ = std::max(bits_, b.bits_);
        function(value_, value_, b.value_, bits_);
        return *this;
    }

    arb_t value_;
    Bits bits_ = least_bits;
};

// These replace the scalar helpers, which would take an undecided comparison for a false one.

inline bool is_finite(const Ball& a) {
    return arb_is_finite(a.get()) != 0;
}

inline Ball magnitude(Ball a) {
    arb_abs(a.get(), a.get());
    return a;
}

inline Ball larger(const Ball& a, const Ball& b) {
    return Ball::combine(arb_max, a, b);
}

inline Ball smaller(const Ball& a, const Ball& b) {
    return Ball::combine(arb_min, a, b);
}

/// An exact number that no point of the ball is above.
inline Ball upper_end(const Ball& a) {
    if (!is_finite(a)) {
        return Ball::unknown();
    }
    Ball result(0, a.bits());
    arb_get_ubound_arf(arb_midref(result.get()), a.get(), a.bits());
    return result;
}

inline Ball lower_end(const Ball& a) {
    return -upper_end(-a);
}

/// An exact number that is at least |a|.
inline Ball size_of(const Ball& a) {
    return upper_end(magnitude(a));
}

inline Ball midpoint(Ball a) {
    mag_zero(arb_radref(a.get()));
    return a;
}

inline Ball radius(const Ball& a) {
    Ball result(0, a.bits());
    arb_get_rad_arb(result.get(), a.get());
    return result;
}

/// a +- |error|.
inline Ball widened(Ball a, const Ball& error) {
    arb_add_error(a.get(), error.get());
    return a;
}

/// a 2^exponent, exactly.
inline Ball scaled(Ball a, long exponent) {
    arb_mul_2exp_si(a.get(), a.get(), exponent);
    return a;
}

/// Halfway between two exact numbers, exactly.
inline Ball halfway(const Ball& a, const Ball& b) {
    Ball sum(0, std::max(a.bits(), b.bits()));
    arb_add(sum.get(), a.get(), b.get(), ARF_PREC_EXACT);
    return scaled(std::move(sum), -1);
}

/// The same midpoint and radius. Unlike ==, it holds for an inexact ball and its copy.
inline bool is_copy(const Ball& a, const Ball& b) {
    return arb_equal(a.get(), b.get()) != 0;
}

/// About log2 |a|, within +-2^20.
inline long binary_exponent(const Ball& a) {
    return std::clamp<long>(arf_abs_bound_lt_2exp_si(arb_midref(a.get())), -(1L << 20), 1L << 20);
}

}  // namespace detail
}  // namespace layerbound
