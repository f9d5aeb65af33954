// Reads x and u from another code's output, as docs/data-format.md describes it. From the first row
// on, every line is a row, a comment or an error: none is passed over.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <layerbound/errors.hpp>
#include <layerbound/runtime/text.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>
#include "data/cells.hpp"
#include "data/columns.hpp"
#include "data/comsol.hpp"
#include "data/curve.hpp"
#include "data/fluent.hpp"
#include "data/names.hpp"
#include "data/number.hpp"
#include "data/openfoam.hpp"
#include "data/pairing.hpp"
#include "data/table.hpp"
#include "data/tecplot.hpp"

namespace layerbound::cli {
namespace data {

inline constexpr std::size_t most_bytes = 1'000'000'000;
inline constexpr std::size_t most_line_bytes = 100'000;
inline constexpr std::size_t most_digits = 2'000;
inline constexpr int largest_exponent = 5'000;

class Reader {
public:
    explicit Reader(std::string_view bytes)
        : source_{runtime::decode(bytes, "the data", most_bytes)} {}

    DataTable read(std::string_view column_choice, std::string_view curve_choice,
                   const Names& names) {
        const std::vector<Curve> curves = find_curves();
        const std::size_t chosen = choose_curve(curves, curve_choice);
        DataTable table;
        if (curves.size() > 1 || !curves[0].name.empty()) {
            table.curve_ = curve_label(curves, chosen);
        }
        std::optional<Columns> columns;
        std::string_view first_row;
        curves[chosen].send_rows([&](const Row& row) {
            if (!columns) {
                first_row = row.text;
                separator_ = row.heading.separator;
                columns.emplace(row.heading, row.cells, at(row.text), column_choice, names);
                const Pairing pairing =
                    pair_column(*columns, !column_choice.empty(), curves[chosen].name, names);
                table.quantity_ = pairing.quantity;
                table.note_ = pairing.note;
                table.x_column_ = columns->label(columns->x);
                table.u_column_ = columns->label(columns->u);
            }
            check_width(row, *columns);
            if (columns->validity && paraview::is_invalid(row.cells[*columns->validity])) {
                at(row.cells[*columns->validity])
                    .reject(columns->label(*columns->validity) +
                            " is 0, so this point is outside the mesh and has no value; remove the "
                            "row");
            }
            const Number x = read_cell(row.cells[columns->x], names.variable);
            table.add(x, read_cell(row.cells[columns->u], table.quantity_),
                      line_of(row.cells[columns->x]));
        });
        if (!columns) {
            throw InvalidInput("curve " + curve_label(curves, chosen) + " has no rows");
        }
        if (comma_ && !comma_is_decimal_ && separator_ != ';') {
            at(*comma_).reject("the comma in " + cite(*comma_) +
                               " may mark decimals or thousands; write decimals with a point, and "
                               "thousands with no mark");
        }
        require_varying_x(table, *columns);
        table.sort();
        if (table.size() < 2) {
            at(first_row).reject("the data has only this point, and two are needed");
        }
        return table;
    }

private:
    static constexpr const char* if_no_row = "; if this line is not data, start it with #";

    [[nodiscard]] Place at(std::string_view part) const { return {&source_, part}; }

    /// Places must come in order, so that each byte is counted once.
    std::size_t line_of(std::string_view cell) {
        line_ += static_cast<std::size_t>(std::count(counted_, cell.data(), '\n'));
        counted_ = cell.data();
        return line_;
    }

    [[nodiscard]] std::vector<Curve> find_curves() const {
        check_line_lengths();
        if (fluent::wrote(source_.text)) {
            return fluent::curves(source_.text);
        }
        if (tecplot::wrote(source_.text)) {
            return tecplot::curves(source_);
        }
        if (openfoam::wrote(source_.text)) {
            return openfoam::curves(source_);
        }
        // Found at once, so that a file with no rows is not said to have one curve.
        const Heading heading = comsol::heading(source_);
        const Layout layout(source_.text);
        return {
            {"", [heading, layout](const RowSink& sink) { send_lines(layout, heading, sink); }}};
    }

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
    void check_width(const Row& row, const Columns& columns) const {
        const Cells& cells = row.cells;
        const std::size_t filled = filled_width(cells);
        if (cells.size() < columns.width) {
            at(row.text.substr(row.text.size()))
                .reject("a cell is missing or empty: this row has " + std::to_string(filled) +
                        " of " + std::to_string(columns.width) + if_no_row);
        }
        if (filled > columns.width) {
            at(cells[columns.width])
                .reject("this row has " + std::to_string(filled) + " cells, but the first has " +
                        std::to_string(columns.width) +
                        (separator_ == ',' ? "; decimal commas need `;` between cells" : "") +
                        if_no_row);
        }
        for (const std::size_t k : columns.unused) {
            if (!cells[k].empty()) {
                at(cells[k]).reject(columns.label(k) + " has " + cite(cells[k]) +
                                    " here, but an empty cell in the first row; choose two "
                                    "columns with --columns X,U");
            }
        }
    }

    /// As on a line that was sampled along y, where more digits of x would not help.
    static void require_varying_x(const DataTable& table, const Columns& columns) {
        std::size_t same = 1;
        while (same < table.size() && table[same].x == table[0].x) {
            ++same;
        }
        if (same == table.size() && same > 1 && columns.width > 2) {
            throw InvalidInput("x is taken from " + table.x_column() + ", which is " +
                               printable(table[0].x) +
                               " in every row; choose another with --columns X,U");
        }
    }

    Number read_cell(std::string_view cell, const std::string& role) {
        if (cell.empty()) {
            at(cell).reject("the cell for " + role + " is empty; fill it, or remove the row");
        }
        const std::optional<Number> number = Number::read(cell);
        if (!number) {
            const bool undecoded = runtime::has_unreadable(cell);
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

    Source source_;
    char separator_ = ' ';
    const char* counted_ = source_.text.data();
    std::size_t line_ = 1;
    std::optional<std::string_view> point_;  // the first number with each mark
    std::optional<std::string_view> comma_;
    bool comma_is_decimal_ = false;
};

}  // namespace data

/// `columns` is "X,U". X, U and `curve` are names or numbers from 1. Throws InvalidInput.
inline DataTable read_data(std::string_view bytes, std::string_view columns = {},
                           std::string_view curve = {}, const data::Names& names = {}) {
    return data::Reader(bytes).read(columns, curve, names);
}

}  // namespace layerbound::cli
