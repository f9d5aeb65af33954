// The two upwind solves of Linss and Radojev's scheme: V on the mesh, and W on its bisection.
// Each run of a tile is reduced to a relation between its ends, the runs are joined, and each is
// then filled in, by shooting where that is safe and by the sweep elsewhere. b, c and f are
// evaluated once a point and shared by both solves and the bound.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <layerbound/convection/mesh/mesh.hpp>
#include <layerbound/convection/problem/normal_form.hpp>
#include <layerbound/convection/scheme/tile.hpp>
#include <layerbound/convection/scheme/tile_shots.hpp>
#include <layerbound/convection/scheme/tile_sweep.hpp>
#include <layerbound/convection/scheme/transfer.hpp>
#include <layerbound/scalar/buffer.hpp>
#include <layerbound/scalar/lookahead.hpp>
#include <vector>

namespace layerbound::detail {

/// `T` is a vector of Real, or Real itself. The boundary values must be given.
template <Scalar Real, class T>
class UpwindPair {
public:
    using Block = Tile<Real, T>;

    UpwindPair(const NormalForm<Real>& form, const Mesh<Real>& mesh) : form_(form) {
        lay_out(mesh.cells());
        std::array<Buffer<Transfer<Real>>, 2> stretches;
        for (auto& list : stretches) {
            list.resize(tiles_.size() * Block::runs);
        }
        const Real* const distances = mesh.distances().data();
        for (std::size_t k = 0; k < tiles_.size(); ++k) {
            sample(k, distances);
            shoots_.push_back(can_shoot(tiles_[k], form.eps, distances));
            reduce(k, distances, &stretches[0][k * Block::runs], &stretches[1][k * Block::runs]);
        }
        joints_ = {join<Real>(stretches[0], form.outflow, form.inflow),
                   join<Real>(stretches[1], form.outflow, form.inflow)};
    }

    /// Calls visit(tile, V, W, next) from the inflow end on, with V in steps + 1 rows and W in all
    /// rows. `next` is what has not yet been asked for of the next tile.
    template <class Visitor>
    void for_each_tile(Visitor&& visit) {
        const std::size_t rows = Block::point_rows(tiles_[0].steps) * Block::runs;
        Real* const coarse = scratch_ + 3 * rows;
        Real* const fine = scratch_ + 4 * rows;
        for (std::size_t k = tiles_.size(); k-- > 0;) {
            const Block& tile = tiles_[k];
            const Joint<Real>* const coarse_joints = &joints_[0][k * Block::runs];
            const Joint<Real>* const fine_joints = &joints_[1][k * Block::runs];
            Lookahead<Real> next = k == 0 ? Lookahead<Real>() : tiles_[k - 1].lookahead();
            if (shoots_[k]) {
                next = fill_by_shots(tile, form_.eps, {coarse_joints, coarse}, {fine_joints, fine},
                                     next);
            } else {
                fill_by_sweep<1>(tile, form_.eps, coarse_joints, scratch_, coarse);
                fill_by_sweep<2>(tile, form_.eps, fine_joints, scratch_, fine);
            }
            visit(tile, coarse, fine, next);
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
            tiles_.push_back({first, count, steps, nullptr, nullptr, nullptr, nullptr, {}, {}});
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
        Block& tile = tiles_[k];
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
                Block::put(
                    x, 2 * j + 1, group,
                    where_less_of_numbers(middle, length, T(origin + direction * middle), far));
                Block::put(x, 2 * j + 2, group,
                           where_less_of_numbers(to, length, T(origin + direction * to), far));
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
        tile.b_range = Block::range_of(tile.b, Block::point_rows(tile.steps));
        tile.c_range = Block::range_of(tile.c, 2 * tile.steps);
    }

    void reduce(std::size_t k, const Real* distances, Transfer<Real>* coarse,
                Transfer<Real>* fine) const {
        if (!shoots_[k]) {
            reduce_by_sweep<1>(tiles_[k], form_.eps, coarse);
            reduce_by_sweep<2>(tiles_[k], form_.eps, fine);
            return;
        }
        const Block& next = tiles_[std::min(k + 1, tiles_.size() - 1)];
        reduce_by_shots(tiles_[k], form_.eps, coarse, fine, next.lookahead(),
                        {distances + next.first, next.cells});
    }

    const NormalForm<Real>& form_;
    std::vector<Block> tiles_;
    std::vector<bool> shoots_;  // for each tile; the others sweep
    Buffer<Real> storage_;
    Real* scratch_ = nullptr;  // five arrays of a tile's rows
    std::array<Buffer<Joint<Real>>, 2> joints_;
};

}  // namespace layerbound::detail
