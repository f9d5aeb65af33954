// Solves one problem to any number of tolerances, with the precision that each needs.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>
#include "problem_data.hpp"
#include "search/engines.hpp"
#include "search/ladder.hpp"
#include "search/reporter.hpp"
#include "search/verdict.hpp"

namespace layerbound::runtime {

struct Found {
    Answer answer;
    Precision precision;
    Standing standing;
    Reason advice;  // in case the tolerance is missed
    std::vector<Reason> notes{};
};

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
    /// `digits` is as for `Ladder`. The reporter must outlive the solver.
    Solver(Problem problem, const std::optional<Precision>& fixed, long digits, Reporter& reporter)
        : problem_(std::move(problem)),
          ladder_(problem_.data().domain, fixed, digits),
          reporter_(reporter) {}

    [[nodiscard]] const Ladder& ladder() const { return ladder_; }

    /// The best that was found, whether it meets the tolerance or not.
    Found solve(const Job& job) {
        const Job aim = with_room_for_printing(job);
        std::optional<Found> best;
        std::vector<Reason> notes;
        std::optional<Answer> latest;
        bool is_past_limit = false;
        const auto attempt = [&](const Precision& precision) -> std::optional<RoundOff> {
            latest = engine(precision).solve(aim);
            const Standing standing = Standing::of(job, *latest->u);
            if (!best || !standing.is_worse_than(best->standing)) {
                best = {*latest, precision, standing, {}};
            }
            const Ball size = latest->u->size(standing.quantity) - standing.bound;
            is_past_limit = size > standing.allowed * power_of_ten(most_tolerance_digits + 10);
            if (notes.empty() && !is_past_limit && !job.cells) {
                suggest_relative(job, *latest->u, standing, notes);
            }
            if (standing.is_met() || is_past_limit || !is_round_off(latest->shortfall)) {
                return std::nullopt;
            }
            return RoundOff{standing.bound, standing.allowed};
        };
        try {
            ladder_.run(attempt);
        } catch (const Unsupported&) {
            if (!best) {
                throw;
            }
        }
        best->notes = std::move(notes);
        if (best->standing.is_met()) {
            best->advice = Reason::of("Raise ", Option::tolerance, " a little");
        } else if (is_past_limit) {
            best->advice = Reason::of(
                reach(*latest->u, best->standing.quantity), ", so that is past the limit of ",
                std::to_string(most_tolerance_digits), " digits. Use ", Option::relative_tolerance);
        } else {
            best->advice = remedy(job, *latest, ladder_);
        }
        return *best;
    }

private:
    /// Printing adds up to 3% to a bound, and a sixteenth covers that.
    static Job with_room_for_printing(Job job) {
        for (std::optional<Ball>* tolerance : {&job.tolerance, &job.relative_tolerance}) {
            if (*tolerance) {
                **tolerance -= scaled(**tolerance, -4);
            }
        }
        return job;
    }

    static std::string reach(const Approximation& u, std::size_t quantity) {
        return u.names()[quantity] + " reaches " + brief(u.size(quantity), 2);
    }

    /// Whoever asks for an absolute error of a huge solution has most likely not foreseen its size.
    void suggest_relative(const Job& job, const Approximation& u, const Standing& standing,
                          std::vector<Reason>& notes) {
        constexpr long huge_digits = 10;  // below this the time at most doubles
        const Ball size = u.size(standing.quantity) - standing.bound;
        const long digits = decade(size) - decade(standing.allowed);
        if (job.relative_tolerance || !(size > power_of_ten(huge_digits)) ||
            digits <= double_digits) {
            return;
        }
        notes.push_back(Reason::of(reach(u, standing.quantity), ", so the tolerance asks for ",
                                   std::to_string(digits), " of its digits; ",
                                   Option::relative_tolerance,
                                   " would ask for fewer, and be quicker"));
        reporter_.note(notes.back());
    }

    /// It is kept, with the constants that it has proven.
    Engine& engine(const Precision& precision) {
        if (!engine_ || engine_digits_ != precision.digits) {
            const ProblemData& data = problem_.data();
            engine_ = convection_engine(*data.convection, precision.type,
                                        {data.domain, precision.digits, reporter_.watcher()});
            engine_digits_ = precision.digits;
        }
        return *engine_;
    }

    Problem problem_;
    Ladder ladder_;
    Reporter& reporter_;
    std::unique_ptr<Engine> engine_;
    int engine_digits_ = 0;
};

}  // namespace layerbound::runtime
