// Places that resolve a solution.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>
#include "engine/approximation.hpp"

namespace layerbound::runtime {

/// As `Solution::places`.
inline std::vector<Ball> places_in(const Approximation& u, std::size_t budget,
                                   std::size_t stride = 1) {
    constexpr std::size_t most_parts = 48;  // a cell of higher degree has no more shape
    const std::size_t wanted = u.degree() == 1 ? 1 : std::min(2 * u.degree(), most_parts);
    const auto parts = static_cast<long>(std::clamp<std::size_t>(budget / u.cells(), 1, wanted));
    std::vector<Ball> places;
    for (std::size_t i = 0; i < u.cells(); i += stride) {
        const Ball from = u.node(i);
        const Ball step = (u.node(i + 1) - from) / Ball(parts);
        for (long k = 0; k < parts; ++k) {
            places.push_back(midpoint(from + step * Ball(k)));
        }
    }
    places.push_back(u.node(u.cells()));
    return places;
}

}  // namespace layerbound::runtime
