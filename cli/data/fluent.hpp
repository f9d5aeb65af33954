// Fluent's XY plots: (title "..."), (labels "x" "u"), and then for each curve ((xy/key/label
// "name"), a row on each line, and a closing parenthesis.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string_view>
#include <vector>
#include "data/cells.hpp"
#include "data/curve.hpp"

namespace layerbound::cli::data::fluent {

/// In its exports as a table, and for Tecplot.
inline constexpr std::array<std::string_view, 2> x_names{"x-coordinate", "CoordinateX"};

inline bool starts_entry(std::string_view text) {
    text = trim_front(text);
    return text.starts_with("(title ") || text.starts_with("(labels ") ||
           (text.starts_with('(') && trim_front(text, "( ").starts_with("xy/"));
}

inline bool wrote(std::string_view text) {
    return starts_entry(first_content(text));
}

/// Removes an entry such as (labels "a" "b"), and returns its words.
inline Cells take_entry(std::string_view& text) {
    Cells words;
    std::string_view line = trim_front(text.substr(0, text.find('\n')), "( \t");
    while (!line.empty() && !line.starts_with(')')) {
        words.push_back(take_word(line, " \t)"));
        line = trim_front(line);
    }
    text.remove_prefix(static_cast<std::size_t>(line.data() - text.data()) +
                       (line.empty() ? 0 : 1));
    return words;
}

/// Removes the lines up to the next entry, or up to and with the closing parenthesis.
inline std::string_view take_rows(std::string_view& text) {
    const char* start = text.data();
    while (!text.empty() && !starts_entry(text)) {
        const std::string_view line = trim(take_line(text));
        if (line.ends_with(')') && line.find_first_of("(#") == std::string_view::npos) {
            return {start, &line.back()};
        }
    }
    return {start, text.data()};
}

inline std::vector<Curve> curves(std::string_view text) {
    std::vector<Curve> found;
    Heading heading{.x_name = "Position"};
    std::string_view name;
    while (!text.empty()) {
        if (starts_entry(text)) {
            const Cells words = take_entry(text);
            if (words.size() == 3 && words[0] == "labels") {
                heading.names = {words[1], words[2]};
            } else if (words.size() == 2 && words[0] == "xy/key/label") {
                name = words[1];
            }
            continue;
        }
        // A curve with no rows keeps its place, so that the others keep their numbers.
        const std::string_view rows = take_rows(text);
        const bool closed = rows.data() + rows.size() != text.data();
        if (!first_content(rows).empty() || (closed && !name.empty())) {
            found.push_back({name, [rows, heading](const RowSink& sink) {
                                 send_lines(Layout(rows), heading, sink);
                             }});
            name = {};
        }
    }
    return found;
}

}  // namespace layerbound::cli::data::fluent
