// The rows of a data file, as exact decimals. The digits of all rows share one string, so a row
// costs its digits and 24 bytes.
#pragma once

#include <algorithm>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <layerbound/errors.hpp>
#include <layerbound/runtime/data.hpp>
#include <layerbound/runtime/text.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>
#include "data/number.hpp"

namespace layerbound::cli {

namespace data {
class Reader;
}

using runtime::DataRow;  // its views point into the table

/// Two rows or more, with x strictly increasing.
class DataTable {
public:
    [[nodiscard]] std::size_t size() const { return records_.size(); }
    [[nodiscard]] DataRow operator[](std::size_t k) const { return row(records_[k]); }

    /// Where x and u were found, such as "column 2 (u)".
    [[nodiscard]] const std::string& x_column() const { return x_column_; }
    [[nodiscard]] const std::string& u_column() const { return u_column_; }

    /// What u is to be compared with, as --show takes it, and a note if the file calls it
    /// otherwise.
    [[nodiscard]] const std::string& quantity() const { return quantity_; }
    [[nodiscard]] const std::string& note() const { return note_; }

    /// Such as "2 (axis)". Empty if the file has just one, with no name.
    [[nodiscard]] const std::string& curve() const { return curve_; }

private:
    friend class data::Reader;

    // The limits on a file keep each field within its type.
    struct Record {
        std::size_t offset;
        std::uint16_t x_size;
        std::uint16_t u_size;
        std::uint32_t line;
        std::int32_t x_exponent;
        std::int32_t x_unit_exponent;
    };

    [[nodiscard]] DataRow row(const Record& record) const {
        const char* x = text_.data() + record.offset;
        return {{x, record.x_size},
                {x + record.x_size, record.u_size},
                record.line,
                record.x_unit_exponent};
    }

    void add(const data::Number& x, const data::Number& u, std::size_t line) {
        const std::size_t offset = text_.size();
        const int exponent = x.append_to(text_);
        const std::size_t middle = text_.size();
        u.append_to(text_);
        records_.push_back({offset, static_cast<std::uint16_t>(middle - offset),
                            static_cast<std::uint16_t>(text_.size() - middle),
                            static_cast<std::uint32_t>(line), exponent, x.unit_exponent()});
    }

    [[nodiscard]] std::strong_ordering compare_x(const Record& a, const Record& b) const {
        const auto sign = [](std::string_view x) {
            return x[0] == '-' ? -1 : std::min(x[0] - '0', 1);
        };
        const auto digits = [](std::string_view x) { return x.substr(0, x.find('e')); };
        const std::string_view p = row(a).x;
        const std::string_view q = row(b).x;
        if (sign(p) != sign(q)) {
            return sign(p) <=> sign(q);
        }
        const std::pair first(a.x_exponent, digits(p));
        const std::pair second(b.x_exponent, digits(q));
        return sign(p) < 0 ? second <=> first : first <=> second;
    }

    /// Sorts by x, and keeps the first of rows that are the same.
    void sort() {
        const auto before = [this](const Record& a, const Record& b) {
            const std::strong_ordering order = compare_x(a, b);
            return std::is_eq(order) ? a.line < b.line : std::is_lt(order);
        };
        if (std::is_sorted(records_.rbegin(), records_.rend(), before)) {
            std::reverse(records_.begin(), records_.end());
        } else if (!std::is_sorted(records_.begin(), records_.end(), before)) {
            std::sort(records_.begin(), records_.end(), before);
        }
        const auto repeats = [this](const Record& first, const Record& second) {
            const DataRow a = row(first);
            const DataRow b = row(second);
            if (a.x == b.x && a.u != b.u) {
                using runtime::printable;
                throw InvalidInput(
                    "line " + std::to_string(b.line) + ": two values at x = " + printable(a.x) +
                    ": u = " + printable(b.u) + " here, and " + printable(a.u) + " on line " +
                    std::to_string(a.line) + "; remove one, or print x with more digits");
            }
            return a.x == b.x;
        };
        records_.erase(std::unique(records_.begin(), records_.end(), repeats), records_.end());
    }

    std::string text_;
    std::vector<Record> records_;
    std::string x_column_;
    std::string u_column_;
    std::string quantity_;
    std::string note_;
    std::string curve_;
};

}  // namespace layerbound::cli
