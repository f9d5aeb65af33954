// Whether an answer meets its job, and what to change if it does not.
#pragma once

#include <cstddef>
#include <layerbound/adapt/goal.hpp>
#include <optional>
#include <string>
#include "engine/engine.hpp"
#include "search/ladder.hpp"

namespace layerbound::runtime {

inline Ball usual_tolerance() {
    return detail::decimal_ball(detail::usual_tolerance, 128);
}

/// Of the shown quantity that is farthest from its tolerance.
struct Standing {
    std::size_t quantity;
    Ball bound;
    Ball allowed;

    [[nodiscard]] bool is_met() const { return bound <= allowed; }

    [[nodiscard]] bool is_worse_than(const Standing& other) const {
        if (is_met() != other.is_met()) {
            return !is_met();
        }
        return is_zero(allowed) || is_zero(other.allowed)
                   ? bound > other.bound
                   : bound * other.allowed > other.bound * allowed;
    }

    /// A fixed mesh without a tolerance is held to the usual one, so that round-off shows.
    static Standing of(const Job& job, const Approximation& u) {
        std::optional<Standing> worst;
        for (const std::size_t quantity : job.shown) {
            Standing own{quantity, u.bound(quantity).value(),
                         allowed_bound(job, u, quantity).value_or(usual_tolerance())};
            if (!worst || own.is_worse_than(*worst)) {
                worst = std::move(own);
            }
        }
        return worst.value();
    }
};

inline bool is_round_off(const std::optional<Shortfall>& shortfall) {
    return shortfall == Shortfall::precision || shortfall == Shortfall::stalled;
}

inline Option tolerance_option_of(const Job& job) {
    return job.relative_tolerance && !job.tolerance ? Option::relative_tolerance
                                                    : Option::tolerance;
}

/// The library's words for the cause, and the options that cure it.
inline Reason remedy(const Job& job, const Answer& answer, const Ladder& ladder) {
    const Shortfall shortfall = answer.shortfall.value_or(Shortfall::precision);
    const bool levels = job.how.method == Method::extrapolation;
    const Mention collocation{Option::method, "collocation"};
    const auto sentence = [&](Shortfall cause) {
        std::string text = detail::cause_of(cause, job.how.method.value_or(Method::collocation));
        text[0] = static_cast<char>(text[0] - 'a' + 'A');
        return text + ". ";
    };
    if (shortfall == Shortfall::cell_limit && job.cells) {
        return Reason::of("Raise ", Option::cells, " or ", Option::order, ", or leave out ",
                          Option::cells);
    }
    if (shortfall == Shortfall::cell_limit) {
        return Reason::of(
            sentence(shortfall), "Raise ", Option::max_cells,
            levels ? Reason::of(", or use ", collocation) : Reason(),
            job.how.order != 0 ? Reason::of(", or leave out ", Option::order) : Reason());
    }
    if (shortfall == Shortfall::pass_limit) {
        return Reason::of(sentence(shortfall), "Raise ", tolerance_option_of(job));
    }
    if (shortfall == Shortfall::stalled && levels) {
        return Reason::of(sentence(shortfall), "Use ", collocation);
    }
    return Reason::of(ladder.gained() ? sentence(Shortfall::precision)
                                      : "More precision gained little, as happens at a pole. ",
                      ladder.advice());
}

}  // namespace layerbound::runtime
