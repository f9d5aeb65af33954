// The problem, in the lines above a picture or a LaTeX table.
#pragma once

#include <layerbound/runtime/problem.hpp>
#include <string>
#include <vector>

namespace layerbound::report::plot {

inline std::vector<std::string> caption(const runtime::Description& description) {
    std::string equation;
    std::string conditions;
    const auto add = [](std::string& line, const std::string& text) {
        line.append(line.empty() ? "" : ",  ").append(text);
    };
    for (const auto& [label, text] : description) {
        if (label == "equation") {
            add(equation, text);
        } else if (label == "left" || label == "right") {
            add(conditions, text.substr(text.find(", ") + 2));  // after the kind of condition
        } else if (label == "condition" || label == "where") {
            add(conditions, text);
        } else if (label != "interval" && label != "variable" && label != "unknowns" &&
                   label != "guess") {
            add(equation, std::string(label).append(" = ").append(text));
        }
    }
    return {equation, conditions};
}

}  // namespace layerbound::report::plot
