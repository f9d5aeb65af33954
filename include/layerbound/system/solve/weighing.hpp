// A report on several quantities as the one number that the loop judges: the largest ratio of a
// bound to its tolerance.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/adapt/goal.hpp>
#include <layerbound/adapt/split_bound.hpp>
#include <layerbound/system/bound/quantity_sizes.hpp>
#include <layerbound/system/bound/result.hpp>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
class Weighing {
public:
    Weighing(const SystemForm<Real>& form, const Trajectory<Real>& y, const Goal<Real>& goal,
             const std::vector<std::size_t>& shown)
        : cells_(y.cells()), tolerances_(form.quantities.count, Real(0)), weights_(tolerances_) {
        const std::vector<Real> sizes =
            goal.relative > Real(0) ? quantity_sizes(form, y) : tolerances_;
        for (const std::size_t q : shown) {
            tolerances_[q] = goal.tolerance(sizes[q]);
            if (!is_finite(Real(Real(1) / tolerances_[q]))) {
                throw Unsupported(form.system.quantities[q].name +
                                  " is 0, or too small for a relative tolerance; give an absolute "
                                  "one");
            }
            weights_[q] = Real(1) / tolerances_[q];
        }
    }

    [[nodiscard]] const std::vector<Real>& weights() const { return weights_; }

    /// Its tolerance is 1. It counts as proven, since the bound has the place of the loop's proof.
    [[nodiscard]] SplitBound<Real> operator()(const SystemBound<Real>& report) const {
        Real excess(0);
        Real noise(0);
        Real size(0);
        for (std::size_t q = 0; q < weights_.size(); ++q) {
            if (const QuantityBound<Real>& found = report.quantities[q]; weights_[q] > Real(0)) {
                excess = larger(excess, Real(*found.bound / tolerances_[q]));
                noise = larger(noise, Real(found.noise * weights_[q]));
                size = larger(size, Real(found.size * weights_[q]));
            }
        }
        SplitBound<Real> state = spread(report, excess);
        state.rounding = state.noise = noise;
        state.u.high = size;
        return state;
    }

    /// The cells' shares, scaled so that the largest is `excess`. Whether they add up or not, the
    /// whole then falls below 1 if each does.
    [[nodiscard]] SplitBound<Real> spread(const SystemBound<Real>& report,
                                          const Real& excess) const {
        const std::vector<Real> zeros(cells_, Real(0));
        SplitBound<Real> state{Real(0), Real(0), Real(0), {Real(0), Real(0)}, zeros,
                               zeros,   zeros,   true,    report.cuts};
        if (report.shares.size() == cells_ && std::ranges::max(report.shares) > Real(0)) {
            state.local = report.shares;
            state.floor = report.floors;
            state.scale(Real(excess / std::ranges::max(report.shares)));
        }
        state.bound = excess;
        return state;
    }

private:
    std::size_t cells_;
    std::vector<Real> tolerances_;
    std::vector<Real> weights_;
};

}  // namespace layerbound::detail
