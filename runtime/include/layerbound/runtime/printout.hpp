// A solution's shown values as decimals, with bounds that cover each value as it is printed at each
// point as it was typed.
#pragma once

#include <layerbound/runtime/problem.hpp>
#include <layerbound/runtime/reason.hpp>
#include <layerbound/runtime/solution.hpp>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace layerbound::runtime {

enum class Grid {
    even,      // 11 points
    resolving  // those that resolve the layers
};

/// A grid, or constants such as "1/3" and "1 - eps".
using Points = std::variant<Grid, std::vector<std::string>>;

/// Throws InvalidInput for what `print` would refuse, so that no solve is wasted.
void check_points(const Problem& problem, const std::vector<std::string>& points);

struct PrintedRow {
    std::string x;
    std::string formula;  // what was typed, if that is no decimal; the bound holds there too
    std::vector<std::string> values;  // for each shown quantity
};

struct Miss {
    Reason message;  // what was missed, and then the advice
    Reason advice;
};

struct Printout {
    std::vector<std::vector<PrintedRow>> tables;  // for each set of points
    std::vector<std::string> bounds;              // for each shown quantity, rounded up
    std::string bound;                            // the largest
    std::optional<Miss> miss;                     // if these bounds exceed the tolerance
};

Printout print(const Solution& solution, const std::vector<Points>& tables = {});

}  // namespace layerbound::runtime
