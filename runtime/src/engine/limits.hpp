// The largest requests that are taken on.
#pragma once

#include <cstddef>
#include <layerbound/runtime/reason.hpp>

namespace layerbound::runtime {

inline constexpr int least_digits = 8;
inline constexpr int most_digits = 1'000;
inline constexpr int most_tolerance_digits = 500;  // the time grows with about their cube
inline constexpr std::size_t most_cells = std::size_t{1} << 24U;

/// Work on a mesh whose size the user fixed.
struct FixedMesh {
    enum class Use { estimate, proof, study };

    std::size_t cells;
    int numbers;  // that its method keeps for each cell
    long bits;
    Use use;
};

/// Throws `BadInput` if it would not fit in the memory that this process can have.
void require_room(const FixedMesh& mesh);

}  // namespace layerbound::runtime
