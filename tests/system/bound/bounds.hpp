// The estimate and the proof in double, compiled once, and trajectories that no solver has made.
#pragma once

#include <layerbound/expression/operators.hpp>
#include <layerbound/system/bound/result.hpp>
#include <layerbound/system/problem/first_order.hpp>
#include <layerbound/system/scheme/trajectory.hpp>
#include <vector>

namespace test {

namespace lb = layerbound;

using Report = lb::detail::SystemBound<double>;
using Path = lb::detail::Trajectory<double>;

enum class Way { estimate, proof, proof_in_arb };

/// A system with a solution, one formula in x for each component.
struct KnownSystem {
    lb::detail::FirstOrderSystem system;
    std::vector<lb::Formula> exact;
    std::vector<double> features{};  // places that an error is measured at, too
};

/// With each component as a quantity.
lb::detail::FirstOrderSystem system_of(const std::vector<lb::Formula>& slopes,
                                       const lb::Formula& left, const lb::Formula& right,
                                       std::vector<lb::Formula> at_left,
                                       std::vector<lb::Formula> at_right);

/// Each quantity has this weight, divided by its size.
Report bound_of(Way way, const lb::detail::FirstOrderSystem& system, const Path& y,
                double weight = 1e30);

/// Interpolates the solution on cells that are halved until their last terms are that small.
Path interpolated(const KnownSystem& known, std::size_t degree, double accuracy);

/// The largest error of each quantity at many points, as a user would compute it.
std::vector<double> errors_of(const KnownSystem& known, const Path& y);

}  // namespace test
