// The problem, in the lines above a picture or a LaTeX table.
#pragma once

#include <layerbound/runtime/problem.hpp>
#include <string>
#include <vector>

namespace layerbound::cli::plot {

inline std::vector<std::string> caption(const runtime::Description& description) {
    std::string equation;
    std::string conditions;
    for (const auto& [label, text] : description) {
        if (label == "equation") {
            equation = text;
        } else if (label == "left" || label == "right" || label == "where") {
            const std::size_t start = label == "where" ? 0 : text.find(", ") + 2;
            conditions += (conditions.empty() ? "" : ",  ") + text.substr(start);
        } else if (label != "interval") {
            equation.append(",  ").append(label).append(" = ").append(text);
        }
    }
    return {equation, conditions};
}

}  // namespace layerbound::cli::plot
