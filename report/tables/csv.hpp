// Rows of text as CSV.
#pragma once

#include <string>
#include <vector>

namespace layerbound::report {

using Row = std::vector<std::string>;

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

}  // namespace layerbound::report
