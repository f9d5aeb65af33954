// Another code's output, as `check` takes it.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace layerbound::runtime {

/// Decimals without zeros in front, such as 0, 1e0 or -1.25e-3.
struct DataRow {
    std::string_view x;
    std::string_view u;
    std::size_t line;
    int x_unit_exponent;  // the last printed digit of x counts units of 10 to this power
};

/// Two rows or more, with x strictly increasing. `row` keeps alive what its results point into.
struct DecimalData {
    std::size_t size;
    std::function<DataRow(std::size_t)> row;
    std::string counted = "line";  // what a message calls `DataRow::line`
};

/// Each number means its binary value. x rises or falls strictly.
struct BinaryData {
    std::vector<double> x;
    std::vector<double> u;
    std::vector<double> slopes{};  // if given, cubics join the points in place of straight lines
};

struct Data {
    std::string name;  // for messages
    std::variant<DecimalData, BinaryData> rows;
};

}  // namespace layerbound::runtime
