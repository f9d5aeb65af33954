// Reads x and u from another code's output, as docs/data-format.md describes it. From the first row
// on, every line is a row, a comment or an error: none is passed over.
#pragma once

#include <cstddef>
#include <cstdlib>
#include <layerbound/errors.hpp>
#include <layerbound/text/decode.hpp>
#include <layerbound/text/syntax_error.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include "data/cells.hpp"
#include "data/columns.hpp"
#include "data/layout.hpp"
#include "data/number.hpp"
#include "data/table.hpp"

namespace layerbound::cli {
namespace data {

inline constexpr std::size_t most_bytes = 1'000'000'000;
inline constexpr std::size_t most_line_bytes = 100'000;
inline constexpr std::size_t most_digits = 2'000;
inline constexpr int largest_exponent = 5'000;

class Reader {
public:
    explicit Reader(std::string_view bytes)
        : source_{detail::text::decode(bytes, "the data", most_bytes)} {}

    DataTable read(std::string_view choice) {
        check_line_lengths();
        const Layout layout(source_.text);
        separator_ = layout.separator;
        std::optional<Columns> columns;
        DataTable table;
        std::size_t number = at(layout.rows).line();
        for (std::string_view rest = layout.rows; !rest.empty(); ++number) {
            const std::string_view line = take_line(rest);
            if (!has_content(line)) {
                continue;
            }
            split(line, separator_, cells_);
            if (!columns) {
                columns.emplace(layout, cells_, at(line), choice);
                table.x_column_ = columns->label(columns->x);
                table.u_column_ = columns->label(columns->u);
            }
            check_width(line, *columns);
            const Number x = read_cell(cells_[columns->x], "x");
            table.add(x, read_cell(cells_[columns->u], "u"), number);
        }
        if (comma_ && !comma_is_decimal_ && separator_ != ';') {
            at(*comma_).reject("the comma in " + cite(*comma_) +
                               " may mark decimals or thousands; write decimals with a point, and "
                               "thousands with no mark");
        }
        table.sort();
        if (table.size() < 2) {
            at(layout.rows).reject("the data has only this point, and two are needed");
        }
        return table;
    }

private:
    static constexpr const char* if_no_row = "; if this line is not data, start it with #";

    [[nodiscard]] Place at(std::string_view part) const { return {&source_, part}; }

    void check_line_lengths() const {
        for (std::string_view rest = source_.text; !rest.empty();) {
            if (const std::string_view line = take_line(rest); line.size() > most_line_bytes) {
                at(line).reject("this line is past the limit of " +
                                std::to_string(most_line_bytes) +
                                " bytes; write one point on each line");
            }
        }
    }

    /// A cell too many or too few shifts the others, so the chosen ones can't be trusted.
    void check_width(std::string_view line, const Columns& columns) const {
        const std::size_t filled = filled_width(cells_);
        if (cells_.size() < columns.width) {
            at(line.substr(line.size()))
                .reject("a cell is missing or empty: this row has " + std::to_string(filled) +
                        " of " + std::to_string(columns.width) + if_no_row);
        }
        if (filled > columns.width) {
            at(cells_[columns.width])
                .reject("this row has " + std::to_string(filled) + " cells, but the first has " +
                        std::to_string(columns.width) +
                        (separator_ == ',' ? "; decimal commas need `;` between cells" : "") +
                        if_no_row);
        }
        for (const std::size_t k : columns.unused) {
            if (!cells_[k].empty()) {
                at(cells_[k]).reject(columns.label(k) + " has " + cite(cells_[k]) +
                                     " here, but an empty cell in the first row; choose two "
                                     "columns with --columns X,U");
            }
        }
    }

    Number read_cell(std::string_view cell, const std::string& role) {
        if (cell.empty()) {
            at(cell).reject("the cell for " + role + " is empty; fill it, or remove the row");
        }
        const std::optional<Number> number = Number::read(cell);
        if (!number) {
            const bool undecoded = cell.find(detail::text::unreadable_utf8) != std::string::npos;
            at(cell).reject(role + " is " + cite(cell) + ", which is not a finite number" +
                            (undecoded ? "; save the file as UTF-8" : if_no_row));
        }
        if (number->whole.size() + number->fraction.size() > most_digits ||
            std::abs(number->exponent.value_or(0)) > largest_exponent) {
            at(cell).reject(cite(cell) + " is past the limit of " + std::to_string(most_digits) +
                            " digits and an exponent of " + std::to_string(largest_exponent));
        }
        if (number->mark != 0) {
            const bool comma = number->mark == ',';
            if (const auto& other = comma ? point_ : comma_) {
                at(cell).reject(cite(cell) + " has another decimal mark than " + cite(*other) +
                                " on line " + std::to_string(at(*other).line()) +
                                "; use one mark, and none for thousands");
            }
            auto& first = comma ? comma_ : point_;
            first = first.value_or(cell);
            comma_is_decimal_ = comma_is_decimal_ || !number->may_be_grouped();
        }
        return *number;
    }

    detail::text::Source source_;
    char separator_ = ' ';
    Cells cells_;
    std::optional<std::string_view> point_;  // the first number with each mark
    std::optional<std::string_view> comma_;
    bool comma_is_decimal_ = false;
};

}  // namespace data

/// `columns` is "X,U", each a name or a number from 1, or empty. Throws InvalidInput.
inline DataTable read_data(std::string_view bytes, std::string_view columns = {}) {
    return data::Reader(bytes).read(columns);
}

}  // namespace layerbound::cli
