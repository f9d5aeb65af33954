// Encloses the true error of other codes' output, by comparing it with a proven solution.
#pragma once

#include <cstddef>
#include <functional>
#include <layerbound/runtime/data.hpp>
#include <layerbound/runtime/number.hpp>
#include <layerbound/runtime/options.hpp>
#include <layerbound/runtime/problem.hpp>
#include <layerbound/runtime/progress.hpp>
#include <layerbound/runtime/reason.hpp>
#include <layerbound/runtime/solution.hpp>
#include <optional>
#include <string>
#include <vector>

namespace layerbound::runtime {

struct CheckRequest {
    Text precision{};
    std::vector<std::string> show{};  // the data are the first of these, or the first unknown
    Text from{};                      // as for `solve`
    std::optional<Solution> guess{};
};

/// The largest error. Its decimals are rounded outward.
struct ErrorPeak {
    std::string at_least;
    std::string at_most;
    std::string x;
    std::string order;  // from the data before, or empty
    Number size;        // at_least, for a picture
};

struct ErrorSample {
    Number x;
    Number error;
};

struct Finding {
    std::string name;  // made printable
    std::size_t points;
    Number first_x;
    Number last_x;
    ErrorPeak everywhere;  // of the interpolant
    ErrorPeak at_points;

    /// Samples of the error from left to right, for a picture.
    std::function<std::vector<ErrorSample>()> profile;
};

struct CheckResult {
    std::vector<Finding> findings;
    Solution reference;  // it shows the quantity that was compared
    End focus;           // the end with the finer structure, which a picture should stretch
    std::string floor;   // each enclosure is at most 1% wide, plus this
    std::vector<Reason> notes;
    std::optional<Reason> shortfall;  // if the floor kept an enclosure from that 1%
};

/// Throws InvalidInput, Unsupported or Cancelled.
CheckResult check(const Problem& problem, std::vector<Data> data, const CheckRequest& request,
                  const Observer& observer = {});

/// Against this solution of its problem. If it is estimated, lacks the quantity or is not accurate
/// enough, a better one is found from it. The request must have no `from` and no `guess`.
CheckResult check(const Solution& reference, std::vector<Data> data, const CheckRequest& request,
                  const Observer& observer = {});

}  // namespace layerbound::runtime
