// Places that resolve a solution.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>
#include "engine/approximation.hpp"

namespace layerbound::runtime {

/// As many as a formula's numbers can have, and more.
inline constexpr long most_digits_of_x = 10'000;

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

/// The width of the cell that holds x, or of the nearest.
inline Ball cell_width_at(const Approximation& u, const Ball& x) {
    std::size_t first = 0;
    for (std::size_t last = u.cells(); first + 1 < last;) {
        const std::size_t middle = (first + last) / 2;
        (x < u.node(middle) ? last : first) = middle;
    }
    return u.node(first + 1) - u.node(first);
}

/// The jumps of a quantity that are larger than its bound can explain.
inline std::vector<detail::Jump> visible_jumps(const Approximation& u, std::size_t quantity) {
    const Ball doubt = scaled(u.bound(quantity).value_or(Ball(0)), 1);
    std::vector<detail::Jump> jumps = u.jumps(quantity);
    std::erase_if(jumps, [&](const detail::Jump& jump) {
        return !(magnitude(jump.after - jump.before) > doubt);
    });
    return jumps;
}

}  // namespace layerbound::runtime
