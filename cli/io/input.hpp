// The problem and the data files, behind an interface that spares its users the parser.
#pragma once

#include <functional>
#include <layerbound/convection/problem/problem.hpp>
#include <string>
#include <utility>
#include <vector>
#include "commands.hpp"
#include "data/table.hpp"

namespace layerbound::cli {

/// Labels and texts.
using Description = std::vector<std::pair<std::string, std::string>>;

struct LoadedProblem {
    FormulaProblem problem;
    Description description;

    /// The value of a flag, which may use the problem's definitions but not x.
    std::function<Formula(const std::string& flag, const std::string& text)> constant;
};

LoadedProblem load_problem(const Arguments& arguments);

DataTable load_data(const std::string& name, const std::string& columns, const std::string& curve);

}  // namespace layerbound::cli
