// The stated limits on any equations.
#pragma once

#include <cstddef>

namespace layerbound::detail {

/// A cell's dense algebra grows with the cube of the components.
inline constexpr std::size_t most_components = 32;

/// Of differentiation and exact arithmetic in the reduction: a few seconds of work.
inline constexpr std::size_t most_reduction_steps = 10'000'000;

}  // namespace layerbound::detail
