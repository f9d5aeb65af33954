// Whether an answer meets its job, and what to change if it does not.
#pragma once

#include <cstddef>
#include <layerbound/adapt/goal.hpp>
#include <optional>
#include <string>
#include <vector>
#include "engine/engine.hpp"
#include "search/precision_choice.hpp"

namespace layerbound::runtime {

inline Ball usual_tolerance() {
    return detail::decimal_ball(detail::usual_tolerance, 128);
}

/// Of the shown quantity that is farthest from its tolerance.
struct WorstBound {
    std::size_t quantity;
    Ball bound;
    Ball allowed;

    [[nodiscard]] bool is_met() const { return bound <= allowed; }

    [[nodiscard]] bool is_worse_than(const WorstBound& other) const {
        if (is_met() != other.is_met()) {
            return !is_met();
        }
        return is_zero(allowed) || is_zero(other.allowed)
                   ? bound > other.bound
                   : bound * other.allowed > other.bound * allowed;
    }

    /// A fixed mesh without a tolerance is held to the usual one, so that round-off shows.
    static WorstBound of(const Job& job, const Approximation& u) {
        std::optional<WorstBound> worst;
        for (const std::size_t quantity : job.shown) {
            WorstBound own{quantity, u.bound(quantity).value(),
                           allowed_bound(job, u, quantity).value_or(usual_tolerance())};
            if (!worst || own.is_worse_than(*worst)) {
                worst = std::move(own);
            }
        }
        return worst.value();
    }
};

/// The best answer in any precision, whether it meets the tolerance or not.
struct BestResult {
    EngineResult answer;
    Precision precision;
    WorstBound worst;
    std::vector<std::size_t> shown;
    Reason advice{};  // in case the tolerance is missed
    std::vector<Reason> notes{};
};

/// The least that max |quantity| can be.
inline Ball least_size(const Approximation& u, const WorstBound& worst) {
    return u.size(worst.quantity) - worst.bound;
}

inline bool is_past_limit(const Approximation& u, const WorstBound& worst) {
    constexpr long grace = 10;  // digits, so that the least tolerance does for a size of 1e10
    return least_size(u, worst) > worst.allowed * power_of_ten(most_tolerance_digits + grace);
}

inline std::string reach(const Approximation& u, const WorstBound& worst) {
    return u.names()[worst.quantity] + " reaches " + brief(u.size(worst.quantity), 2);
}

/// Whoever asks for an absolute error of a huge solution has most likely not foreseen its size.
inline std::optional<Reason> note_on_size(const Approximation& u, const WorstBound& worst) {
    constexpr long huge_digits = 10;  // below this the time about doubles at most
    const Ball size = least_size(u, worst);
    const long digits = decade(size) - decade(worst.allowed);
    if (size > power_of_ten(huge_digits) && digits > double_digits) {
        return Reason::of(reach(u, worst), ", so the tolerance asks for ", std::to_string(digits),
                          " of its digits; ", Option::relative_tolerance,
                          " would ask for fewer, and be quicker");
    }
    return std::nullopt;
}

inline Option tolerance_option_of(const Job& job) {
    return job.relative_tolerance && !job.tolerance ? Option::relative_tolerance
                                                    : Option::tolerance;
}

/// The library's words for the cause, and the options that cure it.
inline Reason remedy(const Job& job, const BestResult& best, const PrecisionChoice& choice) {
    if (best.worst.is_met()) {
        return Reason::of("Raise ", tolerance_option_of(job), " a little");
    }
    if (is_past_limit(*best.answer.u, best.worst)) {
        return Reason::of(reach(*best.answer.u, best.worst), ", so that is past the limit of ",
                          std::to_string(most_tolerance_digits), " digits. Use ",
                          Option::relative_tolerance);
    }
    const Shortfall shortfall = best.answer.shortfall.value_or(Shortfall::precision);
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
    return Reason::of(choice.gained() ? sentence(Shortfall::precision)
                                      : "More precision gained little, as happens at a pole. ",
                      choice.advice());
}

}  // namespace layerbound::runtime
