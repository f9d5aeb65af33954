// The problem, a saved solution and the data, from files and standard input.
#pragma once

#include <layerbound/runtime/problem.hpp>
#include <layerbound/runtime/solution.hpp>
#include <string>
#include <variant>
#include "commands.hpp"
#include "data/names.hpp"
#include "data/table.hpp"

namespace layerbound::cli {

runtime::Problem load_problem(const Arguments& arguments);

/// It is proven again.
runtime::Solution load_solution(const std::string& name);

std::variant<runtime::Problem, runtime::Solution> load_problem_or_solution(
    const Arguments& arguments);

DataTable load_data(const std::string& name, const std::string& columns, const std::string& curve,
                    const data::Names& names);

}  // namespace layerbound::cli
