// Tecplot's text files: the records VARIABLES and ZONE, and the others that may stand between
// zones.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>
#include "data/cells.hpp"
#include "data/curve.hpp"
#include "data/tecplot_zone.hpp"

namespace layerbound::cli::data::tecplot {

/// The keyword of the record that this line starts, in lower case, or nothing.
inline std::string record_of(std::string_view line) {
    constexpr std::array with_value{"title", "variables", "filetype"};
    constexpr std::array others{"zone",         "text",           "geometry",
                                "customlabels", "datasetauxdata", "varauxdata"};
    line = trim_front(line);
    if (line.empty() || !is_letter(line[0])) {
        return "";
    }
    const std::string word = lower_case(take_word(line, " \t,=\n"));
    const bool has_value = trim_front(line).starts_with('=');
    const bool known =
        has_value ? std::ranges::count(with_value, word) > 0 : std::ranges::count(others, word) > 0;
    return known ? word : "";
}

inline bool starts_with_number(std::string_view line) {
    line = trim_front(line, " \t\f,\"");
    take_sign(line);
    return !line.empty() && (is_digit(line[0]) || line[0] == '.');
}

inline bool wrote(std::string_view text) {
    while (!text.empty() && !starts_with_number(text)) {
        const std::string_view line = take_line(text);
        const std::string record = record_of(line);
        if (record == "variables" ||
            (record == "zone" && line.find('=') != std::string_view::npos)) {
            return true;
        }
    }
    return false;
}

/// Removes a record's first line and those that continue it.
inline std::string_view take_record(std::string_view& text) {
    const char* start = text.data();
    std::ptrdiff_t open = 0;
    for (bool goes_on = true; goes_on;) {
        const std::string_view line = trim(take_line(text));
        open += std::ranges::count(line, '(') - std::ranges::count(line, ')');
        const std::string_view next = trim_front(first_content(text), " \t,");
        goes_on = !next.empty() && !starts_with_number(next) && record_of(next).empty() &&
                  (next.starts_with('"') || next.find('=') != std::string_view::npos || open > 0 ||
                   line.ends_with('=') ||
                   (line.ends_with(',') &&
                    !stands_for_number(next.substr(0, next.find_first_of(" \t,")))));
        if (goes_on) {
            text.remove_prefix(static_cast<std::size_t>(next.data() - text.data()));
        }
    }
    return {start, text.data()};
}

inline std::string_view take_up_to_record(std::string_view& text) {
    const char* start = text.data();
    while (!text.empty() && record_of(text).empty()) {
        take_line(text);
    }
    return {start, text.data()};
}

inline Cells variable_names(std::string_view record) {
    Cells names;
    record.remove_prefix(record.find('=') + 1);
    while (!(record = skip_gaps(record)).empty()) {
        const bool is_unit = !names.empty() && (record.starts_with('[') || record.starts_with('('));
        const std::string_view word = take_word(record, gaps);
        if (is_unit) {
            names.back() = {names.back().data(), word.data() + word.size()};
        } else {
            names.push_back(word);
        }
    }
    return names;
}

inline bool has_numbers(std::string_view text) {
    while (!text.empty() && !starts_with_number(text)) {
        take_line(text);
    }
    return !text.empty();
}

/// Rows that follow no ZONE line are a zone too, unless they are the points of a drawing.
inline std::vector<Curve> curves(const Source& source) {
    std::vector<Curve> found;
    auto names = std::make_shared<const Cells>();
    std::string_view text = source.text;
    take_up_to_record(text);
    while (!text.empty()) {
        const std::string keyword = record_of(text);
        const std::string_view record = take_record(text);
        const std::string_view body = take_up_to_record(text);
        if (keyword == "variables") {
            names = std::make_shared<const Cells>(variable_names(record));
        }
        if (keyword == "zone" || (keyword != "geometry" && has_numbers(body))) {
            const std::string_view head =
                keyword == "zone" ? trim_front(record) : body.substr(0, 0);
            found.push_back({Zone(source, head, body).title(),
                             [&source, head, body, names](const RowSink& sink) {
                                 Zone(source, head, body).send_rows(*names, sink);
                             }});
        }
    }
    return found;
}

}  // namespace layerbound::cli::data::tecplot
