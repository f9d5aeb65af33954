// Numbers that belong to no scalar type: decimal text and binary fractions, rounded on demand.
#pragma once

#include <charconv>
#include <concepts>
#include <cstdlib>
#include <iterator>
#include <layerbound/errors.hpp>
#include <layerbound/scalar/quote.hpp>
#include <layerbound/scalar/scalar.hpp>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

namespace layerbound::detail {

/// An unsigned decimal, digits * 10^exponent. Zero has no digits, and no other has a leading 0.
struct DecimalParts {
    std::string digits;
    long exponent = 0;
};

inline DecimalParts split_decimal(std::string_view text) {
    DecimalParts parts;
    const std::size_t mark = text.find_first_of("eE");
    if (mark != std::string_view::npos) {
        parts.exponent = std::stol(std::string(text.substr(mark + 1)));
    }
    bool in_fraction = false;
    for (const char symbol : text.substr(0, mark)) {
        if (symbol == '.') {
            in_fraction = true;
        } else if (symbol != '\'') {
            parts.exponent -= in_fraction ? 1 : 0;
            if (symbol != '0' || !parts.digits.empty()) {
                parts.digits += symbol;
            }
        }
    }
    return parts;
}

/// Reads `<digits>e<exponent>`, which has no decimal point and so is the same in every locale.
/// `at_least_one` tells overflow from underflow.
template <std::floating_point Real>
Real read_builtin(const std::string& plain, [[maybe_unused]] bool at_least_one) {
    const char* const start = plain.c_str();
    // libc++ has no from_chars for long double, and before version 20 none for float and double.
    if constexpr (requires(Real value) { std::from_chars(start, start, value); }) {
        Real value = 0;
        if (std::from_chars(start, start + plain.size(), value).ec != std::errc()) {
            return at_least_one ? std::numeric_limits<Real>::infinity() : 0;
        }
        return value;
    } else if constexpr (std::same_as<Real, float>) {
        return std::strtof(start, nullptr);
    } else if constexpr (std::same_as<Real, double>) {
        return std::strtod(start, nullptr);
    } else {
        static_assert(std::same_as<Real, long double>, "layerbound: cannot read this type");
        return std::strtold(start, nullptr);
    }
}

/// Correctly rounded if the type can read text, and within a few roundings otherwise.
template <Scalar Real>
Real round_decimal(std::string_view text) {
    const DecimalParts parts = split_decimal(text);
    if (parts.digits.empty()) {
        return Real(0);
    }
    const std::string plain = parts.digits + 'e' + std::to_string(parts.exponent);
    if constexpr (std::floating_point<Real>) {
        return read_builtin<Real>(plain, parts.exponent + std::ssize(parts.digits) > 0);
    } else if constexpr (std::constructible_from<Real, const char*>) {
        return Real(plain.c_str());
    } else {
        Real value(0);
        for (const char digit : parts.digits) {
            value = value * Real(10) + Real(digit - '0');
        }
        const Real scale = integer_power(Real(10), std::labs(parts.exponent));
        return parts.exponent < 0 ? Real(value / scale) : Real(value * scale);
    }
}

/// The exact value of a finite binary number: +-sum of limbs[k] * radix^(exponent - k).
struct Dyadic {
    static constexpr int limb_bits = 16;
    static constexpr int radix = 1 << limb_bits;

    bool negative = false;
    long exponent = 0;
    std::vector<int> limbs;  // none for zero

    bool operator==(const Dyadic&) const = default;
};

/// floor(value) for 0 <= value < Dyadic::radix.
template <Scalar Real>
int leading_limb(const Real& value) {
    int limb = 0;
    if constexpr (requires { static_cast<int>(value); }) {
        limb = static_cast<int>(value);
        return Real(limb) > value ? limb - 1 : limb;  // some types round to nearest
    } else {
        for (int bit = Dyadic::radix / 2; bit > 0; bit /= 2) {
            limb += Real(limb + bit) <= value ? bit : 0;
        }
        return limb;
    }
}

template <Scalar Real>
Dyadic to_dyadic(const Real& value) {
    if (!is_finite(value)) {
        throw InvalidInput("the number " + quote(value) + " is not finite");
    }
    static_assert(
        !std::numeric_limits<Real>::is_specialized || std::numeric_limits<Real>::radix == 2,
        "layerbound: the scalar type must be binary");
    Dyadic exact{value < Real(0), 0, {}};
    const Real radix(Dyadic::radix);
    Real rest = magnitude(value);
    // The strides double, since a multiprecision exponent can be in the billions.
    while (rest >= radix || (rest > Real(0) && rest < Real(1))) {
        const bool large = rest >= radix;
        const Real root = math::sqrt(rest);
        Real stride = large ? radix : Real(Real(1) / radix);
        long steps = 1;
        for (; large ? Real(stride * radix) < root : stride > Real(root * radix); steps *= 2) {
            stride *= Real(stride);
        }
        rest /= stride;
        exact.exponent += large ? steps : -steps;
    }
    while (rest > Real(0)) {
        exact.limbs.push_back(leading_limb(rest));
        rest -= Real(exact.limbs.back());
        rest *= radix;
    }
    return exact;
}

/// Exact if the type can hold the number.
template <Scalar Real>
Real round_dyadic(const Dyadic& exact) {
    const Real radix(Dyadic::radix);
    Real value(0);
    for (std::size_t k = exact.limbs.size(); k-- > 0;) {
        value = value / radix + Real(exact.limbs[k]);
    }
    const Real step = exact.exponent < 0 ? Real(Real(1) / radix) : radix;
    const unsigned long steps = std::labs(exact.exponent);
    // Two factors, since one alone could leave the range that their product with value is in.
    value *= integer_power(step, steps / 2);
    value *= integer_power(step, steps - steps / 2);
    return exact.negative ? Real(-value) : value;
}

/// From one scalar type to another, never by way of `double`.
template <Scalar Real, Scalar From>
Real convert(const From& value) {
    if constexpr (std::same_as<Real, From> ||
                  (std::floating_point<Real> && std::floating_point<From>)) {
        return static_cast<Real>(value);
    } else {
        return round_dyadic<Real>(to_dyadic(value));
    }
}

}  // namespace layerbound::detail
