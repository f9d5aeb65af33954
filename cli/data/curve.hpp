// One run of rows in a data file. Fluent calls it a curve, Tecplot a zone and OpenFOAM a list.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <layerbound/errors.hpp>
#include <layerbound/runtime/text.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>
#include "data/cells.hpp"
#include "data/layout.hpp"

namespace layerbound::cli::data {

using runtime::cite;
using runtime::Place;
using runtime::printable;
using runtime::Source;

/// What a file says about its columns.
struct Heading {
    std::string_view above{};  // titles and comments, among which a header may be
    char separator = ' ';
    Cells names{};                // where the format has a place for them
    std::string_view x_name{};    // what the format calls x
    std::size_t coordinates = 0;  // how many columns come before the values, if that is stated
};

struct Row {
    const Heading& heading;
    std::string_view text;  // where an error about the whole row points
    const Cells& cells;
};

using RowSink = std::function<void(const Row&)>;

struct Curve {
    std::string_view name;  // or empty
    /// Faults in the rows show only here, so only if the curve is chosen.
    std::function<void(const RowSink&)> send_rows;
};

/// The rows of a table with one on each line, below any titles.
inline void send_lines(const Layout& layout, Heading heading, const RowSink& sink) {
    heading.above = layout.above;
    heading.separator = layout.separator;
    Cells cells;
    for (std::string_view rest = layout.rows; !rest.empty();) {
        if (const std::string_view line = take_line(rest); has_content(line)) {
            split(line, layout.separator, cells);
            sink({heading, line, cells});
        }
    }
}

/// Such as "2 (axis)".
inline std::string curve_label(const std::vector<Curve>& curves, std::size_t k) {
    return std::to_string(k + 1) +
           (curves[k].name.empty() ? "" : " (" + printable(curves[k].name) + ')');
}

/// Of a long series of time steps, the first few and the last.
inline std::string curve_listing(const std::vector<Curve>& curves) {
    constexpr std::size_t most_listed = 12;
    if (curves.size() == 1 && curves[0].name.empty()) {
        return "the file has one curve, with no name";
    }
    std::string text = "the file has " + std::to_string(curves.size()) +
                       (curves.size() == 1 ? " curve: " : " curves: ");
    for (std::size_t k = 0; k + 1 < curves.size() && k < most_listed; ++k) {
        text += k + 1 < most_listed ? curve_label(curves, k) + ", " : "..., ";
    }
    return text + curve_label(curves, curves.size() - 1);
}

/// The curves with this name, or else with it in another case.
inline std::vector<std::size_t> curves_named(const std::vector<Curve>& curves,
                                             std::string_view name) {
    std::vector<std::size_t> exact;
    std::vector<std::size_t> loose;
    const std::string wanted = lower_case(name);
    for (std::size_t k = 0; k < curves.size(); ++k) {
        if (lower_case(curves[k].name) == wanted) {
            (curves[k].name == name ? exact : loose).push_back(k);
        }
    }
    return exact.empty() ? loose : exact;
}

/// `choice` is a name, a number from 1, `#` and a number, or empty.
inline std::size_t choose_curve(const std::vector<Curve>& curves, std::string_view choice) {
    if (curves.empty()) {
        throw InvalidInput("the data has a header, but no rows of numbers");
    }
    if (choice.empty()) {
        if (curves.size() > 1) {
            throw InvalidInput(curve_listing(curves) +
                               "; choose one with --curve, by name or number");
        }
        return 0;
    }
    const bool marked = choice.starts_with('#');
    const std::size_t number = read_count(choice.substr(marked ? 1 : 0)).value_or(0);
    const bool is_number = number >= 1 && number <= curves.size();
    if (marked && is_number) {
        return number - 1;
    }
    std::vector<std::size_t> found = curves_named(curves, choice);
    if (is_number && std::ranges::count(found, number - 1) == 0) {
        found.push_back(number - 1);
    }
    if (found.empty()) {
        throw InvalidInput("there is no curve " + cite(choice) + "; " + curve_listing(curves));
    }
    if (found.size() > 1) {
        throw InvalidInput("several curves match " + cite(choice) + "; " + curve_listing(curves) +
                           "; choose one by number, as in --curve '#" +
                           std::to_string(found[0] + 1) + '\'');
    }
    return found[0];
}

}  // namespace layerbound::cli::data
