// What can be asked of the general engine.
#pragma once

#include <cstddef>
#include <layerbound/adapt/progress.hpp>
#include <layerbound/expression/setting.hpp>
#include <layerbound/system/problem/family.hpp>
#include <layerbound/system/solve/exact_trajectory.hpp>
#include <layerbound/system/solve/solution.hpp>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// Where Newton's method starts, in place of the system's guesses. An earlier solution must have
/// the same components, and is stretched to the interval.
template <Scalar Real>
class SystemStart {
public:
    SystemStart() = default;
    SystemStart(Trajectory<Real> y)
        : trajectory_(std::make_shared<const Trajectory<Real>>(std::move(y))) {}
    SystemStart(const ExactTrajectory& y) : SystemStart(y.rounded<Real>()) {}

    template <Scalar Other>
    SystemStart(const SystemSolution<Other>& earlier)
        : SystemStart(converted<Real>(earlier.own_trajectory())) {}

    /// Null if there is none.
    [[nodiscard]] const Trajectory<Real>* trajectory() const { return trajectory_.get(); }

private:
    std::shared_ptr<const Trajectory<Real>> trajectory_;
};

template <Scalar Real>
struct SystemOptions {
    /// For each quantity that is shown. If both are given, meeting either is enough.
    std::optional<Setting<Real>> tolerance{};
    std::optional<Setting<Real>> relative_tolerance{};  // to that quantity's largest size
    std::vector<std::size_t> shown{};                   // indices of quantities; else the unknowns
    int order = 0;                                      // the degree; 0 picks it from the tolerance
    long long max_cells = 50'000;
    SystemStart<Real> start{};
    SystemFamily family{};
    Watcher watcher{};
};

}  // namespace layerbound::detail
