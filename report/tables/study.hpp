// A study as rows of text, as CSV and as LaTeX.
#pragma once

#include <cstddef>
#include <fmt/format.h>
#include <layerbound/runtime/study.hpp>
#include <layerbound/runtime/text.hpp>
#include <string>
#include <vector>
#include "plot/caption.hpp"
#include "tables/csv.hpp"
#include "tables/study_columns.hpp"

namespace layerbound::report {

inline constexpr int shown_digits = 3;
inline constexpr int stored_digits = 6;

inline std::vector<Row> rows_of(const runtime::StudyResult& table,
                                const std::vector<Column>& columns, const char* Column::*heading,
                                int digits) {
    std::vector<Row> rows(table.lines.size() + 1);
    for (const Column& column : columns) {
        rows[0].emplace_back(column.*heading);
        for (std::size_t k = 0; k < table.lines.size(); ++k) {
            rows[k + 1].push_back(column.cell(table.lines[k], digits));
        }
    }
    return rows;
}

/// The user's text appears only in comments, each kept to one line.
inline std::string as_latex(const std::vector<Row>& rows,
                            const std::vector<std::string>& comments) {
    std::string text;
    for (const std::string& comment : comments) {
        text += "% " + runtime::printable(comment, 2000) + '\n';
    }
    text +=
        fmt::format("\\begin{{tabular}}{{r{}}}\n\\hline\n", std::string(rows[0].size() - 1, 'c'));
    for (const Row& row : rows) {
        for (const std::string& cell : row) {
            text += &row == rows.data() ? cell : latex_number(cell);
            text += &cell == &row.back() ? " \\\\\n" : " & ";
        }
        text += &row == rows.data() || &row == &rows.back() ? "\\hline\n" : "";
    }
    return text + "\\end{tabular}\n";
}

inline std::vector<Column> filled_columns(const runtime::StudyResult& table) {
    std::vector<Column> columns = study_columns();
    std::erase_if(columns, [&](const Column& column) {
        return (column.kind == Column::Kind::part &&
                (table.lines.empty() || table.lines[0].parts.empty())) ||
               (column.kind == Column::Kind::iterations && table.mesh != "adaptive");
    });
    return columns;
}

inline std::string study_title(const runtime::StudyResult& table) {
    return table.method + ", " + table.mesh + " mesh";
}

inline std::string study_csv(const runtime::StudyResult& table) {
    return as_csv(rows_of(table, study_columns(), &Column::key, stored_digits));
}

inline std::string study_latex(const runtime::StudyResult& table, const runtime::Problem& problem) {
    std::vector<std::string> comments = plot::caption(problem.description());
    comments.push_back(study_title(table) + "; the bound is estimated");
    return as_latex(rows_of(table, filled_columns(table), &Column::latex, shown_digits), comments);
}

}  // namespace layerbound::report
