// Rows of text, laid out for a reader, as CSV or as JSON.
#pragma once

#include <algorithm>
#include <cstddef>
#include <fmt/format.h>
#include <layerbound/runtime/solution.hpp>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>
#include "commands.hpp"
#include "io/csv.hpp"

namespace layerbound::cli {

using runtime::Description;
using Json = nlohmann::ordered_json;

/// An empty cell is shown as a dash.
inline std::string aligned(const std::vector<Row>& rows) {
    constexpr std::size_t widest = 64;  // one long cell should not push all others off the screen
    std::vector<std::size_t> widths(rows.front().size(), 1);
    for (const Row& row : rows) {
        for (std::size_t k = 0; k < row.size(); ++k) {
            widths[k] = std::max(widths[k], row[k].size() <= widest ? row[k].size() : 1);
        }
    }
    widths.back() = 1;
    std::string text;
    for (const Row& row : rows) {
        for (std::size_t k = 0; k < row.size(); ++k) {
            text += fmt::format("  {:<{}}", row[k].empty() ? "-" : row[k], widths[k]);
        }
        text += '\n';
    }
    return text;
}

inline std::string section(const std::string& heading, const Description& lines) {
    std::string text = heading + '\n';
    for (const auto& [label, line] : lines) {
        text += fmt::format("  {:<10} {}\n", label, line);
    }
    return text + '\n';
}

inline Json text_or_null(const std::string& text) {
    return text.empty() ? Json() : Json(text);
}

inline Json as_json(const Description& description) {
    const bool is_general = description.front().first == "variable";
    Json object = Json::object();
    for (const auto& [label, line] : description) {
        if (label == "where") {
            object[label].push_back(line);
        } else if (is_general &&
                   (label == "equation" || label == "condition" || label == "guess")) {
            object[label == "guess" ? "guesses" : label + 's'].push_back(line);
        } else {
            object[label] = line;
        }
    }
    return object;
}

/// The paper's form has its keys whichever engine took it.
inline Json problem_json(const runtime::Solution& solution) {
    Json object = as_json(solution.summary().description);
    object.update(as_json(solution.problem().description()));
    return object;
}

inline std::string printed(const Json& object) {
    return object.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

inline const char* status_text(const Results& results) {
    return results.shortfall ? "tolerance_not_met" : "ok";
}

}  // namespace layerbound::cli
