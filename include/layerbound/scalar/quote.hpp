// Numbers as they appear in messages and printed formulas.
#pragma once

#include <array>
#include <charconv>
#include <concepts>
#include <layerbound/scalar/scalar.hpp>
#include <limits>
#include <locale>
#include <sstream>
#include <string>
#include <system_error>

namespace layerbound::detail {

/// The number to a few digits, for sizes such as a bound.
template <class T>
std::string quote(const T& number, int digits) {
    if constexpr (std::same_as<T, double>) {  // a stream costs more than a small solve's step
        std::array<char, 64> text{};
        const auto [end, error] = std::to_chars(text.data(), text.data() + text.size(), number,
                                                std::chars_format::general, digits);
        if (error == std::errc()) {
            return {text.data(), end};
        }
    }
    std::ostringstream out;
    out.imbue(std::locale::classic());
    out.precision(digits);
    out << Value<T>(number);
    return out.str();
}

/// The number with enough digits to tell it from its neighbours, or with 20.
template <class T>
std::string quote(const T& number) {
    if constexpr (std::floating_point<T>) {
        std::array<char, 64> text{};
        return {text.data(), std::to_chars(text.data(), text.data() + text.size(), number).ptr};
    } else {
        return quote(number, 20);
    }
}

#ifdef _LIBCPP_VERSION
/// libc++'s to_chars would round the number to a double.
inline std::string quote(long double number) {
    using Limits = std::numeric_limits<long double>;
    for (int digits = Limits::digits10; digits < Limits::max_digits10; ++digits) {
        std::istringstream text(quote(number, digits));
        text.imbue(std::locale::classic());
        if (long double read = 0; text >> read && read == number) {
            return text.str();
        }
    }
    return quote(number, Limits::max_digits10);
}
#endif

}  // namespace layerbound::detail
