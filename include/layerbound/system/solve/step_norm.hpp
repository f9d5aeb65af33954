// The norm of Newton's steps: the root mean square of the change relative to the local size.
#pragma once

#include <cstddef>
#include <layerbound/system/scheme/trajectory.hpp>
#include <layerbound/system/solve/sizes.hpp>
#include <optional>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
class StepNorm {
public:
    explicit StepNorm(const FirstOrderSystem& system)
        : own_(leading_components(system)), step_(own_) {}

    /// The step counts too, since a component of the start may be 0.
    void weigh(const Trajectory<Real>& y, const Trajectory<Real>& step) {
        own_.measure(y);
        step_.measure(step);
        weights_.clear();
        weights_.reserve(y.size() * y.cells());
        for (std::size_t j = 0; j < y.size(); ++j) {
            for (std::size_t i = 0; i < y.cells(); ++i) {
                const Real size = larger(own_.local(j, i), step_.local(j, i));
                const Real weight = size > Real(0) ? Real(Real(1) / size) : Real(0);
                weights_.push_back(is_finite(weight) ? weight : Real(0));
            }
        }
    }

    Real operator()(const Trajectory<Real>& step) const {
        Real sum(0);
        for (std::size_t j = 0; j < step.size(); ++j) {
            sum += mean_square(step, j);
        }
        return math::sqrt(sum);
    }

    /// Weighs each component down until a change like `noise` is well below `goal`. One that is 0
    /// but for round-off would otherwise never settle.
    void discount(const Trajectory<Real>& noise, const Real& goal) {
        constexpr int margin = 16;  // the noise is one random sample
        for (std::size_t j = 0; j < noise.size(); ++j) {
            const Real factor =
                goal / Real(goal + Real(margin) * math::sqrt(mean_square(noise, j)));
            for (std::size_t i = 0; i < noise.cells(); ++i) {
                weights_[j * noise.cells() + i] *= factor;
            }
        }
    }

    /// The relative size of a change in the component that it touches least, of those that it does.
    [[nodiscard]] Real least_part(const Trajectory<Real>& change) const {
        std::optional<Real> least;
        for (std::size_t j = 0; j < change.size(); ++j) {
            if (const Real part = mean_square(change, j); part > Real(0)) {
                least = least ? smaller(*least, part) : part;
            }
        }
        return math::sqrt(least.value_or(Real(0)));
    }

    /// Of a component of the trajectory that was weighed.
    [[nodiscard]] const Real& largest(std::size_t j) const { return own_.largest(j); }

private:
    [[nodiscard]] Real mean_square(const Trajectory<Real>& step, std::size_t j) const {
        Real sum(0);
        for (std::size_t i = 0; i < step.cells(); ++i) {
            const Real part = step.extent(j, i) * weights_[j * step.cells() + i];
            sum += part * part;
        }
        return sum / whole<Real>(step.cells());
    }

    Sizes<Real> own_;
    Sizes<Real> step_;
    std::vector<Real> weights_;
};

}  // namespace layerbound::detail
