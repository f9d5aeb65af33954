// Which columns hold x and u: those asked for, those with the problem's names, or the only two.
#pragma once

#include <algorithm>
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
#include "data/names.hpp"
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
/// has a name for x or u if any does. It may be a comment, and may have another separator, as numpy
/// writes it.
inline Cells find_header(const Heading& heading, const Cells& row, const Cells& x_names,
                         const Cells& u_names) {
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
            // Nor is a row of units, in which `C` or `V` may look like an unknown.
            const auto has = [&names](std::string_view name) {
                return !columns_named(names, name).empty();
            };
            const bool has_x =
                std::ranges::any_of(names, paraview::is_place) || std::ranges::any_of(x_names, has);
            const bool has_name = has_x || std::ranges::any_of(u_names, has);
            const bool plain = !is_comment(line) && separator == heading.separator;
            const int rank = (has_name ? 4 : 0) + (plain ? 2 : 0) + (has_x ? 1 : 0);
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
    Columns(const Heading& heading, const Cells& row, const Place& place, std::string_view choice,
            const Names& names)
        : x_name_(heading.x_name), variable_(names.variable) {
        Cells parts{"x", "u"};
        if (!choice.empty()) {
            split(choice, ',', parts);
            if (parts.size() != 2 || parts[0].empty() || parts[1].empty()) {
                throw InvalidInput("--columns takes two names or numbers, as in x,u or 1,3, not " +
                                   cite(choice));
            }
        }
        Cells u_names{parts[1], names.wanted()};
        u_names.insert(u_names.end(), names.unknowns.begin(), names.unknowns.end());
        header_ = find_header(heading, row, {parts[0], variable_}, u_names);
        for (const std::string_view name : header_) {
            quantities_.push_back(names.quantity_called(name));
        }
        width = std::max({width, filled_width(row), header_.size()});
        if (const auto found = columns_named(header_, paraview::validity); !found.empty()) {
            validity = found[0];
        }
        if (choice.empty()) {
            choose_unasked(heading, row, place, names);
            return;
        }
        x = find(parts[0], parts[0] == "x" || parts[0] == variable_, row, place);
        u = find(parts[1], false, row, place);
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

    /// The one that the header names there, or empty.
    [[nodiscard]] std::string quantity(std::size_t column) const {
        return column < quantities_.size() ? quantities_[column] : "";
    }

    /// The columns that are named for a quantity. Its own spelling beats any other.
    [[nodiscard]] std::vector<std::size_t> holding(const std::string& wanted) const {
        std::vector<std::size_t> exact;
        std::vector<std::size_t> loose;
        for (std::size_t k = 0; k < header_.size(); ++k) {
            if (quantities_[k] == wanted) {
                (header_[k] == wanted ? exact : loose).push_back(k);
            }
        }
        return exact.empty() ? loose : exact;
    }

    /// Those called as the variable is, or else x, or else by a program's name for it.
    [[nodiscard]] std::vector<std::size_t> x_columns() const {
        std::vector<std::size_t> found;
        for (const std::string_view name :
             {std::string_view(variable_), std::string_view("x"), paraview::x_names[0],
              paraview::x_names[1], fluent::x_names[0], fluent::x_names[1], x_name_}) {
            if (found.empty() && !name.empty()) {
                found = others_named(name);
            }
        }
        return with_rival(found, variable_, "x");
    }

private:
    /// Leaves out the quantities, since an unknown may be called x.
    [[nodiscard]] std::vector<std::size_t> others_named(std::string_view name) const {
        std::vector<std::size_t> found = columns_named(header_, name);
        std::erase_if(found, [this](std::size_t k) { return !quantities_[k].empty(); });
        return found;
    }

    /// A name in another letter case, such as t for T, does not beat a column that is plainly
    /// called x or u. Both are returned, so that neither is chosen.
    [[nodiscard]] std::vector<std::size_t> with_rival(std::vector<std::size_t> found,
                                                      std::string_view name,
                                                      std::string_view usual) const {
        if (found.size() == 1 && without_unit(header_[found[0]]) != name &&
            lower_case(without_unit(header_[found[0]])) == lower_case(name)) {
            for (const std::size_t k : others_named(usual)) {
                if (k != found[0] && without_unit(header_[k]) == usual) {
                    found.push_back(k);
                }
            }
        }
        return found;
    }

    /// Those named for what is wanted. Else one called u stands for the first unknown.
    [[nodiscard]] std::vector<std::size_t> u_columns(const Names& names) const {
        std::vector<std::size_t> own = holding(names.wanted());
        if (names.wanted() != names.unknowns[0]) {
            return own;
        }
        return own.empty() ? others_named("u") : with_rival(own, names.wanted(), "u");
    }

    [[nodiscard]] std::string listing() const {
        std::string names;
        for (const std::string_view name : header_) {
            names.append(names.empty() ? "" : ", ").append(name);
        }
        return header_.empty() ? "no header with one name for each column was found"
                               : "the header has " + printable(names, 200);
    }

    [[nodiscard]] std::size_t find(std::string_view part, bool means_x, const Cells& row,
                                   const Place& place) const {
        if (std::ranges::all_of(part, is_digit)) {
            const std::size_t number = read_count(part).value_or(0);
            if (number == 0 || number > row.size()) {
                place.reject("there is no column " + printable(part) + "; they count from 1 to " +
                             std::to_string(row.size()));
            }
            return number - 1;
        }
        std::vector<std::size_t> found = columns_named(header_, part);
        if (found.empty() && means_x) {
            found = x_columns();
        }
        if (found.size() != 1) {
            throw InvalidInput((found.empty() ? "no column is called " : "several columns match ") +
                               cite(part) + ": " + listing() +
                               "; columns can also be chosen by number, as in --columns 1,2");
        }
        return found[0];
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

    void choose_unasked(const Heading& heading, const Cells& row, const Place& place,
                        const Names& names) {
        const std::vector<std::size_t> xs = x_columns();
        for (const std::vector<std::size_t>& values : {u_columns(names), value_columns(heading)}) {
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
        if (xs == std::vector{u} && (second == x_name_ || !quantity(x).empty())) {
            std::swap(x, u);
        } else if (xs == std::vector{u} || !quantity(x).empty() ||
                   others_named("u") == std::vector{x} ||
                   (xs.empty() && paraview::is_place(second))) {
            place.reject(listing() + ", so " + variable_ +
                         " may not come first; say which is which with --columns X,U");
        }
    }

    std::string_view x_name_;
    std::string variable_;
    Cells header_;
    std::vector<std::string> quantities_;  // for each name in the header
};

}  // namespace layerbound::cli::data
