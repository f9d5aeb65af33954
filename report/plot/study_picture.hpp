// The picture of a study: the errors, the bound and its parts against the cells.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>
#include "plot/caption.hpp"
#include "plot/svg.hpp"
#include "tables/study.hpp"

namespace layerbound::report::plot {

inline std::vector<Panel> study_panels(std::vector<StudyLine> lines) {
    std::sort(lines.begin(), lines.end(),
              [](const StudyLine& a, const StudyLine& b) { return a.cells < b.cells; });
    const Axis x{"cells, N", Spacing::powers_of_two};
    Panel errors{"Error and bound",
                 x,
                 {"maximum error", Spacing::powers_of_ten},
                 {{"estimated bound", Style::line_and_dots, 1},
                  {"true error", Style::line_and_dots, 0},
                  {"against a finer mesh", Style::dashes, 2}},
                 true};
    Panel parts{"Parts of the bound", x, {"part", Spacing::powers_of_ten}};
    for (const Column& column : study_columns()) {
        if (column.kind == Column::Kind::part) {
            parts.traces.push_back({column.key, Style::line_and_dots, parts.traces.size()});
        }
    }
    for (const StudyLine& line : lines) {
        const double at = std::log10(static_cast<double>(line.cells));
        errors.traces[0].points.emplace_back(at, line.bound.log10());
        errors.traces[1].points.emplace_back(at,
                                             line.true_error.value_or(runtime::Number()).log10());
        errors.traces[2].points.emplace_back(at, line.error.log10());
        for (std::size_t k = 0; k < line.parts.size(); ++k) {
            parts.traces[k].points.emplace_back(at, line.parts[k].log10());
        }
    }
    return parts.traces[0].points.empty() ? std::vector{errors} : std::vector{errors, parts};
}

inline Picture study_picture(const runtime::StudyResult& table, const runtime::Problem& problem) {
    return {"Convergence: " + study_title(table), caption(problem.description()),
            study_panels(table.lines)};
}

}  // namespace layerbound::report::plot
