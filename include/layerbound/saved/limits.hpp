// What a saved file may ask for. Each is checked before the memory or the time is spent.
#pragma once

#include <cstddef>

namespace layerbound::detail::saved::limits {

inline constexpr std::size_t bytes = 250'000'000;
inline constexpr std::size_t numbers = 10'000'000;  // in all lists. Each may become 56 bytes
inline constexpr std::size_t nesting = 8;           // the format itself has 5 levels
inline constexpr std::size_t values = 10'000;       // of JSON, in which a list of numbers is one
inline constexpr std::size_t bits = 16'384;         // of the precision
inline constexpr std::size_t digits = bits / 2;     // hexadecimal, for a point between two numbers
inline constexpr std::size_t exponent = 500'000;    // of 2. No scalar type is given more
inline constexpr std::size_t degree = 1'000;        // of any polynomial

}  // namespace layerbound::detail::saved::limits
