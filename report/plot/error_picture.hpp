// The panels of a check: the error along x, the same toward the layer, and its convergence.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <layerbound/runtime/check.hpp>
#include <string>
#include <vector>
#include "plot/caption.hpp"
#include "plot/scale.hpp"
#include "plot/svg.hpp"

namespace layerbound::report::plot {

inline std::vector<Panel> error_panels(const runtime::CheckResult& result,
                                       const std::vector<std::string>& labels) {
    constexpr std::size_t most_files_drawn = 4;  // which leaves two pens for the convergence
    const runtime::Solution& reference = result.reference;
    const std::string& variable = reference.problem().variable();
    const Number left = reference.node(0);
    const Number right = reference.node(reference.summary().cells);
    const Scale scale(variable, left, right);
    const Axis y{"|data − true " + reference.shown()[0].name() + '|', Spacing::powers_of_ten};
    const bool is_left = result.focus == runtime::End::left;
    const std::string end = variable + " = " + (is_left ? left : right).brief(8);
    Panel along{"Error of the data, joined by straight lines", scale.tight_axis(), y, {}, true};
    Panel toward{
        "The same, stretched near " + end,
        {(reference.summary().outflow ? "distance from the outflow end, " : "distance from ") + end,
         Spacing::powers_of_ten},
        y};
    Panel convergence{"Convergence: the largest error of each file",
                      {"number of data points", Spacing::powers_of_two},
                      {"largest error", Spacing::powers_of_ten},
                      {{"anywhere on the lines", Style::line_and_dots, most_files_drawn},
                       {"at the data points only", Style::line_and_dots, most_files_drawn + 1}}};
    const std::size_t files = result.findings.size();
    for (std::size_t k = 0; k < files; ++k) {
        const runtime::Finding& finding = result.findings[k];
        const double count = std::log10(static_cast<double>(finding.points));
        convergence.traces[0].points.emplace_back(count, finding.everywhere.size.log10());
        convergence.traces[1].points.emplace_back(count, finding.at_points.size.log10());
        if (k + most_files_drawn < files) {
            continue;
        }
        const Trace trace{labels[k], Style::line, along.traces.size()};
        along.traces.push_back(trace);
        toward.traces.push_back(trace);
        for (const auto& [x, error] : finding.profile()) {
            along.traces.back().points.emplace_back(scale(x), error.log10());
            if (const Number distance = is_left ? x - left : right - x; distance > Number()) {
                toward.traces.back().points.emplace_back(distance.log10(), error.log10());
            }
        }
    }
    for (Trace& trace : convergence.traces) {
        std::sort(trace.points.begin(), trace.points.end());
    }
    return files > 1 ? std::vector{along, toward, convergence} : std::vector{along, toward};
}

/// There is a label for each finding.
inline Picture error_picture(const runtime::CheckResult& result,
                             const std::vector<std::string>& labels) {
    std::vector<std::string> captions = caption(result.reference.summary().description);
    captions.push_back("Along " + result.reference.problem().variable() + ", an error below " +
                       result.reference.bound().scientific(2, runtime::Round::up) +
                       " is not resolved, and is drawn at that level");
    return {"The error of " + labels.back() + " is at most " +
                result.findings.back().everywhere.at_most,
            captions, error_panels(result, labels)};
}

}  // namespace layerbound::report::plot
