// A cheap sign of where a trajectory is not resolved: the last Chebyshev coefficients of each cell.
// It shapes the mesh, and no bound rests on it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/adapt/split_bound.hpp>
#include <layerbound/system/scheme/trajectory.hpp>
#include <layerbound/system/solve/sizes.hpp>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// The last coefficient, or a part of the one before it, in case symmetry makes the last one 0.
template <Scalar Real>
Real tail_of(const Trajectory<Real>& y, std::size_t j, std::size_t cell) {
    constexpr int usual_decay = 16;
    const auto bubbles = y.components[j].bubbles_of(cell);
    const Real last = magnitude(bubbles.back());
    return bubbles.size() < 2
               ? last
               : larger(last, Real(magnitude(bubbles[bubbles.size() - 2]) / Real(usual_decay)));
}

/// The relative tail of a polynomial of this degree that has about this relative error.
template <Scalar Real>
Real tail_for(const Real& accuracy, std::size_t degree) {
    constexpr int margin = 8;  // a bound is about this many times the next coefficient
    return math::exp(math::log(accuracy) * whole<Real>(degree) / whole<Real>(degree + 1)) /
           Real(margin);
}

/// The relative errors that are aimed for.
template <Scalar Real>
struct Demand {
    Real accuracy;  // of the unknowns, and of what is shown
    Real slopes;    // of the other components, against their local size; 0 ignores them
};

/// A derivative needs fewer digits than its unknown, but a nonlinear term needs some.
template <Scalar Real>
Real slope_accuracy(const Real& accuracy) {
    return smaller(math::sqrt(accuracy), Real(Real(100) * accuracy + ratio<Real>(1, 10'000)));
}

template <Scalar Real>
class Tails {
public:
    Tails(std::vector<bool> is_leading, std::size_t degree)
        : degree_(degree), sizes_(std::move(is_leading)) {}

    void aim(const Demand<Real>& demand) {
        leading_ = tail_for(demand.accuracy, degree_);
        slopes_ = demand.slopes > Real(0) ? tail_for(demand.slopes, degree_) : Real(0);
    }

    [[nodiscard]] const Real& leading() const { return leading_; }
    [[nodiscard]] const Real& slopes() const { return slopes_; }

    /// Takes the sizes that `excess` compares with.
    void measure(const Trajectory<Real>& y) { sizes_.measure(y); }

    /// How many times too large this error of a component is, where it has this extent.
    [[nodiscard]] Real excess(std::size_t j, const Real& error, const Real& extent) const {
        const Real allowed =
            (sizes_.is_leading(j) ? leading_ : slopes_) * larger(extent, sizes_.typical(j));
        return allowed > Real(0) ? Real(error / allowed) : Real(0);
    }

    /// Its tolerance is 1. Tails like those of `noise`, if that is given, count as 0.
    SplitBound<Real> operator()(const Trajectory<Real>& y, const Trajectory<Real>* noise) {
        measure(y);
        const std::vector<Real> zeros(y.cells(), Real(0));
        SplitBound<Real> state{Real(0), Real(0), Real(0), {Real(0), Real(Real(1) / leading_)},
                               zeros,   zeros,   zeros};
        for (std::size_t i = 0; i < y.cells(); ++i) {
            for (std::size_t j = 0; j < y.size(); ++j) {
                const Real& extent = sizes_.extent(j, i);
                const Real tail = tail_of(y, j, i);
                const Real floor = noise == nullptr ? Real(0) : noise_in(*noise, j, i, extent);
                if (tail > floor) {
                    state.local[i] = larger(state.local[i], excess(j, tail, extent));
                }
                if (sizes_.is_leading(j) && Real(Real(drowned) * floor) < sizes_.typical(j)) {
                    state.noise = larger(state.noise, excess(j, floor, extent));
                }
            }
            state.bound = larger(state.bound, state.local[i]);
        }
        if (Real(state.bound * leading_) > ratio<Real>(1, unresolved)) {
            std::ranges::fill(state.floor, Real(state.bound / Real(pollution)));
        }
        return state;
    }

private:
    /// While a tail is above 1 / `unresolved` of its component, those that are `pollution` times
    /// smaller may only be its echo, and wait.
    static constexpr int unresolved = 1000;
    static constexpr int pollution = 30;
    /// A component within this factor of its noise is 0, and says nothing of the others.
    static constexpr int drowned = 100;

    [[nodiscard]] Real noise_in(const Trajectory<Real>& noise, std::size_t j, std::size_t cell,
                                const Real& extent) const {
        constexpr int margin = 4;  // the noise is one random sample
        const auto bubbles = noise.components[j].bubbles_of(cell);
        Real sum = epsilon_ * extent / Real(margin);
        for (const Real& coefficient : bubbles.subspan(bubbles.size() / 2)) {
            sum += magnitude(coefficient);
        }
        return Real(margin) * sum;
    }

    std::size_t degree_;
    Sizes<Real> sizes_;
    Real epsilon_ = machine_epsilon<Real>();
    Real leading_ = Real(0);
    Real slopes_ = Real(0);
};

}  // namespace layerbound::detail
