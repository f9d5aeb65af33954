// Lines of a data file, and their cells. Everything here is a view into the decoded text.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string_view>
#include <vector>
#include "data/number.hpp"

namespace layerbound::cli::data {

using Cells = std::vector<std::string_view>;

inline constexpr std::string_view blanks = " \t\f";

inline std::string_view trim_front(std::string_view text, std::string_view symbols = blanks) {
    return text.substr(std::min(text.find_first_not_of(symbols), text.size()));
}

inline std::string_view trim(std::string_view text) {
    text = trim_front(text);
    return text.substr(0, text.find_last_not_of(blanks) + 1);
}

inline std::string_view take_line(std::string_view& text) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    return line;
}

inline bool is_comment(std::string_view line) {
    line = trim_front(line);
    return (line.starts_with('#') && !starts_with_error_value(line)) || line.starts_with('%') ||
           line.starts_with('!') || line.starts_with("//");
}

/// False for comments, and for empty rows as spreadsheets save them.
inline bool has_content(std::string_view line) {
    return !trim_front(line, " \t\f,;\"").empty() && !is_comment(line);
}

/// The first line that has content, or nothing.
inline std::string_view first_content(std::string_view text) {
    while (!text.empty()) {
        if (const std::string_view line = take_line(text); has_content(line)) {
            return line;
        }
    }
    return text;
}

/// Removes a word: what stands in double quotes on one line, or else all up to one of `stops`.
inline std::string_view take_word(std::string_view& text, std::string_view stops) {
    const bool quoted = text.starts_with('"');
    std::size_t end = quoted ? text.find_first_of("\"\n", 1) : text.find_first_of(stops);
    while (quoted && end < text.size() && text[end] == '"' && text[end - 1] == '\\') {
        end = text.find_first_of("\"\n", end + 1);
    }
    const std::string_view word = text.substr(0, end);
    text.remove_prefix(std::min(word.size() + (quoted ? 1 : 0), text.size()));
    return quoted ? trim(word.substr(1)) : word;
}

/// The length of a cell in quotes at the start of `text`, or 0 if there is none.
inline std::size_t quoted_length(std::string_view text) {
    if (!text.starts_with('"') && !text.starts_with('\'')) {
        return 0;
    }
    std::size_t close = text.find(text[0], 1);
    while (close < text.size() - 1 && text[close + 1] == text[0]) {
        close = text.find(text[0], close + 2);
    }
    return close == std::string_view::npos ? 0 : close + 1;
}

/// A space as the separator stands for any run of blanks. "# " starts a comment at any cell.
inline void split(std::string_view line, char separator, Cells& cells) {
    cells.clear();
    const std::string_view stops = separator == ' ' ? blanks : std::string_view(&separator, 1);
    const std::string_view padding = separator == '\t' ? " " : blanks;
    while (true) {
        line = trim_front(line, padding);
        if (separator == ' ' && (line.empty() || line.starts_with("# "))) {
            return;
        }
        const std::size_t quoted = quoted_length(line);
        const std::size_t end = std::min(line.find_first_of(stops, quoted), line.size());
        const std::size_t comment = line.substr(0, end).find(" # ", quoted);
        const std::string_view cell = trim(line.substr(0, std::min(end, comment)));
        cells.push_back(quoted > 0 && cell.size() == quoted ? trim(cell.substr(1, quoted - 2))
                                                            : cell);
        if (end == line.size() || comment != std::string_view::npos) {
            return;
        }
        line.remove_prefix(end + 1);
    }
}

/// The number of cells up to the last that is not empty.
inline std::size_t filled_width(const Cells& cells) {
    std::size_t width = cells.size();
    while (width > 0 && cells[width - 1].empty()) {
        --width;
    }
    return width;
}

}  // namespace layerbound::cli::data
