// The largest requests that are taken on.
#pragma once

#include <algorithm>
#include <cstddef>
#include <fmt/format.h>
#include <layerbound/errors.hpp>

namespace layerbound::cli {

inline constexpr int least_digits = 8;
inline constexpr int most_digits = 1'000;
inline constexpr int most_tolerance_digits = 500;  // the time grows with their fourth power
inline constexpr std::size_t most_cells = std::size_t{1} << 24U;

/// A request that no other precision would make acceptable.
class TooLarge : public InvalidInput {
public:
    using InvalidInput::InvalidInput;
};

/// Keeps a fixed mesh within a few gigabytes, its copies and its proof included.
inline void require_room(std::size_t cells, int order, long bits) {
    const long words = bits <= 128 ? (bits + 63) / 64 : 6 + bits / 64;
    const std::size_t most = 2 * most_cells / static_cast<std::size_t>(std::max(order, 2) * words);
    if (cells > most) {
        throw TooLarge(fmt::format(
            "--cells is {}, and the limit for this order and precision is {}", cells, most));
    }
}

}  // namespace layerbound::cli
