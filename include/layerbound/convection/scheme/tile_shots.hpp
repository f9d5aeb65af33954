// A tile's runs by shooting. The coarse and the fine solve share each loop, so that one has work to
// do while the other waits.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <layerbound/convection/scheme/tile_runs.hpp>
#include <layerbound/convection/scheme/upwind_shot.hpp>
#include <layerbound/scalar/lookahead.hpp>

namespace layerbound::detail {

/// `points` are those of the whole mesh.
template <Scalar Real, class T>
bool can_shoot(const Tile<Real, T>& tile, const Real& eps, const Real* points) {
    Real longest(0);
    for (std::size_t start = 0; start < tile.cells; start += tile.steps) {
        const std::size_t end = std::min(start + tile.steps, tile.cells);
        longest = larger(longest, points[tile.first + end] - points[tile.first + start]);
    }
    return can_shoot(eps, longest, tile.b_range, tile.c_range);
}

template <std::size_t Parts, Scalar Real, class T>
[[gnu::always_inline]] inline ShotStep<T> shot_step_of(const Tile<Real, T>& tile, std::size_t j,
                                                       std::size_t group, const T& eps) {
    const UpwindStep<T> step = step_of<Parts>(tile, j, group);
    const T& b = Tile<Real, T>::get(tile.b, (j + 1) * (2 / Parts), group);
    return {step.hc, step.hf, T(step.hc - b), T(step.h / multiply_add(step.h, b, eps))};
}

template <Scalar Real, class T>
void reduce_by_shots(const Tile<Real, T> tile, const Real& diffusion, Transfer<Real>* coarse,
                     Transfer<Real>* fine, Lookahead<Real> next_rows, Lookahead<Real> next_points) {
    using Block = Tile<Real, T>;
    const T eps(diffusion);
    // One group at a time, since the shots of two would not fit in 16 registers.
    for (std::size_t group = 0; group < Block::groups; ++group) {
        ShotRun<T> v;
        ShotRun<T> w;
        for (std::size_t j = 0; j < tile.steps; ++j) {
            next_rows.template advance<Block::numbers_a_cell * lane_count<T>>();
            next_points.template advance<lane_count<T>>();
            w.append(shot_step_of<2>(tile, 2 * j, group, eps));
            v.append(shot_step_of<1>(tile, j, group, eps));
            w.append(shot_step_of<2>(tile, 2 * j + 1, group, eps));
        }
        put_transfers(coarse, group, v.transfer());
        put_transfers(fine, group, w.transfer());
    }
}

/// One solve's joints from a tile's first run on, and the rows for its values.
template <Scalar Real>
struct Filling {
    const Joint<Real>* joints;
    Real* u;
};

/// Asks for about half of `next_rows`, which is as much as memory can deliver meanwhile.
template <Scalar Real, class T>
Lookahead<Real> fill_by_shots(const Tile<Real, T> tile, const Real& diffusion,
                              const Filling<Real> coarse, const Filling<Real> fine,
                              Lookahead<Real> next_rows) {
    using Block = Tile<Real, T>;
    const T eps(diffusion);
    std::array<ShotFrom<T>, Block::groups> v;
    std::array<ShotFrom<T>, Block::groups> w;
    const auto start = [](const Filling<Real>& solve, std::size_t steps, std::size_t group) {
        Block::put(solve.u, steps, group, get_joints<T>(solve.joints + 1, group, &Joint<Real>::u));
        return ShotFrom<T>{get_joints<T>(solve.joints, group, &Joint<Real>::u),
                           get_joints<T>(solve.joints, group, &Joint<Real>::y),
                           {}};
    };
#pragma GCC unroll 4
    for (std::size_t group = 0; group < Block::groups; ++group) {
        v[group] = start(coarse, tile.steps, group);
        w[group] = start(fine, 2 * tile.steps, group);
    }
    for (std::size_t j = 0; j < tile.steps; ++j) {
        next_rows.template advance<Block::numbers_a_cell / 2 * Block::runs>();
#pragma GCC unroll 4
        for (std::size_t group = 0; group < Block::groups; ++group) {
            const ShotStep<T> first_half = shot_step_of<2>(tile, 2 * j, group, eps);
            const ShotStep<T> cell = shot_step_of<1>(tile, j, group, eps);
            const ShotStep<T> second_half = shot_step_of<2>(tile, 2 * j + 1, group, eps);
            Block::put(fine.u, 2 * j, group, w[group].take(first_half));
            Block::put(coarse.u, j, group, v[group].take(cell));
            Block::put(fine.u, 2 * j + 1, group, w[group].take(second_half));
        }
    }
    return next_rows;
}

}  // namespace layerbound::detail
