// A study as JSON.
#pragma once

#include <layerbound/runtime/study.hpp>
#include <utility>
#include "json/common.hpp"
#include "tables/study.hpp"

namespace layerbound::report {

inline Json rows_as_json(const runtime::StudyResult& table) {
    Json rows = Json::array();
    for (const StudyLine& line : table.lines) {
        Json row{{"cells", line.cells}, {"iterations", line.iterations}, {"parts", nullptr}};
        for (const Column& column : study_columns()) {
            if (column.kind == Column::Kind::real) {
                row[column.key] = text_or_null(column.cell(line, stored_digits));
            } else if (column.kind == Column::Kind::part && !line.parts.empty()) {
                row["parts"][column.key] = column.cell(line, stored_digits);
            }
        }
        rows.push_back(std::move(row));
    }
    return rows;
}

inline Json study_json(const runtime::StudyResult& table, const runtime::Problem& problem) {
    return with_origin({{"status", status_text(table.shortfall.has_value())},
                        {"method", table.method},
                        {"mesh", table.mesh},
                        {"precision", table.precision.keyword()},
                        {"certified", false},
                        {"problem", as_json(problem.description())},
                        {"rows", rows_as_json(table)}},
                       problem);
}

}  // namespace layerbound::report
