// Solves with more and more precision, for as long as round-off is what keeps the bound up.
#pragma once

#include <algorithm>
#include <fmt/format.h>
#include <optional>
#include <string>
#include <utility>
#include "engine/ladder.hpp"
#include "solve/printing.hpp"

namespace layerbound::cli {

inline Ball default_tolerance() {
    return power_of_ten(-10, 128);
}

struct Found {
    Answer answer;
    Precision precision;
    std::string advice;  // in case the tolerance is missed
};

/// For a u of size 1. On a fixed mesh the method's own error mostly hides round-off.
inline long digits_wanted(const SolveJob& job) {
    if (job.cells) {
        return 8;
    }
    const Ball loosest =
        larger(job.tolerance.value_or(Ball(0)), job.relative_tolerance.value_or(Ball(0)));
    return std::max(3 - decade(loosest), 8L);
}

inline std::string advice(const SolveJob& job, const Answer& answer, const Ladder& ladder) {
    const bool levels = job.how.method == Method::extrapolation;
    switch (answer.shortfall.value_or(Shortfall::precision)) {
        case Shortfall::cell_limit:
            if (job.cells) {
                return "Raise --cells or --order, or leave out --cells";
            }
            return std::string("It needs more cells than the limit. Raise --max-cells") +
                   (levels ? ", or use --method collocation" : "") +
                   (job.how.order != 0 ? ", or leave out --order" : "");
        case Shortfall::pass_limit:
            return "Refining the mesh gains too little, as at a strong singularity. Raise --tol";
        case Shortfall::stalled:
            if (levels) {
                return "Extrapolation stalls there. Use --method collocation";
            }
            [[fallthrough]];
        default:
            return (ladder.gained() ? "Round-off keeps the bound up. "
                                    : "More precision gained little, as happens at a pole. ") +
                   ladder.advice();
    }
}

inline Found search(const FormulaProblem& problem, const Domain& domain, const SolveJob& job,
                    const std::optional<Precision>& fixed) {
    // Leaves room for the rounding of what is printed.
    SolveJob aim = job;
    for (std::optional<Ball>* tolerance : {&aim.tolerance, &aim.relative_tolerance}) {
        if (*tolerance) {
            **tolerance -= scaled(**tolerance, -4);
        }
    }
    Ladder ladder(problem, domain, fixed, digits_wanted(job));
    std::optional<Found> best;
    for (;;) {
        Answer answer;
        try {
            answer = ladder.run([&aim](Engine& engine) { return engine.solve(aim); });
        } catch (const Unsupported&) {
            if (!best) {
                throw;
            }
            return *best;
        }
        const Ball bound = answer.u->bound();
        const Ball allowed = allowed_bound(job, *answer.u).value_or(default_tolerance());
        if (!best || bound <= best->answer.u->bound() || bound <= allowed) {
            best = {answer, ladder.precision(), "Raise --tol a little"};
        }
        const bool is_round_off =
            answer.shortfall == Shortfall::precision || answer.shortfall == Shortfall::stalled;
        if (bound <= allowed) {
            return *best;
        }
        if (answer.u->size() - bound > allowed * power_of_ten(most_tolerance_digits + 10)) {
            best->advice =
                fmt::format("u reaches {}, so that is past the limit of {} digits. Use --rtol",
                            brief(answer.u->size(), 2), most_tolerance_digits);
            return *best;
        }
        const bool climbs = is_round_off && ladder.climb(bound, allowed);
        best->advice = advice(job, answer, ladder);
        if (!climbs) {
            return *best;
        }
    }
}

}  // namespace layerbound::cli
