// COMSOL's text export: lines such as `% Dimension: 2`, and then the names of the columns, which
// have spaces in them: `% x    y    T (K) @ t=0.5`.
#pragma once

#include <string_view>
#include "data/cells.hpp"
#include "data/curve.hpp"

namespace layerbound::cli::data::comsol {

/// Two blanks end a name. A long one leaves only one, so there a name goes on with a unit, `@`, or
/// the parameters after that.
inline Cells names_in(std::string_view line, bool at_single_blanks) {
    Cells names;
    bool in_parameters = false;
    for (line = trim_front(line, " \t%"); !line.empty(); line = trim_front(line)) {
        const std::string_view word = take_word(line, blanks);
        const bool near =
            !names.empty() && word.data() == names.back().data() + names.back().size() + 1;
        in_parameters =
            word == "@" ||
            (in_parameters && (word.find('=') != std::string_view::npos || word.ends_with(':')));
        if (near && (!at_single_blanks || in_parameters || word.starts_with('('))) {
            names.back() = {names.back().data(), word.data() + word.size()};
        } else {
            names.push_back(word);
        }
    }
    return names;
}

/// Says nothing about a file without such a header.
inline Heading heading(const Source& source) {
    Heading result;
    std::string_view last;
    std::string_view row;
    for (std::string_view rest = source.text; !rest.empty() && row.empty();) {
        const std::string_view line = trim(take_line(rest));
        if (line.starts_with("% Dimension")) {
            result.coordinates =
                read_count(trim(line.substr(line.find_last_of(":,; \t") + 1))).value_or(0);
        } else if (result.coordinates > 0 && (line == "% Coordinates" || line == "% Grid")) {
            Place{&source, line}.reject(
                "COMSOL's sectionwise and grid formats are not read; export as Spreadsheet");
        }
        if (!line.empty()) {
            (has_content(line) ? row : last) = line;
        }
    }
    Cells cells;
    split(row, ' ', cells);
    if (result.coordinates > 0 && last.starts_with('%')) {
        for (const bool at_single_blanks : {false, true}) {
            const Cells names = names_in(last, at_single_blanks);
            if (result.names.empty() && names.size() == cells.size() && names.size() > 1 &&
                !names[0].ends_with(':')) {
                result.names = names;
            }
        }
    }
    return result;
}

}  // namespace layerbound::cli::data::comsol
