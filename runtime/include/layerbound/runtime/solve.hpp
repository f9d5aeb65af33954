// Solves a problem with the engine and the precision that it needs.
#pragma once

#include <layerbound/errors.hpp>
#include <layerbound/runtime/options.hpp>
#include <layerbound/runtime/problem.hpp>
#include <layerbound/runtime/progress.hpp>
#include <layerbound/runtime/reason.hpp>
#include <layerbound/runtime/solution.hpp>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::runtime {

struct SolveRequest {
    Text tolerance{};           // 1e-10, unless `relative_tolerance` or `cells` is given
    Text relative_tolerance{};  // to each quantity's size. Meeting either is enough
    Text precision{};           // double, quad or a number of digits
    Text cells{};
    Text max_cells{};
    MethodOptions how{};
    bool estimate = false;            // skips the proof
    std::vector<std::string> show{};  // what the tolerance holds for; all unknowns by default
    Text from{};                      // "NAME=VALUE", where continuation in a definition starts
    std::optional<Solution> guess{};  // of a similar problem, in any precision
    bool with_derivatives = false;    // offers them all, though they are not shown
};

class ToleranceMissed : public Explained<Error> {
public:
    ToleranceMissed(const Reason& reason, Solution best)
        : Explained(reason), best_(std::move(best)) {}

    /// The solution that came nearest, with its true bounds.
    [[nodiscard]] const Solution& best() const { return best_; }

private:
    Solution best_;
};

/// Newton's method failed. There may be no solution, or it may need a guess.
class NoSolutionFound : public Refusal {
public:
    using Refusal::Refusal;
};

/// Throws InvalidInput, Unsupported, ToleranceMissed or Cancelled.
Solution solve(const Problem& problem, const SolveRequest& request, const Observer& observer = {});

}  // namespace layerbound::runtime
