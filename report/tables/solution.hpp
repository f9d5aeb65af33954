// A solution and its values, for a reader and as CSV.
#pragma once

#include <cstddef>
#include <fmt/format.h>
#include <layerbound/runtime/printout.hpp>
#include <layerbound/runtime/text.hpp>
#include <string>
#include <vector>
#include "tables/text.hpp"

namespace layerbound::report {

/// The variable, and what is shown.
inline Row heading(const runtime::Solution& solution) {
    Row names{solution.problem().variable()};
    for (const runtime::Quantity& quantity : solution.shown()) {
        names.push_back(quantity.name());
    }
    return names;
}

inline std::vector<Row> value_rows(const runtime::Solution& solution,
                                   const std::vector<runtime::PrintedRow>& table, bool as_typed) {
    std::vector<Row> rows{heading(solution)};
    for (const runtime::PrintedRow& row : table) {
        rows.push_back(
            {as_typed && !row.formula.empty() ? runtime::printable(row.formula, 4096) : row.x});
        rows.back().insert(rows.back().end(), row.values.begin(), row.values.end());
    }
    return rows;
}

/// The paper's class goes without saying.
inline std::string uniqueness(const runtime::Summary& summary) {
    const std::string status = summary.is_certified ? "proven: " : "estimated: ";
    return status + (summary.is_unique_everywhere
                         ? "there is exactly one solution"
                         : "there is a solution within the bound, and no other near it. Others "
                           "may exist farther away");
}

inline std::string solution_text(const runtime::Solution& solution,
                                 const runtime::Printout& printout) {
    const runtime::Summary& summary = solution.summary();
    const std::string iterations =
        summary.iterations ? fmt::format(", {} iterations", *summary.iterations) : "";
    Description lines{
        {"method", summary.method},
        {"mesh", fmt::format("{} cells ({}{})", summary.cells, summary.mesh, iterations)},
        {"precision", summary.precision.name()},
        {"bound",
         fmt::format("{}, {}{}", printout.bound,
                     summary.is_certified ? "proven" : "estimated from samples and not proven",
                     printout.miss ? "; the tolerance is not met" : "")}};
    const Row names = heading(solution);
    for (std::size_t k = 0; printout.bounds.size() > 1 && k < printout.bounds.size(); ++k) {
        lines.emplace_back("", printout.bounds[k] + " for " + names[k + 1]);
    }
    if (summary.engine == runtime::Summary::Engine::general) {
        lines.emplace_back("unique", uniqueness(summary));
    }
    return section("Problem", summary.description) + section("Solution", lines) +
           aligned(value_rows(solution, printout.tables.front(), true));
}

inline std::string solution_csv(const runtime::Solution& solution,
                                const std::vector<runtime::PrintedRow>& table) {
    std::vector<Row> rows = value_rows(solution, table, false);
    for (std::string& name : rows[0]) {
        name = name.find_first_of("=+-@,\" ") == std::string::npos ? name : csv_text(name);
    }
    return as_csv(rows);
}

}  // namespace layerbound::report
