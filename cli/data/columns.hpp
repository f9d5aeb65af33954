// Which columns hold x and u: those asked for, those that the header calls so, or the only two.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <layerbound/errors.hpp>
#include <layerbound/runtime/text.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>
#include "data/cells.hpp"
#include "data/curve.hpp"
#include "data/fluent.hpp"
#include "data/paraview.hpp"

namespace layerbound::cli::data {

/// The columns with this name, or else with it in another case or before a unit, as in `X [m]`.
inline std::vector<std::size_t> columns_named(const Cells& header, std::string_view name) {
    std::vector<std::size_t> exact;
    std::vector<std::size_t> loose;
    const std::string wanted = lower_case(name);
    for (std::size_t k = 0; k < header.size(); ++k) {
        const std::string own = lower_case(header[k]);
        if (header[k] == name) {
            exact.push_back(k);
        } else if (own == wanted ||
                   trim(std::string_view(own).substr(0, own.find_first_of("(["))) == wanted) {
            loose.push_back(k);
        }
    }
    return exact.empty() ? loose : exact;
}

/// Between spaces, a unit such as `[m]` belongs to the name before it.
inline Cells header_cells(std::string_view line, char separator) {
    Cells cells;
    split(is_comment(line) ? trim_front(line, " \t#%!/") : line, separator, cells);
    Cells names;
    for (const std::string_view cell : cells) {
        if (separator == ' ' && !names.empty() &&
            (cell.starts_with('[') || cell.starts_with('('))) {
            names.back() = {names.back().data(), cell.data() + cell.size()};
        } else {
            names.push_back(cell);
        }
    }
    return names;
}

/// The format's own names, or else the nearest line above the rows that is as wide as they are, and
/// has a wanted name if any does. It may be a comment, and may have another separator, as numpy
/// writes it.
inline Cells find_header(const Heading& heading, const Cells& row,
                         const std::array<std::string_view, 2>& wanted) {
    if (heading.names.size() == filled_width(row)) {
        return heading.names;
    }
    Cells best;
    int best_rank = 0;
    for (std::string_view rest = heading.above; !rest.empty();) {
        const std::string_view line = take_line(rest);
        for (const char separator : {heading.separator, ',', ' '}) {
            const Cells names = header_cells(line, separator);
            const std::size_t width = filled_width(names);
            if (width < std::max<std::size_t>(2, filled_width(row)) || width > row.size()) {
                continue;
            }
            // A comment or a title that merely has the right number of words is no header.
            const bool has_name = std::ranges::any_of(names, paraview::is_place) ||
                                  std::ranges::any_of(wanted, [&](std::string_view name) {
                                      return !columns_named(names, name).empty();
                                  });
            const bool plain = !is_comment(line) && separator == heading.separator;
            const int rank = (has_name ? 2 : 0) + (plain ? 1 : 0);
            if (rank >= best_rank) {
                best = names;
                best_rank = rank;
            }
            break;
        }
    }
    best.resize(filled_width(best));
    return best;
}

class Columns {
public:
    std::size_t x = 0;  // from 0
    std::size_t u = 1;
    std::size_t width = 2;                // of every row, but for empty cells at its end
    std::vector<std::size_t> unused;      // taken to be empty throughout
    std::optional<std::size_t> validity;  // 0 in a row that has no value

    /// `row` is the first row, at `place`; `choice` is "X,U" or empty.
    Columns(const Heading& heading, const Cells& row, const Place& place, std::string_view choice)
        : x_name_(heading.x_name) {
        Cells parts{"x", "u"};
        if (!choice.empty()) {
            split(choice, ',', parts);
            if (parts.size() != 2 || parts[0].empty() || parts[1].empty()) {
                throw InvalidInput("--columns takes two names or numbers, as in x,u or 1,3, not " +
                                   cite(choice));
            }
        }
        header_ = find_header(heading, row, {parts[0], parts[1]});
        width = std::max({width, filled_width(row), header_.size()});
        if (const auto found = columns_named(header_, paraview::validity); !found.empty()) {
            validity = found[0];
        }
        if (choice.empty()) {
            choose_unasked(heading, row, place);
            return;
        }
        x = find(parts[0], row, place);
        u = find(parts[1], row, place);
        width = std::max({width, x + 1, u + 1});
        if (x == u) {
            throw InvalidInput("--columns " + cite(choice) + " names the same column twice");
        }
    }

    /// Such as "column 2 (u)".
    [[nodiscard]] std::string label(std::size_t column) const {
        const bool named = column < header_.size() && !header_[column].empty();
        return "column " + std::to_string(column + 1) +
               (named ? " (" + printable(header_[column]) + ')' : "");
    }

private:
    [[nodiscard]] std::string listing() const {
        std::string names;
        for (const std::string_view name : header_) {
            names.append(names.empty() ? "" : ", ").append(name);
        }
        return header_.empty() ? "no header with one name for each column was found"
                               : "the header has " + printable(names, 200);
    }

    [[nodiscard]] std::size_t find(std::string_view part, const Cells& row,
                                   const Place& place) const {
        if (std::ranges::all_of(part, is_digit)) {
            const std::size_t number = read_count(part).value_or(0);
            if (number == 0 || number > row.size()) {
                place.reject("there is no column " + printable(part) + "; they count from 1 to " +
                             std::to_string(row.size()));
            }
            return number - 1;
        }
        const std::vector<std::size_t> found =
            part == "x" ? x_columns() : columns_named(header_, part);
        if (found.size() != 1) {
            throw InvalidInput((found.empty() ? "no column is called " : "several columns match ") +
                               cite(part) + ": " + listing() +
                               "; columns can also be chosen by number, as in --columns 1,2");
        }
        return found[0];
    }

    /// Those called x, or else by a program's name for it.
    [[nodiscard]] std::vector<std::size_t> x_columns() const {
        std::vector<std::size_t> found = columns_named(header_, "x");
        for (const std::string_view name : {paraview::x_names[0], paraview::x_names[1],
                                            fluent::x_names[0], fluent::x_names[1], x_name_}) {
            if (found.empty() && !name.empty()) {
                found = columns_named(header_, name);
            }
        }
        return found;
    }

    /// The columns that the program is known to have written for values, not for places.
    [[nodiscard]] std::vector<std::size_t> value_columns(const Heading& heading) const {
        const bool is_paraview = std::ranges::any_of(header_, paraview::is_coordinate);
        std::vector<std::size_t> found;
        for (std::size_t k = 0; k < header_.size(); ++k) {
            if (is_paraview ? !paraview::is_added(header_[k])
                            : heading.coordinates > 1 && k >= heading.coordinates) {
                found.push_back(k);
            }
        }
        return found;
    }

    void choose_unasked(const Heading& heading, const Cells& row, const Place& place) {
        const std::vector<std::size_t> xs = x_columns();
        const std::vector<std::size_t> us = columns_named(header_, "u");
        for (const std::vector<std::size_t>& values : {us, value_columns(heading)}) {
            if (xs.size() == 1 && values.size() == 1 && xs != values) {
                x = xs[0];
                u = values[0];
                return;
            }
        }
        std::vector<std::size_t> filled;
        for (std::size_t k = 0; k < std::min(width, row.size()); ++k) {
            const bool empty = row[k].empty() && (k >= header_.size() || header_[k].empty());
            (empty ? unused : filled).push_back(k);
        }
        if (filled.size() > 2) {
            place.reject("there are " + std::to_string(filled.size()) + " columns, and " +
                         listing() + "; choose two with --columns X,U, by name or number");
        }
        if (filled.size() < 2) {
            unused.clear();  // reading the row reports the empty cell
            return;
        }
        x = filled[0];
        u = filled[1];
        const std::string_view second = u < header_.size() ? header_[u] : "";
        if (xs == std::vector{u} && second == x_name_) {
            std::swap(x, u);
        } else if (xs == std::vector{u} || us == std::vector{x} ||
                   (xs.empty() && paraview::is_place(second))) {
            place.reject(listing() + ", so x may not come first; say which is which with " +
                         "--columns X,U");
        }
    }

    std::string_view x_name_;
    Cells header_;
};

}  // namespace layerbound::cli::data
