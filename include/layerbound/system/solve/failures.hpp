// How the general engine fails. Each exception has its cause as data, for a caller to act on.
#pragma once

#include <layerbound/adapt/shortfall.hpp>
#include <layerbound/errors.hpp>
#include <layerbound/system/bound/result.hpp>
#include <layerbound/system/solve/exact_trajectory.hpp>
#include <layerbound/system/solve/solution.hpp>
#include <memory>
#include <optional>
#include <string>
#include <utility>

namespace layerbound {

/// Newton's method found no solution. There may be none, or it may need a guess.
class NoConvergence : public Error {
public:
    enum class Cause {
        undefined,  // a formula is not finite on the start
        diverged,   // no eased problem converged either
        stuck,      // continuation in theta ended at `reached`, as at a fold
        family,     // continuation in the given family ended at the part `reached`
        blow_up,    // marching ended at x = `reached`
    };

    NoConvergence(const std::string& message, Cause cause, double reached = 0)
        : Error(message), cause_(cause), reached_(reached) {}

    [[nodiscard]] Cause cause() const { return cause_; }
    [[nodiscard]] double reached() const { return reached_; }

private:
    Cause cause_;
    double reached_;
};

/// No bound can be given, and more precision would not help.
class NoBound : public Unsupported {
public:
    NoBound(const std::string& message, detail::Obstacle obstacle)
        : Unsupported(message), obstacle_(obstacle) {}

    [[nodiscard]] detail::Obstacle obstacle() const { return obstacle_; }

private:
    detail::Obstacle obstacle_;
};

namespace detail {

/// No bound can be given in this scalar type, and a wider one may do.
class NeedsWiderType : public NeedsPrecision {
public:
    NeedsWiderType(const std::string& message, Obstacle obstacle,
                   std::shared_ptr<const ExactTrajectory> start = nullptr)
        : NeedsPrecision(message), obstacle_(obstacle), start_(std::move(start)) {}

    [[nodiscard]] Obstacle obstacle() const { return obstacle_; }
    /// The best that was found, for the next type to start from. It may be null.
    [[nodiscard]] const std::shared_ptr<const ExactTrajectory>& start() const { return start_; }

private:
    Obstacle obstacle_;
    std::shared_ptr<const ExactTrajectory> start_;
};

template <Scalar Real>
class SystemToleranceNotMet : public MissedTolerance {
public:
    SystemToleranceNotMet(const std::string& message, Shortfall reason, SystemSolution<Real> best,
                          Real excess)
        : MissedTolerance(message, reason),
          best_(std::make_shared<const Best>(Best{std::move(best), std::move(excess)})) {}

    /// The solution with the smallest bound that was reached.
    [[nodiscard]] const SystemSolution<Real>& best() const { return best_->solution; }
    /// Its largest ratio of a bound to the tolerance.
    [[nodiscard]] const Real& excess() const { return best_->excess; }

private:
    struct Best {
        SystemSolution<Real> solution;
        Real excess;
    };

    std::shared_ptr<const Best> best_;
};

}  // namespace detail
}  // namespace layerbound
