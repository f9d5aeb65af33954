// What a problem's text may ask for. Transforms of a formula recurse on its depth, and a few short
// definitions can stand for an enormous tree, so each size is bounded before it can do harm.
#pragma once

#include <cstddef>

namespace layerbound::detail::text::limits {

inline constexpr std::size_t bytes = 1'000'000;
inline constexpr std::size_t nesting = 200;  // parentheses, signs and powers inside each other
inline constexpr std::size_t primes = 40;    // on an unknown
inline constexpr std::size_t digits = 2'000;
inline constexpr std::size_t exponent = 5'000;
inline constexpr std::size_t distinct_nodes = 100'000;
inline constexpr std::size_t expanded_nodes = 10'000'000;
inline constexpr std::size_t steps = 1'000'000;  // spent on primes and on exact arithmetic

}  // namespace layerbound::detail::text::limits
