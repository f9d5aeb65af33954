// Rows of text, laid out for a reader, as CSV or as JSON.
#pragma once

#include <algorithm>
#include <cstddef>
#include <fmt/format.h>
#include <layerbound/runtime/problem.hpp>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>
#include "commands.hpp"

namespace layerbound::cli {

using runtime::Description;
using Json = nlohmann::ordered_json;
using Row = std::vector<std::string>;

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

/// The user's text as one cell, which a spreadsheet will not take for a formula.
inline std::string csv_text(const std::string& text) {
    std::string cell = text.find_first_of("=+-@ ") == 0 ? "\"'" : "\"";
    for (const char symbol : text) {
        cell.append(symbol == '"' ? 2 : 1, symbol);
    }
    return cell + '"';
}

inline std::string as_csv(const std::vector<Row>& rows) {
    std::string text;
    for (const Row& row : rows) {
        for (const std::string& cell : row) {
            text.append(cell).push_back(&cell == &row.back() ? '\n' : ',');
        }
    }
    return text;
}

inline Json text_or_null(const std::string& text) {
    return text.empty() ? Json() : Json(text);
}

inline Json as_json(const Description& description) {
    Json object = Json::object();
    for (const auto& [label, line] : description) {
        if (label == "where") {
            object[label].push_back(line);
        } else {
            object[label] = line;
        }
    }
    return object;
}

inline std::string printed(const Json& object) {
    return object.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

inline const char* status_text(const Results& results) {
    return results.shortfall ? "tolerance_not_met" : "ok";
}

}  // namespace layerbound::cli
