// Solves one problem to any number of tolerances, with the engine that can.
#pragma once

#include <algorithm>
#include <layerbound/convection/solve/growth.hpp>
#include <layerbound/runtime/solve.hpp>
#include <optional>
#include <utility>
#include "problem_data.hpp"
#include "search/engines.hpp"
#include "search/route.hpp"
#include "search/search.hpp"

namespace layerbound::runtime {

/// For a solution of size 1. On a fixed mesh the method's own error mostly hides round-off.
inline long digits_wanted(const Job& job) {
    constexpr long lost_digits = 3;  // by the mildest of solves
    if (job.cells) {
        return least_digits;
    }
    const Ball loosest =
        larger(job.tolerance.value_or(Ball(0)), job.relative_tolerance.value_or(Ball(0)));
    return std::max<long>(lost_digits - decade(loosest), least_digits);
}

class Solver {
public:
    /// `digits` is as for `Ladder`. The problem and the reporter must outlive the solver.
    Solver(const ProblemData& problem, Asked asked, const std::optional<Precision>& fixed,
           long digits, Reporter& reporter)
        : problem_(problem),
          asked_(std::move(asked)),
          reporter_(reporter),
          convection_(
              Ladder(problem.domain, fixed, digits),
              [this](const Precision& precision) {
                  return convection_engine(problem_, precision, reporter_.watcher());
              },
              reporter),
          general_(
              Ladder(problem.domain, fixed, digits),
              [this](const Precision& precision) {
                  return general_engine(stated().system, problem_.domain, precision,
                                        reporter_.watcher());
              },
              reporter) {}
    Solver(const Solver&) = delete;
    Solver& operator=(const Solver&) = delete;

    /// Of the engine that gave the last answer.
    [[nodiscard]] const Ladder& ladder() const {
        return (is_general_ ? general_ : convection_).ladder();
    }

    /// The best that was found, whether it meets the tolerance or not.
    Found solve(const Job& job) {
        if (asked_.from) {
            stated();  // so that a mistake in it is refused even where it has no effect
        }
        if (is_general_ || needs_general_engine(problem_, asked_, job)) {
            return in_general(job, {});
        }
        if (const std::optional<Mention> option = papers_option(job)) {
            return in_papers_class(job, *option);
        }
        try {
            // A stability constant that quad cannot show may well be crude, as a maximum principle
            // ignores where the data are.
            return convection_.run(job, [](const Error& error, const Precision& precision) {
                return is_any_of<detail::StabilityNeedsPrecision>(error) &&
                       precision.digits >= quad_digits;
            });
        } catch (const detail::StabilityNeedsPrecision&) {
            return with_either(job);
        } catch (const detail::NoStability& cause) {
            return in_general(job, {.if_no_bound = as_convection(cause)});
        } catch (const NeedsPrecision&) {
            throw;
        } catch (const Unsupported& cause) {
            return in_general(job, {.if_undefined = as_convection(cause)});
        }
    }

private:
    /// The convection engine's refusal, for where it says more than the general one's would.
    struct SecondOpinion {
        Reason if_no_bound{};
        Reason if_undefined{};
    };

    static Reason as_convection(const Error& cause) {
        return Reason::of("\nAs convection-diffusion: ", reason_of(cause));
    }

    const GeneralProblem& stated() {
        if (!stated_) {
            stated_ = problem_.statement->general(asked_);
        }
        return *stated_;
    }

    Found in_papers_class(const Job& job, const Mention& option) {
        try {
            return convection_.run(job);
        } catch (const Unsupported& error) {
            if (is_any_of<NeedsPrecision>(error)) {
                throw;
            }
            throw Refusal(Reason::of(reason_of(error), ". ", option,
                                     " is only for linear convection-diffusion; without it, the "
                                     "engine for any equations takes the problem"));
        }
    }

    /// The general engine, and if that fails the convection engine with all the digits it wants.
    Found with_either(const Job& job) {
        try {
            return in_general(job, {});
        } catch (const Unsupported&) {
            is_general_ = false;
            return convection_.run(job);
        }
    }

    Found in_general(Job job, const SecondOpinion& second) {
        job.shown = stated().shown;
        if (!std::exchange(is_general_, true) && !stated().system.is_affine) {
            job.family = stated().family;
        }
        try {
            return general_.run(job);
        } catch (const NoConvergence& failure) {
            const bool is_undefined = failure.cause() == NoConvergence::Cause::undefined;
            throw NoSolutionFound(Reason::of(
                failure.what(), is_undefined ? second.if_undefined : about_continuation(failure)));
        } catch (const Unsupported& error) {
            throw Refusal(Reason::of(reason_of(error), second.if_no_bound));
        }
    }

    [[nodiscard]] Reason about_continuation(const NoConvergence& failure) const {
        switch (failure.cause()) {
            case NoConvergence::Cause::family:
                return Reason::of(". ", Option::from, " got as far as ",
                                  stated_->place_in_family(failure.reached()));
            case NoConvergence::Cause::diverged:
            case NoConvergence::Cause::stuck:
                return asked_.from ? Reason()
                                   : Reason::of(". ", Option::from,
                                                " starts from an easier value of a constant");
            default: return {};
        }
    }

    const ProblemData& problem_;
    Asked asked_;
    Reporter& reporter_;
    std::optional<GeneralProblem> stated_;
    Search convection_;
    Search general_;
    bool is_general_ = false;
};

}  // namespace layerbound::runtime
