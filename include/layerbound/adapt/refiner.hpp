// Chooses the next mesh from each cell's share of the bound. A cell is cut into as many equal parts
// as its excess calls for. One that keeps failing at the same end, as at a singular point or in an
// unexpected layer, is graded toward that end, twice as deep each time.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/convection/bound/assessment.hpp>
#include <layerbound/convection/mesh/remesh.hpp>
#include <map>
#include <numeric>
#include <utility>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
class Refiner {
public:
    explicit Refiner(int order) : order_(order) {}

    /// Returns the mesh unchanged if no cell can gain from a cut.
    Mesh<Real> operator()(const Mesh<Real>& mesh, const Assessment<Real>& state, const Real& goal) {
        const std::vector<Real>& nodes = mesh.distances();
        const Buffer<Real> shares = state.shares();
        const std::vector<Real> excess = excess_by_cell(state, goal);
        // The residual far below the worst one may be only its echo.
        const Real echo = *std::max_element(shares.begin(), shares.end()) / Real(1 << 30);
        const std::map<Real, Parent> parents = std::exchange(parents_, {});
        std::vector<Real> added;
        for (std::size_t i = 0; i < mesh.cells(); ++i) {
            if (!(excess[i] > Real(1)) || shares[i] <= state.floor[i] || shares[i] < echo) {
                continue;
            }
            const Real width = nodes[i + 1] - nodes[i];
            Parent cell{nodes[i + 1], width, shares[i], 1};
            const int side = failing_side(parents, nodes, shares, i, excess[i], cell.depth);
            const int parts = side == 0 ? parts_for(excess[i]) : cell.depth + 1;
            Real offset = width;
            for (int k = 1; k < parts; ++k) {
                offset = side == 0 ? Real(width * ratio<Real>(k, parts)) : Real(offset / Real(4));
                added.push_back(side > 0 ? Real(nodes[i + 1] - offset) : Real(nodes[i] + offset));
            }
            parents_.emplace(nodes[i], cell);
        }
        return with_points(mesh, std::move(added));
    }

private:
    struct Parent {
        Real end;
        Real width;
        Real share;
        int depth;  // of its grading
    };

    /// How many times too large each cell's share is.
    static std::vector<Real> excess_by_cell(const Assessment<Real>& state, const Real& goal) {
        const Real budget = larger(Real(goal - state.rounding), Real(goal / Real(8)));
        // The drifts add up, so find the level at which their sum, cut off there, fits the budget.
        std::vector<Real> sorted = state.drift;
        std::sort(sorted.begin(), sorted.end());
        Real left = budget / Real(3);
        Real level = left;
        for (std::size_t i = 0; i < sorted.size(); ++i) {
            level = left / whole<Real>(sorted.size() - i);
            if (sorted[i] > level) {
                break;
            }
            left -= sorted[i];
        }
        std::vector<Real> excess;
        for (std::size_t i = 0; i < sorted.size(); ++i) {
            excess.push_back(
                larger(Real(Real(2) * state.local[i] / budget), Real(state.drift[i] / level)));
        }
        return excess;
    }

    [[nodiscard]] int parts_for(const Real& excess) const {
        const int most = order_ < 4 ? 8 : 4;
        int parts = 2;
        while (parts < most && integer_power(Real(parts), order_ + 1) < excess) {
            ++parts;
        }
        return parts;
    }

    /// -1 or 1 if the cell should be graded toward its left or right end, by `depth` steps of 4.
    int failing_side(const std::map<Real, Parent>& parents, const std::vector<Real>& nodes,
                     const Buffer<Real>& shares, std::size_t i, const Real& excess,
                     int& depth) const {
        auto found = parents.upper_bound(nodes[i]);
        if (found == parents.begin()) {
            return 0;
        }
        const auto& [start, parent] = *--found;
        const int side =
            static_cast<int>(nodes[i + 1] == parent.end) - static_cast<int>(nodes[i] == start);
        if (side == 0 || nodes[i] >= parent.end ||
            shares[i] < Real(4) * shares[side > 0 ? i - 1 : i + 1]) {
            return 0;
        }
        const Real rate = math::log(parent.share / shares[i]) /
                          math::log(parent.width / Real(nodes[i + 1] - nodes[i]));
        if (Real(Real(3) * rate) > Real(std::min(2 * (order_ + 1), 12))) {
            return 0;
        }
        const Real gain = math::exp(rate * math::log(Real(4)));
        const int deepest = std::min(parent.depth * (rate > ratio<Real>(1, 4) ? 4 : 2), 128);
        Real left = Real(4) * excess / gain;
        for (depth = 1; depth < deepest && left > Real(1); ++depth) {
            left /= gain;
        }
        return side;
    }

    int order_;
    std::map<Real, Parent> parents_;  // the cells that the last pass cut, by their start
};

}  // namespace layerbound::detail
