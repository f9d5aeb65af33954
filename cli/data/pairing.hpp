// Which quantity the chosen column is compared with. A name in the file is never overruled in
// silence.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/errors.hpp>
#include <string>
#include <string_view>
#include <vector>
#include "data/columns.hpp"
#include "data/names.hpp"

namespace layerbound::cli::data {

struct Pairing {
    std::string quantity;
    std::string note{};  // if the file calls the column by the name of another
};

/// `is_asked` says that --columns chose them. A curve's name counts if its column's says nothing.
inline Pairing pair_column(const Columns& columns, bool is_asked, std::string_view curve,
                           const Names& names) {
    const std::vector<std::size_t> xs = columns.x_columns();
    if (!columns.quantity(columns.x).empty() && !xs.empty()) {
        throw InvalidInput(names.variable + " is taken from " + columns.label(columns.x) +
                           ", but the header has it in " + columns.label(xs[0]) +
                           "; put that first in --columns X,U, or correct the header");
    }
    const std::string own = columns.quantity(columns.u);
    const std::string named = own.empty() ? names.quantity_called(curve) : own;
    if (named.empty() || named == names.wanted()) {
        return {names.wanted()};
    }
    const std::string says = (own.empty() ? "curve " + cite(curve) : columns.label(columns.u)) +
                             " is named for " + cite(named);
    if (names.shown.empty()) {
        // `T/K` may be T in kelvins, and a line that names no variable may be a title.
        const bool is_formula = named.find_first_of("+-*/^( ") != std::string::npos;
        if (is_formula || (xs.empty() && !is_asked)) {
            throw InvalidInput(says + ", but the first unknown is " + cite(names.wanted()) +
                               "; say which the data are with --show");
        }
        return {named};
    }
    const std::string conflict = says + ", but --show asks for " + cite(names.shown);
    const auto flag = [&columns](std::size_t u) {
        return "--columns " + std::to_string(columns.x + 1) + ',' + std::to_string(u + 1);
    };
    if (const std::vector<std::size_t> right = columns.holding(names.shown); !right.empty()) {
        throw InvalidInput(conflict + ", which is " + columns.label(right[0]) + "; give " +
                           flag(right[0]) + ", or change --show");
    }
    if (!is_asked) {
        throw InvalidInput(conflict + "; change --show, or give " + flag(columns.u) +
                           " to compare them all the same");
    }
    return {names.shown, says + ", and is compared with " + cite(names.shown) + " as --show asks"};
}

}  // namespace layerbound::cli::data
