// How a run of the driver ends: with a solution, or with the cause and the usual cure in words.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/adapt/shortfall.hpp>
#include <layerbound/system/solve/failures.hpp>
#include <layerbound/system/solve/solution.hpp>
#include <memory>
#include <optional>
#include <string>
#include <utility>

namespace layerbound::detail {

template <Scalar Real>
struct SystemRun {
    SystemSolution<Real> best;
    Real excess;  // the largest ratio of a bound to its tolerance
    std::optional<Shortfall> shortfall;

    SystemSolution<Real> or_throw() && {
        if (!shortfall) {
            return std::move(best);
        }
        const bool is_round_off =
            shortfall == Shortfall::precision || shortfall == Shortfall::stalled;
        const std::string message = "the tolerance was not met: the bound is " +
                                    quote(best.bound(), 3) + " on " + std::to_string(best.cells()) +
                                    " cells, and " + cause_of(*shortfall) +
                                    (is_round_off ? "; more precision is needed" : "");
        throw SystemToleranceNotMet<Real>(message, *shortfall, std::move(best), std::move(excess));
    }
};

/// Whether a proof has closed in on something that the mesh has missed.
template <Scalar Real>
bool has_spikes(const SystemBound<Real>& report) {
    constexpr std::size_t ordinary_cuts = 3;
    return std::ranges::any_of(report.cuts,
                               [](const auto& cuts) { return cuts.size() > ordinary_cuts; });
}

/// `lacks_digits` says that a more accurate solution might have had a bound.
template <Scalar Real>
[[noreturn]] void refuse(const SystemBound<Real>& report, const Trajectory<Real>& y,
                         bool lacks_digits) {
    const Obstacle obstacle = *report.obstacle;
    const std::string start = "no bound can be given: " + report.reason;
    if (lacks_digits || obstacle == Obstacle::nearly_singular || obstacle == Obstacle::precision) {
        throw NeedsWiderType(start + "; more precision may help", obstacle,
                             std::make_shared<const ExactTrajectory>(y));
    }
    switch (obstacle) {
        case Obstacle::undefined:
            throw NoBound(start +
                              "; the equations must be finite, and smooth in the unknowns, all "
                              "around the solution",
                          obstacle);
        case Obstacle::work: throw NoBound(start + "; shorten the interval", obstacle);
        default:
            throw NoBound(start +
                              ". It may have no solution, or a whole family of them, as at an "
                              "eigenvalue or a fold; check the conditions",
                          obstacle);
    }
}

template <Scalar Real>
[[noreturn]] void throw_too_sensitive(const SystemBound<Real>& report, int digits) {
    throw NoBound("no bound can be given: " + report.reason + ", although it aimed for " +
                      std::to_string(digits) +
                      " digits. The problem is singular or extremely ill-conditioned, as where "
                      "nothing fixes the place of a layer; use a symmetry to halve the interval, "
                      "or ask for many more digits",
                  *report.obstacle);
}

/// For a solution that was found on a rough mesh, and is lost on every finer one.
[[noreturn]] inline void throw_unsettled(bool is_ill_conditioned) {
    const std::string start = "Newton's method does not settle on finer meshes";
    if (is_ill_conditioned) {
        throw NeedsWiderType(
            start + ": the problem is singular, or too ill-conditioned for this precision",
            Obstacle::nearly_singular);
    }
    throw NoConvergence(start +
                            ". There may be no solution, or the equations jump with an unknown; "
                            "smooth such a jump, or try another guess",
                        NoConvergence::Cause::diverged);
}

}  // namespace layerbound::detail
