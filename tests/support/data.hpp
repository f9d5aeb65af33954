// The tables in tests/data.
#pragma once

#include <fstream>
#include <map>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

namespace test {

using Row = std::map<std::string, std::string>;

/// The rows that have all the given values.
inline std::vector<Row> rows_of(const std::string& name, const Row& wanted) {
    std::ifstream file(std::string(LAYERBOUND_SOURCE_DIR) + "/tests/data/" + name);
    std::vector<std::string> columns;
    std::vector<Row> rows;
    for (std::string line; std::getline(file, line);) {
        std::istringstream cells(line);
        const bool is_header = columns.empty();
        Row row;
        for (std::string cell; std::getline(cells, cell, ',');) {
            if (is_header) {
                columns.push_back(cell);
            } else {
                row.emplace(columns.at(row.size()), cell);
            }
        }
        bool matches = !is_header;
        for (const auto& [column, value] : wanted) {
            matches = matches && row.at(column) == value;
        }
        if (matches) {
            rows.push_back(row);
        }
    }
    if (rows.empty()) {
        throw std::runtime_error("no such rows in " + name);
    }
    return rows;
}

}  // namespace test
