// Chooses the next mesh from each cell's share of the bound. A cell is cut into as many equal parts
// as its excess calls for. One that keeps failing at the same end, as at a singular point or in an
// unexpected layer, is graded toward that end, twice as deep each time.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/adapt/split_bound.hpp>
#include <layerbound/approx/nodes.hpp>
#include <map>
#include <numeric>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// Whether a proof that cut a cell at these points has closed in on something that the mesh missed.
template <Scalar Real>
bool is_spike(const std::vector<Real>& cuts) {
    constexpr std::size_t ordinary_cuts = 3;  // which a proof makes in any cell
    return cuts.size() > ordinary_cuts;
}

template <Scalar Real>
class Refiner {
public:
    explicit Refiner(int order) : order_(order) {}

    /// Returns the nodes unchanged if no cell can gain from a cut.
    std::vector<Real> operator()(const std::vector<Real>& nodes, const SplitBound<Real>& state,
                                 const Real& goal) {
        const Buffer<Real> shares = state.shares();
        const std::vector<Real> excess = excess_by_cell(state, goal);
        const Real negligible = *std::max_element(shares.begin(), shares.end()) / Real(pollution);
        const std::map<Real, Parent> parents = std::exchange(parents_, {});
        std::vector<Real> added;
        for (std::size_t i = 0; i + 1 < nodes.size(); ++i) {
            if (!(excess[i] > Real(1)) || shares[i] <= state.floor[i] || shares[i] < negligible) {
                continue;
            }
            const Real width = nodes[i + 1] - nodes[i];
            Parent cell{nodes[i + 1], width, shares[i], 1};
            const int side = failing_side(parents, nodes, shares, i, excess[i], cell.depth);
            const int parts = side == 0 ? parts_for(excess[i]) : cell.depth + 1;
            Real offset = width;
            for (int k = 1; k < parts; ++k) {
                offset =
                    side == 0 ? Real(width * ratio<Real>(k, parts)) : Real(offset / Real(grading));
                added.push_back(side > 0 ? Real(nodes[i + 1] - offset) : Real(nodes[i] + offset));
            }
            if (!state.cuts.empty() && is_spike(state.cuts[i])) {
                added.insert(added.end(), state.cuts[i].begin(), state.cuts[i].end());
            }
            parents_.emplace(nodes[i], cell);
        }
        return with_points(nodes, std::move(added));
    }

private:
    /// A share this many times below the largest may only be its pollution, and go with it.
    static constexpr int pollution = 1 << 30;
    /// Each graded cell is this many times narrower than the last, and its share stands out from
    /// its neighbour's by as much.
    static constexpr int grading = 4;
    /// Steps of grading in one pass: 4^-128 is the square of quad's epsilon.
    static constexpr int most_grading = 128;
    /// A share that falls with this power of the width is smooth at any order.
    static constexpr int smooth_rate = 4;

    struct Parent {
        Real end;
        Real width;
        Real share;
        int depth;  // of its grading
    };

    /// How many times too large each cell's share is.
    static std::vector<Real> excess_by_cell(const SplitBound<Real>& state, const Real& goal) {
        // Rounding may take most of the goal, but leaves an eighth. The largest local part gets
        // half of that budget and the drifts a third, so that the next pass has room to spare.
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
        // The order shows only once a cell is resolved, so a pass does not trust it far.
        const int most = order_ < 4 ? 8 : 4;
        int parts = 2;
        while (parts < most && integer_power(Real(parts), order_ + 1) < excess) {
            ++parts;
        }
        return parts;
    }

    /// -1 or 1 if the cell should be graded toward its left or right end, by `depth` steps.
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
            shares[i] < Real(grading) * shares[side > 0 ? i - 1 : i + 1]) {
            return 0;
        }
        const Real rate = math::log(parent.share / shares[i]) /
                          math::log(parent.width / Real(nodes[i + 1] - nodes[i]));
        // Two thirds of the full order count as smooth too.
        if (Real(Real(3) * rate) > Real(std::min(2 * (order_ + 1), 3 * smooth_rate))) {
            return 0;
        }
        const Real gain = math::exp(rate * math::log(Real(grading)));
        // Where the share hardly falls, the rate says little, so the depth grows more slowly.
        const int deepest =
            std::min(parent.depth * (rate > ratio<Real>(1, 4) ? 4 : 2), most_grading);
        Real left = Real(grading) * excess / gain;
        for (depth = 1; depth < deepest && left > Real(1); ++depth) {
            left /= gain;
        }
        return side;
    }

    int order_;
    std::map<Real, Parent> parents_;  // the cells that the last pass cut, by their start
};

}  // namespace layerbound::detail
