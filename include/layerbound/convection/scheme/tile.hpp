// The layout that puts the upwind sweep into vector lanes. The mesh is cut into tiles that fit the
// cache, and a tile into runs of consecutive cells, one for each lane. Row j of a tile holds the
// j-th cell or point of every run. With a scalar for the lane, a tile is one run.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/scalar/lanes.hpp>
#include <layerbound/scalar/lookahead.hpp>
#include <layerbound/scalar/range.hpp>

namespace layerbound::detail {

/// `T` is a vector of Real, or Real itself.
template <Scalar Real, class T>
struct Tile {
    /// Two vectors at a time hide the latency of the division in each step.
    static constexpr std::size_t groups = Vector<T> ? 2 : 1;
    static constexpr std::size_t runs = groups * lane_count<T>;
    static constexpr std::size_t most_steps = 48;
    static constexpr std::size_t numbers_a_cell = 7;  // h, and b, c and f at two points

    std::size_t first;  // the first cell
    std::size_t cells;  // the rest of runs * steps have width 0
    std::size_t steps;
    Real* h;  // `steps` rows
    Real* b;  // 2 steps + 1 rows each: points and midpoints in turn
    Real* c;
    Real* f;
    Range<Real> b_range;
    Range<Real> c_range;  // without the last point, which no step takes

    static constexpr std::size_t point_rows(std::size_t step_count) { return 2 * step_count + 1; }
    static constexpr std::size_t size(std::size_t step_count) {
        return runs * (step_count + 3 * point_rows(step_count));
    }

    static decltype(auto) get(const Real* rows, std::size_t row, std::size_t group) {
        return load_lanes<T>(rows + row * runs + group * lane_count<T>);
    }

    static void put(Real* rows, std::size_t row, std::size_t group, const T& value) {
        store_lanes(rows + row * runs + group * lane_count<T>, value);
    }

    /// All of b, c, f and h, which lie in this order.
    [[nodiscard]] Lookahead<Real> lookahead() const { return {b, size(steps)}; }

    static Range<Real> range_of(const Real* rows, std::size_t count) {
        return range_in_lanes<T, groups>(rows, count * runs);
    }

    /// The tile's mesh points, into steps + 1 rows.
    void gather(const Real* points, Real* rows) const {
        const Real* from = points + first;
        if (cells == runs * steps) {
            for (std::size_t row = 0; row <= steps; ++row) {
#pragma GCC unroll 32
                for (std::size_t run = 0; run < runs; ++run) {
                    rows[row * runs + run] = from[run * steps + row];
                }
            }
            return;
        }
        for (std::size_t row = 0; row <= steps; ++row) {
            for (std::size_t run = 0; run < runs; ++run) {
                rows[row * runs + run] = from[std::min(run * steps + row, cells)];
            }
        }
    }

    /// One value for each cell, from rows back into the mesh's order.
    void scatter(const Real* rows, Real* by_cell) const {
        Real* to = by_cell + first;
        for (std::size_t start = 0, run = 0; start < cells; start += steps, ++run) {
            const std::size_t count = std::min(steps, cells - start);
#pragma GCC unroll 8
            for (std::size_t row = 0; row < count; ++row) {
                to[start + row] = rows[row * runs + run];
            }
        }
    }
};

}  // namespace layerbound::detail
