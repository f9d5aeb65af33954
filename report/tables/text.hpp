// Rows of text, laid out for a reader.
#pragma once

#include <algorithm>
#include <cstddef>
#include <fmt/format.h>
#include <layerbound/runtime/problem.hpp>
#include <string>
#include <vector>
#include "tables/csv.hpp"

namespace layerbound::report {

using runtime::Description;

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

}  // namespace layerbound::report
