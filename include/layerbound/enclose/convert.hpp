// Exact numbers into balls, and balls back into a scalar type, rounded outward.
#pragma once

#include <algorithm>
#include <concepts>
#include <layerbound/enclose/ball.hpp>
#include <layerbound/scalar/exact.hpp>
#include <limits>
#include <string_view>

namespace layerbound::detail {

/// Decimal text, with or without a sign.
inline Ball decimal_ball(std::string_view text, Bits bits) {
    const bool has_sign = text.starts_with('-') || text.starts_with('+');
    const DecimalParts parts = split_decimal(text.substr(has_sign ? 1 : 0));
    Ball value(0, bits);
    if (parts.digits.empty()) {
        return value;
    }
    fmpz_t digits;
    fmpz_init(digits);
    fmpz_set_str(digits, parts.digits.c_str(), 10);
    arb_set_fmpz(value.get(), digits);
    fmpz_clear(digits);
    Ball scale(0, bits);
    arb_ui_pow_ui(scale.get(), 10, std::labs(parts.exponent), bits);
    value = parts.exponent < 0 ? value / scale : value * scale;
    return text.starts_with('-') ? -value : value;
}

inline Ball dyadic_ball(const Dyadic& exact, Bits bits) {
    Ball value(0, bits);
    for (const int limb : exact.limbs) {
        arb_mul_2exp_si(value.get(), value.get(), Dyadic::limb_bits);
        arb_add_si(value.get(), value.get(), limb, ARF_PREC_EXACT);
    }
    const long last = exact.exponent + 1 - static_cast<long>(exact.limbs.size());
    return scaled(exact.negative ? -value : value, last * Dyadic::limb_bits);
}

/// The radius is 0, whatever the precision.
template <Scalar Real>
Ball exact_ball(const Real& number, Bits bits) {
    if constexpr (std::same_as<Real, float> || std::same_as<Real, double>) {
        if (is_finite(number)) {
            Ball value(0, bits);
            arb_set_d(value.get(), number);
            return value;
        }
    }
    return dyadic_ball(to_dyadic(number), bits);
}

/// The length of the type's mantissa.
template <Scalar Real>
Bits bits_of() {
    return 2 - binary_exponent(exact_ball(machine_epsilon<Real>(), 64));
}

/// The further bits that origin + distance needs, for distances as small as `finest`.
template <Scalar Real>
Bits bits_to_place(const Real& origin, const Real& finest) {
    return std::max(binary_exponent(exact_ball(origin, 64) / exact_ball(finest, 64)), 0L);
}

/// An exact ball, as limbs.
inline Dyadic ball_dyadic(const Ball& exact) {
    Dyadic result{exact < Ball(0), 0, {}};
    Ball rest = magnitude(exact);
    const long top = binary_exponent(rest) - 1;
    result.exponent = (top >= 0 ? top : top - Dyadic::limb_bits + 1) / Dyadic::limb_bits;
    rest = scaled(rest, -result.exponent * Dyadic::limb_bits);
    while (rest > Ball(0)) {
        result.limbs.push_back(static_cast<int>(arf_get_si(arb_midref(rest.get()), ARF_RND_FLOOR)));
        arb_sub_si(rest.get(), rest.get(), result.limbs.back(), ARF_PREC_EXACT);
        rest = scaled(rest, Dyadic::limb_bits);
    }
    return result;
}

/// A number that no point of the ball is above.
template <Scalar Real>
Real round_up(const Ball& value) {
    constexpr long range = 1L << 19;
    Ball top = upper_end(value);
    if (is_finite(top) && binary_exponent(top) < range) {
        Ball tiny = scaled(Ball(1), -range);
        if constexpr (std::floating_point<Real>) {
            tiny = scaled(Ball(1), std::numeric_limits<Real>::min_exponent);
        }
        if (magnitude(top) < tiny) {
            top = top > Ball(0) ? tiny : Ball(0);
        }
        arf_set_round(arb_midref(top.get()), arb_midref(top.get()), bits_of<Real>(), ARF_RND_CEIL);
        Real result = round_dyadic<Real>(ball_dyadic(top));
        if (is_finite(result) && exact_ball(result, 64) >= top) {
            return result;
        }
    }
    throw NeedsPrecision("the proven value " + quote(value, 3) +
                         " is out of range; more precision is needed");
}

template <Scalar Real>
Real round_down(const Ball& value) {
    return Real(0) - round_up<Real>(-value);
}

}  // namespace layerbound::detail
