// The two upwind solves of Linss and Radojev's scheme: V on the mesh, and W on its bisection.
// Each run of a tile is reduced to a relation between its ends, the runs are joined, and each is
// then filled in. b, c and f are evaluated once a point and shared by both solves and the bound.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <layerbound/convection/mesh/mesh.hpp>
#include <layerbound/convection/problem/normal_form.hpp>
#include <layerbound/convection/scheme/tile.hpp>
#include <layerbound/convection/scheme/transfer.hpp>
#include <layerbound/convection/scheme/upwind_step.hpp>
#include <layerbound/scalar/buffer.hpp>
#include <vector>

namespace layerbound::detail {

/// `T` is a vector of Real, or Real itself. The boundary values must be given.
template <Scalar Real, class T>
class UpwindPair {
public:
    using Block = Tile<Real, T>;

    UpwindPair(const NormalForm<Real>& form, const Mesh<Real>& mesh) : form_(form), eps_(form.eps) {
        lay_out(mesh.cells());
        std::array<Buffer<Transfer<Real>>, 2> stretches;
        for (auto& list : stretches) {
            list.resize(tiles_.size() * Block::runs);
        }
        for (std::size_t k = 0; k < tiles_.size(); ++k) {
            sample(k, mesh.distances().data());
            reduce<1>(tiles_[k], &stretches[0][k * Block::runs]);
            reduce<2>(tiles_[k], &stretches[1][k * Block::runs]);
        }
        joints_ = {join<Real>(stretches[0], form.outflow, form.inflow),
                   join<Real>(stretches[1], form.outflow, form.inflow)};
    }

    /// Calls visit(tile, V, W) from the inflow end on, with V in steps + 1 rows and W in all rows.
    template <class Visitor>
    void for_each_tile(Visitor&& visit) {
        const std::size_t rows = Block::point_rows(tiles_[0].steps) * Block::runs;
        Real* const coarse = scratch_ + 3 * rows;
        Real* const fine = scratch_ + 4 * rows;
        for (std::size_t k = tiles_.size(); k-- > 0;) {
            fill<1>(k, coarse);
            fill<2>(k, fine);
            visit(tiles_[k], coarse, fine);
        }
    }

    [[nodiscard]] std::size_t most_steps() const { return tiles_[0].steps; }

private:
    static constexpr std::size_t groups = Block::groups;

    void lay_out(std::size_t cells) {
        std::size_t total = 0;
        for (std::size_t first = 0; first < cells; first += tiles_.back().cells) {
            const std::size_t count = std::min(cells - first, Block::runs * Block::most_steps);
            const std::size_t steps = (count + Block::runs - 1) / Block::runs;
            tiles_.push_back({first, count, steps, nullptr, nullptr, nullptr, nullptr});
            total += Block::size(steps);
        }
        const std::size_t scratch = 5 * Block::point_rows(tiles_[0].steps) * Block::runs;
        storage_.resize(scratch + total + lane_count<T>);
        scratch_ = aligned_for<T>(storage_.data());
        Real* next = scratch_ + scratch;
        for (Block& tile : tiles_) {
            const std::size_t rows = Block::point_rows(tile.steps) * Block::runs;
            tile.b = next;
            tile.c = next + rows;
            tile.f = next + 2 * rows;
            tile.h = next + 3 * rows;
            next += Block::size(tile.steps);
        }
    }

    void sample(std::size_t k, const Real* distances) {
        const Block& tile = tiles_[k];
        const std::size_t rows = Block::point_rows(tile.steps) * Block::runs;
        Real* const nodes = scratch_;
        Real* const x = scratch_ + rows;
        tile.gather(distances, nodes);
        const Interval<Real>& interval = form_.interval;
        const T origin(interval.outflow());
        const T direction(interval.direction());
        const T length(interval.length());
        const T far(interval.inflow());
        const T half(ratio<Real>(1, 2));
        for (std::size_t j = 0; j < tile.steps; ++j) {
            for (std::size_t group = 0; group < groups; ++group) {
                const T& from = Block::get(nodes, j, group);
                const T& to = Block::get(nodes, j + 1, group);
                const T middle = half * T(from + to);
                Block::put(tile.h, j, group, to - from);
                // origin + length may round to just beside the inflow end.
                Block::put(x, 2 * j + 1, group,
                           where_less(middle, length, T(origin + direction * middle), far));
                Block::put(x, 2 * j + 2, group,
                           where_less(to, length, T(origin + direction * to), far));
            }
        }
        // A run starts where the one before it ends, so only the very first point is new in row 0.
        x[Block::runs - 1] = interval.outflow();
        const std::size_t start = Block::runs - (k == 0 ? 1 : 0);
        const auto take = [&](const Field<Real>& field, Real* Block::*member, bool adds) {
            Real* const to = tile.*member + start;
            field.sample(interval, x + start, adds ? nodes : to, rows - start, Vector<T>);
            for (std::size_t i = 0; adds && i < rows - start; ++i) {
                to[i] += nodes[i];
            }
        };
        const bool conservative = form_.b_outside.is_zero();
        take(conservative ? form_.b_inside : form_.b_outside, &Block::b, false);
        take(form_.c, &Block::c, false);
        take(form_.f, &Block::f, false);
        if (!conservative) {
            take(form_.b_outside_slope, &Block::c, true);
            if (!form_.b_inside.is_zero()) {
                take(form_.b_inside, &Block::b, true);
            }
        }
        for (Real* Block::*member : {&Block::b, &Block::c, &Block::f}) {
            Real* const values = tile.*member;
            const std::size_t last = k == 0 ? 0 : Block::point_rows(tiles_[k - 1].steps) - 1;
            values[0] = (tiles_[k == 0 ? 0 : k - 1].*member)[(last + 1) * Block::runs - 1];
            std::copy_n(values + rows - Block::runs, Block::runs - 1, values + 1);
        }
    }

    /// Step j of the solve that has `Parts` steps in each cell.
    template <std::size_t Parts>
    [[nodiscard]] static UpwindStep<T> step(const Block& tile, std::size_t j, std::size_t group) {
        constexpr std::size_t stride = 2 / Parts;
        T h = Block::get(tile.h, j / Parts, group);
        if constexpr (Parts == 2) {
            h *= T(ratio<Real>(1, 2));
        }
        return {h, T(h * Block::get(tile.b, (j + 1) * stride, group)),
                T(h * Block::get(tile.c, j * stride, group)),
                T(h * Block::get(tile.f, j * stride, group))};
    }

    template <std::size_t Parts>
    void reduce(const Block tile, Transfer<Real>* out) const {
        const T eps = eps_;
        std::array<UpwindRun<T>, groups> runs;
        for (std::size_t j = 0; j < Parts * tile.steps; ++j) {
#pragma GCC unroll 4
            for (std::size_t group = 0; group < groups; ++group) {
                runs[group].append(step<Parts>(tile, j, group), eps);
            }
        }
#pragma GCC unroll 4
        for (const UpwindRun<T>& run : runs) {
            const Transfer<T> all = run.transfer();
            const std::array parts{split_lanes(all.u_by_u), split_lanes(all.u_by_y),
                                   split_lanes(all.u_free), split_lanes(all.y_by_y),
                                   split_lanes(all.loss),   split_lanes(all.y_free)};
            for (std::size_t lane = 0; lane < lane_count<T>; ++lane) {
                *out++ = {parts[0][lane], parts[1][lane], parts[2][lane],
                          parts[3][lane], parts[4][lane], parts[5][lane]};
            }
        }
    }

    /// A member of the joints at the left (shift 0) or right (shift 1) ends of a group's runs.
    template <std::size_t Parts>
    [[nodiscard]] T from_joints(std::size_t k, std::size_t group, std::size_t shift,
                                Real Joint<Real>::*member) const {
        std::array<Real, lane_count<T>> lanes{};
        const std::size_t first = k * Block::runs + group * lane_count<T> + shift;
        for (std::size_t lane = 0; lane < lanes.size(); ++lane) {
            lanes[lane] = joints_[Parts - 1][first + lane].*member;
        }
        return load_lanes<T>(lanes.data());
    }

    template <std::size_t Parts>
    void fill(std::size_t k, Real* u) const {
        const Block tile = tiles_[k];
        const T eps = eps_;
        const std::size_t steps = Parts * tile.steps;
        Real* const slopes = scratch_;
        Real* const keeps = slopes + steps * Block::runs;
        Real* const sources = keeps + steps * Block::runs;
        std::array<T, groups> slope;
        std::array<T, groups> offset;
        for (std::size_t group = 0; group < groups; ++group) {
            slope[group] = from_joints<Parts>(k, group, 0, &Joint<Real>::slope);
            offset[group] = from_joints<Parts>(k, group, 0, &Joint<Real>::offset);
        }
        for (std::size_t j = 0; j < steps; ++j) {
#pragma GCC unroll 4
            for (std::size_t group = 0; group < groups; ++group) {
                const UpwindStep<T> cell = step<Parts>(tile, j, group);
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
            y[group] = from_joints<Parts>(k, group, 1, &Joint<Real>::y);
            Block::put(u, steps, group, from_joints<Parts>(k, group, 1, &Joint<Real>::u));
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

    const NormalForm<Real>& form_;
    T eps_;
    std::vector<Block> tiles_;
    Buffer<Real> storage_;
    Real* scratch_ = nullptr;  // five arrays of a tile's rows
    std::array<Buffer<Joint<Real>>, 2> joints_;
};

}  // namespace layerbound::detail
