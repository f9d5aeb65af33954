// How a run of the driver ends: with a solution, or with a setback that says what would help.
#pragma once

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
    std::optional<Shortfall> shortfall;

    SystemSolution<Real> or_throw() && {
        if (!shortfall) {
            return std::move(best);
        }
        const std::string message = "the tolerance was not met: the bound is " +
                                    quote(best.bound(), 3) + " on " + std::to_string(best.cells()) +
                                    " cells, and " + cause_of(*shortfall) +
                                    (is_round_off(shortfall) ? "; more precision is needed" : "");
        throw SystemToleranceNotMet<Real>(message, *shortfall, std::move(best));
    }
};

/// What refining the mesh cannot mend.
template <Scalar Real>
struct SystemSetback {
    Help help;
    Real gain = Real(1);   // the factor of accuracy that is wanted
    std::string reason{};  // the cause and the usual cure, where the driver cannot help
    std::optional<NoBoundCause> failure{};

    /// As the exception that callers know. A wider type may go on from `start`.
    [[noreturn]] void refuse(std::shared_ptr<const ExactTrajectory> start) const {
        if (help == Help::wider_type) {
            throw NeedsWiderType(reason, failure.value(), std::move(start));
        }
        if (failure) {
            throw NoBound(reason, *failure);
        }
        throw NoConvergence(reason, NoConvergence::Cause::diverged);
    }
};

template <Scalar Real>
SystemSetback<Real> without_bound(const SystemBound<Real>& report, Help help,
                                  const std::string& cure) {
    return {help, Real(1), "no bound can be given: " + report.reason + cure, report.failure};
}

/// `lacks_digits` says that a more accurate solution might have had a bound.
template <Scalar Real>
SystemSetback<Real> without_bound(const SystemBound<Real>& report, bool lacks_digits) {
    const NoBoundCause failure = *report.failure;
    if (lacks_digits || failure == NoBoundCause::nearly_singular ||
        failure == NoBoundCause::precision) {
        return without_bound(report, Help::wider_type, "; more precision may help");
    }
    if (failure == NoBoundCause::undefined) {
        return without_bound(
            report, Help::nothing,
            "; the equations must be finite, and smooth in the unknowns, all around the solution");
    }
    return without_bound(report, Help::nothing,
                         failure == NoBoundCause::work
                             ? "; shorten the interval"
                             : ". It may have no solution, or a whole family of them, as at an "
                               "eigenvalue or a fold; check the conditions");
}

template <Scalar Real>
SystemSetback<Real> too_sensitive(const SystemBound<Real>& report, int digits) {
    return without_bound(report, Help::nothing,
                         ", although it aimed for " + std::to_string(digits) +
                             " digits. The problem is singular or extremely ill-conditioned, as "
                             "where nothing fixes the place of a layer; use a symmetry to halve "
                             "the interval, or ask for many more digits");
}

/// For a solution that was found on a rough mesh, and is lost on every finer one.
template <Scalar Real>
SystemSetback<Real> unsettled(bool is_ill_conditioned) {
    const std::string start = "Newton's method does not settle on finer meshes";
    if (is_ill_conditioned) {
        return {Help::wider_type, Real(1),
                start + ": the problem is singular, or too ill-conditioned for this precision",
                NoBoundCause::nearly_singular};
    }
    return {Help::nothing, Real(1),
            start +
                ". There may be no solution, or the equations jump with an unknown; smooth such a "
                "jump, or try another guess"};
}

}  // namespace layerbound::detail
