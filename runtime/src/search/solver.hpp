// Solves one problem to any number of tolerances. One loop picks the precision and the engine, by
// what each setback says would help.
#pragma once

#include <algorithm>
#include <layerbound/runtime/solve.hpp>
#include <memory>
#include <optional>
#include <utility>
#include <vector>
#include "problem_data.hpp"
#include "search/engines.hpp"
#include "search/inner_pole.hpp"
#include "search/reporter.hpp"
#include "search/route.hpp"
#include "search/verdict.hpp"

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
    /// `digits` is as for `PrecisionChoice`. The problem and the reporter must outlive the solver.
    Solver(const ProblemData& problem, Asked asked, const std::optional<Precision>& fixed,
           long digits, Reporter& reporter)
        : problem_(problem),
          asked_(std::move(asked)),
          reporter_(reporter),
          convection_{PrecisionChoice(problem.domain, fixed, digits)},
          general_{convection_.choice} {}

    /// Of the engine that gave the last answer.
    [[nodiscard]] const PrecisionChoice& choice() const {
        return (is_general_ ? general_ : convection_).choice;
    }

    BestResult solve(const Job& job) {
        if (asked_.from) {
            stated();  // so that a mistake in it is refused even where it has no effect
        }
        const std::optional<Mention> option = papers_option(job);
        std::optional<Setback> first;  // that made the convection engine give way
        Turn turn = begin(job, is_general_ || needs_general_engine(problem_, asked_, job));
        for (;;) {
            const bool may_give_way = !is_general_ && !option && !first;
            // A stability constant that quad cannot show may well be crude, as a maximum principle
            // ignores where the data are.
            const Leeway leeway{choice().can_widen_range(),
                                may_give_way && choice().precision().digits >= quad_digits};
            const std::optional<Setback> setback =
                setback_of([&] { return attempt(turn); }, leeway);
            if (setback && current().choice.raise_for(*setback)) {
                if (setback->start) {
                    turn.aim.start = setback->start;
                    turn.aim.family = nullptr;
                }
            } else if (!setback || turn.best) {
                turn.best.value().advice = remedy(turn.job, *turn.best, choice());
                turn.best->notes = std::move(turn.notes);
                return std::move(*turn.best);
            } else if (may_give_way && setback->help == Help::other_engine) {
                first = setback;
                turn = begin(job, !can_go_back(first) || can_be_stated());
            } else if (is_general_ && can_go_back(first)) {
                turn = begin(job, false);
            } else if (is_general_) {
                refuse_in_general(*setback, first);
            } else {
                refuse_in_class(*setback, choice(),
                                option ? Reason::of(". ", *option,
                                                    " is only for linear convection-diffusion; "
                                                    "without it, the engine for any equations "
                                                    "takes the problem")
                                       : Reason());
            }
        }
    }

private:
    /// An engine is kept while its precision is, with the constants that it has proven.
    struct KeptEngine {
        PrecisionChoice choice;
        std::unique_ptr<Engine> engine{};
        int digits = 0;
    };

    /// One engine's work on one job.
    struct Turn {
        Job job;
        Job aim;  // with room for printing, and the start for the next precision
        std::optional<BestResult> best{};
        std::vector<Reason> notes{};
    };

    KeptEngine& current() { return is_general_ ? general_ : convection_; }

    const GeneralProblem& stated() {
        if (!stated_) {
            stated_ = problem_.statement->general(asked_);
        }
        return *stated_;
    }

    bool can_be_stated() {
        const auto state = [this] {
            stated();
            return std::nullopt;
        };
        return !setback_of(state, {});
    }

    /// Whether the convection engine gave way where more digits might have done.
    static bool can_go_back(const std::optional<Setback>& first) {
        return first && first->cause == Setback::Cause::large_stability_constant;
    }

    Turn begin(Job job, bool in_general) {
        if (in_general) {
            job.shown = stated().shown;
            if (!is_general_ && !stated().system.is_affine) {
                job.family = stated().family;
            }
        }
        is_general_ = in_general;
        current().choice.forget_gains();
        Turn turn{job, job};
        // Printing adds up to 3% to a bound, and a sixteenth covers that.
        for (std::optional<Ball>* tolerance : {&turn.aim.tolerance, &turn.aim.relative_tolerance}) {
            if (*tolerance) {
                **tolerance -= scaled(**tolerance, -4);
            }
        }
        return turn;
    }

    Engine& engine() {
        auto& [own, kept, digits] = current();
        if (const Precision& precision = own.precision(); digits != precision.digits) {
            kept = is_general_ ? general_engine(stated().system, problem_.domain, precision,
                                                reporter_.watcher())
                               : convection_engine(problem_, precision, reporter_.watcher());
            digits = precision.digits;
        }
        return *kept;
    }

    std::optional<Setback> attempt(Turn& turn) {
        auto& [job, aim, best, notes] = turn;
        if (is_general_ && job.certified && !best && choice().precision().digits > double_digits) {
            refuse_inner_pole(stated().system);
        }
        const EngineResult answer = engine().solve(aim);
        aim.guess = answer.u;
        aim.start = nullptr;
        aim.family = nullptr;
        const WorstBound worst = WorstBound::of(job, *answer.u);
        if (!best || !worst.is_worse_than(best->worst)) {
            best = {answer, choice().precision(), worst, job.shown};
        }
        best->answer.shortfall = answer.shortfall;
        if (is_past_limit(*answer.u, worst)) {
            return std::nullopt;
        }
        if (notes.empty() && !job.cells && !job.relative_tolerance) {
            if (const std::optional<Reason> note = note_on_size(*answer.u, worst)) {
                notes.push_back(*note);
                reporter_.note(*note);
            }
        }
        if (worst.is_met() || !detail::is_round_off(answer.shortfall)) {
            return std::nullopt;
        }
        return Setback{.help = Help::wider_type,
                       .cause = Setback::Cause::round_off,
                       .reached = worst.bound,
                       .wanted = worst.allowed};
    }

    /// With the convection engine's reason, where that says more.
    [[noreturn]] void refuse_in_general(const Setback& last,
                                        const std::optional<Setback>& first) const {
        const auto first_if = [&](Setback::Cause cause) {
            return first && first->cause == cause
                       ? Reason::of("\nAs convection-diffusion: ", first->reason)
                       : Reason();
        };
        if (!last.newton) {
            throw Refusal(
                Reason::of(choice().explain(last), first_if(Setback::Cause::no_stability)));
        }
        throw NoSolutionFound(
            Reason::of(last.reason, last.newton->cause() == NoConvergence::Cause::undefined
                                        ? first_if(Setback::Cause::unsupported)
                                        : about_continuation(*last.newton)));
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
    KeptEngine convection_;
    KeptEngine general_;
    bool is_general_ = false;
};

}  // namespace layerbound::runtime
