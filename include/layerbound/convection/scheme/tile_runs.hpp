// What both ways of solving a tile share: its steps, and the passage between its lanes and the
// lists of transfers and joints, which have an entry for each run.
#pragma once

#include <array>
#include <cstddef>
#include <layerbound/convection/scheme/tile.hpp>
#include <layerbound/convection/scheme/transfer.hpp>
#include <layerbound/convection/scheme/upwind_step.hpp>
#include <layerbound/scalar/lanes.hpp>

namespace layerbound::detail {

/// Step j of the solve that has `Parts` steps in each cell.
template <std::size_t Parts, Scalar Real, class T>
[[gnu::always_inline]] inline UpwindStep<T> step_of(const Tile<Real, T>& tile, std::size_t j,
                                                    std::size_t group) {
    constexpr std::size_t stride = 2 / Parts;
    T h = Tile<Real, T>::get(tile.h, j / Parts, group);
    if constexpr (Parts == 2) {
        h *= T(ratio<Real>(1, 2));
    }
    return {h, T(h * Tile<Real, T>::get(tile.b, (j + 1) * stride, group)),
            T(h * Tile<Real, T>::get(tile.c, j * stride, group)),
            T(h * Tile<Real, T>::get(tile.f, j * stride, group))};
}

/// Each lane's transfer, into the places of a group's runs.
template <class T, Scalar Real>
void put_transfers(Transfer<Real>* by_run, std::size_t group, const Transfer<T>& all) {
    const std::array parts{split_lanes(all.u_by_u), split_lanes(all.u_by_y),
                           split_lanes(all.u_free), split_lanes(all.y_by_y),
                           split_lanes(all.loss),   split_lanes(all.y_free)};
    for (std::size_t lane = 0; lane < lane_count<T>; ++lane) {
        by_run[group * lane_count<T> + lane] = {parts[0][lane], parts[1][lane], parts[2][lane],
                                                parts[3][lane], parts[4][lane], parts[5][lane]};
    }
}

/// A member of the joints at the left ends of a group's runs. From `by_run + 1`, the right ends.
template <class T, Scalar Real>
T get_joints(const Joint<Real>* by_run, std::size_t group, Real Joint<Real>::*member) {
    std::array<Real, lane_count<T>> lanes{};
    for (std::size_t lane = 0; lane < lanes.size(); ++lane) {
        lanes[lane] = by_run[group * lane_count<T> + lane].*member;
    }
    return load_lanes<T>(lanes.data());
}

}  // namespace layerbound::detail
