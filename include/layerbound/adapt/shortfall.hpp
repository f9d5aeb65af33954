// Why a tolerance was not met, and what would help.
#pragma once

#include <layerbound/errors.hpp>
#include <memory>
#include <optional>
#include <string>
#include <utility>

namespace layerbound {

enum class Shortfall { precision, cell_limit, pass_limit, stalled, stopped };

/// The base of `ToleranceNotMet`, for code that does not know the scalar type.
class MissedTolerance : public Error {
public:
    MissedTolerance(const std::string& message, Shortfall reason)
        : Error(message), reason_(reason) {}

    [[nodiscard]] Shortfall reason() const { return reason_; }

private:
    Shortfall reason_;
};

namespace detail {

template <class Solution>
class MissedWith : public MissedTolerance {
public:
    MissedWith(const std::string& message, Shortfall reason, Solution best)
        : MissedTolerance(message, reason),
          best_(std::make_shared<const Solution>(std::move(best))) {}

    /// The solution with the smallest bound that was reached.
    [[nodiscard]] const Solution& best() const { return *best_; }

private:
    std::shared_ptr<const Solution> best_;
};

/// What would get a run past a setback. A loop gives the help that it can, and passes on the rest.
enum class Help { local_cuts, accuracy, another_start, wider_type, other_engine, nothing };

inline bool is_round_off(std::optional<Shortfall> reason) {
    return reason == Shortfall::precision || reason == Shortfall::stalled;
}

/// In words. Whoever knows how the caller's options are spelled adds the cure.
inline std::string cause_of(Shortfall reason) {
    switch (reason) {
        case Shortfall::precision: return "round-off keeps the bound up";
        case Shortfall::cell_limit: return "it needs more cells than the limit";
        case Shortfall::pass_limit:
            return "refining the mesh gains too little, as at a strong singularity";
        case Shortfall::stalled:
            return "the bound no longer falls, most likely through round-off in the coefficients";
        case Shortfall::stopped: break;
    }
    return "the observer stopped the run";
}

}  // namespace detail
}  // namespace layerbound
