// Balls as decimal text, rounded in a stated direction.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <layerbound/enclose/convert.hpp>
#include <layerbound/expression/formula.hpp>
#include <layerbound/runtime/number.hpp>
#include <memory>
#include <string>
#include <string_view>

namespace layerbound::runtime {

using detail::Ball;
using detail::Bits;

struct Number::Value {
    Ball ball;  // of radius 0
};

inline Number number_of(const Ball& value) {
    return Number(std::make_shared<const Number::Value>(Number::Value{midpoint(value)}));
}

inline Bits bits_for(long digits) {
    return 64 + std::max(digits, 0L) * 10 / 3;
}

inline bool is_zero(const Ball& value) {
    return arf_is_zero(arb_midref(value.get())) != 0;
}

inline double to_double(const Ball& value) {
    return arf_get_d(arb_midref(value.get()), ARF_RND_NEAR);
}

/// Of the midpoint's size, at any exponent. Minus infinity for 0.
inline double log10_of(const Ball& value) {
    if (is_zero(value)) {
        return -HUGE_VAL;
    }
    Ball result;
    arb_log_base_ui(result.get(), magnitude(midpoint(value)).get(), 10, 64);
    return to_double(result);
}

/// The power of ten that the first digit counts, give or take one next to a power. 0 for 0.
inline long decade(const Ball& value) {
    return is_zero(value) ? 0 : std::lround(std::floor(std::clamp(log10_of(value), -1e15, 1e15)));
}

inline Ball power_of_ten(long exponent, Bits bits = 64) {
    return detail::decimal_ball("1e" + std::to_string(exponent), bits);
}

inline Formula decimal_formula(std::string_view text) {
    const bool negative = text.starts_with('-');
    const Formula size(detail::Decimal{{}, text.substr(negative ? 1 : 0)});
    return negative ? detail::make_formula(detail::operation_index<detail::op::Negate>, {size})
                    : size;
}

/// A decimal number, digits * 10^place.
class DecimalText {
public:
    /// Down and up hold for every point of the ball, which must be finite.
    DecimalText(const Ball& value, long place, Round direction = Round::nearest) : place_(place) {
        const Bits bits = std::max(value.bits(), bits_for(decade(value) - place));
        const Ball scale = power_of_ten(std::labs(place), bits);
        Ball units = place < 0 ? value * scale : value / scale;
        arf_rnd_t mode = ARF_RND_NEAR;
        if (direction != Round::nearest) {
            units = direction == Round::up ? upper_end(units) : lower_end(units);
            mode = direction == Round::up ? ARF_RND_CEIL : ARF_RND_FLOOR;
        }
        fmpz whole = 0;
        arf_get_fmpz(&whole, arb_midref(units.get()), mode);
        negative_ = fmpz_sgn(&whole) < 0;
        const std::unique_ptr<char, void (*)(void*)> text(fmpz_get_str(nullptr, 10, &whole),
                                                          flint_free);
        fmpz_clear(&whole);
        digits_ = text.get() + (negative_ ? 1 : 0);
    }

    static DecimalText with_digits(const Ball& value, int digits,
                                   Round direction = Round::nearest) {
        DecimalText result(value, decade(value) + 1 - digits, direction);
        if (std::ssize(result.digits_) > digits && result.digits_.back() == '0') {
            result.drop_last_digit();  // 9.996 became 10.00
        }
        return result;
    }

    /// Without zeros at the end.
    [[nodiscard]] DecimalText trimmed() const {
        DecimalText result = *this;
        while (result.digits_.size() > 1 && result.digits_.back() == '0') {
            result.drop_last_digit();
        }
        return result;
    }

    /// Such as 1.25e-3.
    [[nodiscard]] std::string scientific() const {
        if (digits_ == "0") {
            return digits_;
        }
        return sign() + digits_[0] + (digits_.size() > 1 ? "." : "") + digits_.substr(1) + 'e' +
               std::to_string(exponent());
    }

    /// Without an exponent, unless that takes many zeros.
    [[nodiscard]] std::string plain() const {
        if (digits_ == "0" || exponent() < -4 || place_ > 6) {
            return scientific();
        }
        if (place_ >= 0) {
            return sign() + digits_ + std::string(static_cast<std::size_t>(place_), '0');
        }
        std::string text(static_cast<std::size_t>(std::max(-exponent(), 0L)), '0');
        text += digits_;
        return sign() + text.insert(text.size() - static_cast<std::size_t>(-place_), ".");
    }

private:
    [[nodiscard]] std::string sign() const { return negative_ ? "-" : ""; }
    [[nodiscard]] long exponent() const { return place_ + std::ssize(digits_) - 1; }

    void drop_last_digit() {
        digits_.pop_back();
        ++place_;
    }

    bool negative_ = false;
    std::string digits_;
    long place_;
};

inline std::string scientific(const Ball& value, int digits, Round direction = Round::nearest) {
    return DecimalText::with_digits(value, digits, direction).scientific();
}

/// For messages and labels.
inline std::string brief(const Ball& value, int digits = 6) {
    return DecimalText::with_digits(value, digits).trimmed().plain();
}

}  // namespace layerbound::runtime
