// A solution and its values as JSON.
#pragma once

#include <cstddef>
#include <layerbound/runtime/printout.hpp>
#include <utility>
#include "json/common.hpp"
#include "tables/solution.hpp"

namespace layerbound::report {

inline Json solution_json(const runtime::Solution& solution, const runtime::Printout& printout,
                          const runtime::Spelling& spelling) {
    const runtime::Summary& summary = solution.summary();
    Json object{{"status", status_text(printout.miss.has_value())},
                {"bound", printout.bound},
                {"bounds", Json::object()},
                {"certified", summary.is_certified},
                {"unique", summary.unique()},
                {"cells", summary.cells},
                {"method", summary.method},
                {"precision", summary.precision.keyword()},
                {"problem", problem_json(solution)},
                {"values", Json::array()}};
    const Row names = heading(solution);
    for (std::size_t k = 0; k < printout.bounds.size(); ++k) {
        object["bounds"][names[k + 1]] = printout.bounds[k];
    }
    for (const runtime::PrintedRow& row : printout.tables.front()) {
        Json entry{{names[0], row.x}};
        for (std::size_t k = 0; k < row.values.size(); ++k) {
            entry[names[k + 1]] = row.values[k];
        }
        if (!row.formula.empty()) {
            entry.emplace("formula", row.formula);  // an unknown of that name comes first
        }
        object["values"].push_back(std::move(entry));
    }
    if (summary.iterations) {
        object["iterations"] = *summary.iterations;
    }
    if (printout.miss) {
        object["advice"] = printout.miss->advice.worded(spelling);
    }
    return with_origin(std::move(object), solution.problem(), solution.tolerance(),
                       solution.relative_tolerance());
}

}  // namespace layerbound::report
