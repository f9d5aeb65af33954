// Finds a data file's separator, and where its rows start. A line above them is taken for a title
// only if it can't be a damaged row: in doubt it is a row, and reading it reports what is wrong.
#pragma once

#include <cstddef>
#include <layerbound/errors.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>
#include "data/cells.hpp"
#include "data/number.hpp"

namespace layerbound::cli::data {

/// What the cells of a line hold.
struct Shape {
    std::size_t numbers = 0;
    std::size_t damaged = 0;  // meant as numbers
    std::size_t words = 0;
    bool starts_with_word = false;
    std::string kinds;  // for each cell: n for a number, w for a word, ? for any other

    Shape() = default;

    Shape(std::string_view line, char separator) {
        Cells cells;
        split(line, separator, cells);
        for (const std::string_view cell : cells) {
            kinds += '?';
            if (Number::read(cell)) {
                ++numbers;
                kinds.back() = 'n';
            } else if (!cell.empty()) {
                const bool word = !stands_for_number(cell);
                starts_with_word = starts_with_word || (word && filled() == 0);
                ++(word ? words : damaged);
                kinds.back() = word ? 'w' : '?';
            }
        }
    }

    [[nodiscard]] std::size_t filled() const { return numbers + damaged + words; }

    [[nodiscard]] bool is_row_like(const Shape& row) const {
        return numbers >= 2 && words <= row.words;
    }

    [[nodiscard]] bool may_be_damaged(const Shape& row) const {
        const std::size_t meant = numbers + damaged;
        return meant > 0 && ((!starts_with_word && meant >= words) ||
                             (filled() <= row.filled() && words <= row.words + 1));
    }

    /// A row may have more words than the others: a label, a remark, or a name with spaces.
    [[nodiscard]] bool may_be_wordy(const Shape& row) const {
        bool fits = numbers >= 2 && kinds.size() >= row.kinds.size();
        for (std::size_t k = 0; fits && k < row.kinds.size(); ++k) {
            fits = row.kinds[k] != 'n' || kinds[k] != 'w';
        }
        return fits || kinds.starts_with("nn") || (row.words > 0 && numbers >= row.numbers);
    }
};

/// The last lines that have content, last first: titles are at the other end.
inline std::vector<std::string_view> sample_lines(std::string_view text) {
    constexpr std::size_t count = 100;
    std::vector<std::string_view> lines;
    while (!text.empty() && lines.size() < count) {
        const std::size_t start = text.rfind('\n') + 1;
        if (has_content(text.substr(start))) {
            lines.push_back(text.substr(start));
        }
        text = text.substr(0, start == 0 ? 0 : start - 1);
    }
    return lines;
}

/// The separator that gives the most lines two numbers, and then leaves the fewest other cells.
inline char find_separator(const std::vector<std::string_view>& sample) {
    char best = ' ';
    std::pair<long, long> best_score{-1, 0};
    for (const char separator : {';', '\t', ',', '|', ' '}) {
        std::pair<long, long> score{0, 0};
        for (const std::string_view line : sample) {
            if (const Shape shape(line, separator); shape.numbers >= 2) {
                ++score.first;
                score.second -= static_cast<long>(shape.damaged + shape.words);
            } else if (shape.numbers == 1 && shape.filled() <= 2) {
                ++score.second;
            }
        }
        if (score > best_score) {
            best = separator;
            best_score = score;
        }
    }
    return best;
}

/// Removes Excel's first line `sep=;`, and returns the separator that it names.
inline std::optional<char> take_declared_separator(std::string_view& text) {
    std::string_view rest = text;
    const std::string_view line = trim_front(take_line(rest), "\"");
    if (line.size() < 5 || lower_case(line.substr(0, 4)) != "sep=" ||
        std::string_view(";,\t| :").find(line[4]) == std::string_view::npos) {
        return std::nullopt;
    }
    text = rest;
    return line[4];
}

struct Layout {
    char separator = ' ';
    std::string_view above;  // titles, comments and the header
    std::string_view rows;

    explicit Layout(std::string_view text) {
        const std::optional<char> declared = take_declared_separator(text);
        const std::vector<std::string_view> sample = sample_lines(text);
        separator = declared ? *declared : find_separator(sample);
        std::optional<Shape> row;
        for (const std::string_view line : sample) {
            const Shape shape(line, separator);
            if (shape.numbers >= 2 && (!row || shape.words < row->words)) {
                row = shape;
            }
        }
        Shape plain;
        plain.numbers = 2;
        plain.kinds = "nn";
        const std::size_t start = find_start(text, row.value_or(plain));
        above = text.substr(0, start);
        rows = text.substr(start);
    }

private:
    [[nodiscard]] std::size_t find_start(std::string_view text, const Shape& row) const {
        std::optional<std::size_t> start;  // of the unbroken run of lines that may be rows
        for (std::string_view rest = text; !rest.empty();) {
            const std::size_t offset = text.size() - rest.size();
            const std::string_view line = take_line(rest);
            if (!has_content(line)) {
                continue;
            }
            const Shape shape(line, separator);
            // A row with another separator than the rest is still a row.
            const bool is_row = shape.is_row_like(row) || Shape(line, ' ').is_row_like({}) ||
                                Shape(line, ',').is_row_like({});
            if (is_row) {
                return start.value_or(offset);
            }
            const bool may_be_row = shape.may_be_damaged(row) || shape.may_be_wordy(row);
            start = may_be_row ? std::optional(start.value_or(offset)) : std::nullopt;
        }
        if (!start) {
            throw InvalidInput(
                "the data has no rows of numbers; a row is x and u, separated by a comma, a "
                "semicolon, a tab or spaces");
        }
        return *start;
    }
};

}  // namespace layerbound::cli::data
