// The problem and the data, from files and standard input.
#pragma once

#include <layerbound/runtime/problem.hpp>
#include <string>
#include "commands.hpp"
#include "data/names.hpp"
#include "data/table.hpp"

namespace layerbound::cli {

runtime::Problem load_problem(const Arguments& arguments);

DataTable load_data(const std::string& name, const std::string& columns, const std::string& curve,
                    const data::Names& names);

}  // namespace layerbound::cli
