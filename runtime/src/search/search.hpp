// Solves with one engine, and with more and more precision while round-off keeps the bound up.
#pragma once

#include <functional>
#include <layerbound/system/solve/failures.hpp>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>
#include "search/ladder.hpp"
#include "search/reporter.hpp"
#include "search/verdict.hpp"

namespace layerbound::runtime {

struct Found {
    Answer answer;
    Precision precision;
    Standing standing;
    std::vector<std::size_t> shown;
    Reason advice{};  // in case the tolerance is missed
    std::vector<Reason> notes{};
};

class Search {
public:
    using MakeEngine = std::function<std::unique_ptr<Engine>(const Precision&)>;

    /// The reporter must outlive the search.
    Search(Ladder ladder, MakeEngine make_engine, Reporter& reporter)
        : ladder_(std::move(ladder)), make_engine_(std::move(make_engine)), reporter_(reporter) {}

    [[nodiscard]] const Ladder& ladder() const { return ladder_; }

    /// The best that was found, whether it meets the tolerance or not.
    Found run(const Job& job, const Ladder::Interrupts& interrupts = {}) {
        Job aim = with_room_for_printing(job);
        std::optional<Found> best;
        std::vector<Reason> notes;
        const auto attempt = [&](const Precision& precision) -> std::optional<RoundOff> {
            const Answer answer = solve(aim, precision);
            const Standing standing = Standing::of(job, *answer.u);
            if (!best || !standing.is_worse_than(best->standing)) {
                best = {answer, precision, standing, job.shown};
            }
            best->answer.shortfall = answer.shortfall;
            if (is_past_limit(*answer.u, standing)) {
                return std::nullopt;
            }
            if (notes.empty() && !job.cells && !job.relative_tolerance) {
                suggest_relative(*answer.u, standing, notes);
            }
            if (standing.is_met() || !is_round_off(answer.shortfall)) {
                return std::nullopt;
            }
            return RoundOff{standing.bound, standing.allowed};
        };
        try {
            ladder_.run(attempt, interrupts);
        } catch (const Error& error) {
            if (!best || !is_any_of<Unsupported, NoConvergence>(error)) {
                throw;
            }
        }
        best->notes = std::move(notes);
        best->advice = advice(job, *best);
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

    /// Leaves in the job what was found, as the start for the next precision.
    Answer solve(Job& job, const Precision& precision) {
        // The engine is kept, with the constants that it has proven.
        if (!engine_ || engine_digits_ != precision.digits) {
            engine_ = make_engine_(precision);
            engine_digits_ = precision.digits;
        }
        try {
            Answer answer = engine_->solve(job);
            job.guess = answer.u;
            job.start = nullptr;
            job.family = nullptr;
            return answer;
        } catch (const detail::NeedsWiderType& lack) {
            if (lack.start()) {
                job.start = lack.start();
                job.family = nullptr;
            }
            throw;
        }
    }

    /// The least that max |quantity| can be.
    static Ball least_size(const Approximation& u, const Standing& standing) {
        return u.size(standing.quantity) - standing.bound;
    }

    static bool is_past_limit(const Approximation& u, const Standing& standing) {
        constexpr long grace = 10;  // digits, so that the least tolerance does for a size of 1e10
        return least_size(u, standing) >
               standing.allowed * power_of_ten(most_tolerance_digits + grace);
    }

    static std::string reach(const Approximation& u, std::size_t quantity) {
        return u.names()[quantity] + " reaches " + brief(u.size(quantity), 2);
    }

    /// Whoever asks for an absolute error of a huge solution has most likely not foreseen its size.
    void suggest_relative(const Approximation& u, const Standing& standing,
                          std::vector<Reason>& notes) {
        constexpr long huge_digits = 10;  // below this the time about doubles at most
        const Ball size = least_size(u, standing);
        const long digits = decade(size) - decade(standing.allowed);
        if (size > power_of_ten(huge_digits) && digits > double_digits) {
            notes.push_back(Reason::of(reach(u, standing.quantity), ", so the tolerance asks for ",
                                       std::to_string(digits), " of its digits; ",
                                       Option::relative_tolerance,
                                       " would ask for fewer, and be quicker"));
            reporter_.note(notes.back());
        }
    }

    [[nodiscard]] Reason advice(const Job& job, const Found& best) const {
        if (best.standing.is_met()) {
            return Reason::of("Raise ", tolerance_option_of(job), " a little");
        }
        if (is_past_limit(*best.answer.u, best.standing)) {
            return Reason::of(
                reach(*best.answer.u, best.standing.quantity), ", so that is past the limit of ",
                std::to_string(most_tolerance_digits), " digits. Use ", Option::relative_tolerance);
        }
        return remedy(job, best.answer, ladder_);
    }

    Ladder ladder_;
    MakeEngine make_engine_;
    Reporter& reporter_;
    std::unique_ptr<Engine> engine_;
    int engine_digits_ = 0;
};

}  // namespace layerbound::runtime
