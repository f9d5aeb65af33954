// A tile's runs by the sweep, which is stable for cells of any width. Each function serves the
// solve that has `Parts` steps in each cell.
#pragma once

#include <array>
#include <cstddef>
#include <layerbound/convection/scheme/tile_runs.hpp>

namespace layerbound::detail {

template <std::size_t Parts, Scalar Real, class T>
void reduce_by_sweep(const Tile<Real, T> tile, const Real& diffusion, Transfer<Real>* out) {
    constexpr std::size_t groups = Tile<Real, T>::groups;
    const T eps(diffusion);
    std::array<UpwindRun<T>, groups> runs;
    for (std::size_t j = 0; j < Parts * tile.steps; ++j) {
#pragma GCC unroll 4
        for (std::size_t group = 0; group < groups; ++group) {
            runs[group].append(step_of<Parts>(tile, j, group), eps);
        }
    }
#pragma GCC unroll 4
    for (std::size_t group = 0; group < groups; ++group) {
        put_transfers(out, group, runs[group].transfer());
    }
}

/// `scratch` needs three rows for each step.
template <std::size_t Parts, Scalar Real, class T>
void fill_by_sweep(const Tile<Real, T> tile, const Real& diffusion, const Joint<Real>* joints,
                   Real* scratch, Real* u) {
    using Block = Tile<Real, T>;
    constexpr std::size_t groups = Block::groups;
    const T eps(diffusion);
    const std::size_t steps = Parts * tile.steps;
    Real* const slopes = scratch;
    Real* const keeps = slopes + steps * Block::runs;
    Real* const sources = keeps + steps * Block::runs;
    std::array<T, groups> slope;
    std::array<T, groups> offset;
    for (std::size_t group = 0; group < groups; ++group) {
        slope[group] = get_joints<T>(joints, group, &Joint<Real>::slope);
        offset[group] = get_joints<T>(joints, group, &Joint<Real>::offset);
    }
    for (std::size_t j = 0; j < steps; ++j) {
#pragma GCC unroll 4
        for (std::size_t group = 0; group < groups; ++group) {
            const UpwindStep<T> cell = step_of<Parts>(tile, j, group);
            const auto by = cell.factors(eps, slope[group]);
            Block::put(slopes, j, group, slope[group]);
            Block::put(u, j, group, offset[group]);
            Block::put(keeps, j, group, by.keep);
            Block::put(sources, j, group, by.keep * T(cell.hf - cell.hc * offset[group]));
            offset[group] = by.pass * T(slope[group] * cell.hf + offset[group]);
            slope[group] = by.pass * slope[group] + by.reach;
        }
    }
    std::array<T, groups> y;
    for (std::size_t group = 0; group < groups; ++group) {
        y[group] = get_joints<T>(joints + 1, group, &Joint<Real>::y);
        Block::put(u, steps, group, get_joints<T>(joints + 1, group, &Joint<Real>::u));
    }
    for (std::size_t j = steps; j-- > 0;) {
#pragma GCC unroll 4
        for (std::size_t group = 0; group < groups; ++group) {
            y[group] = Block::get(keeps, j, group) * y[group] + Block::get(sources, j, group);
            Block::put(u, j, group,
                       Block::get(slopes, j, group) * y[group] + Block::get(u, j, group));
        }
    }
}

}  // namespace layerbound::detail
