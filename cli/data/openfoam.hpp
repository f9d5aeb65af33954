// OpenFOAM's lists, such as `table 2 ((0 1) (1 2));`, in free form. A vector in a row counts as
// its components.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>
#include "data/cells.hpp"
#include "data/curve.hpp"

namespace layerbound::cli::data::openfoam {

/// Removes the next bracket, semicolon or word, and the comments before it. Empty at the end.
inline std::string_view take_token(std::string_view& text) {
    while (true) {
        text = trim_front(text, " \t\f\n");
        if (text.starts_with("/*")) {
            text.remove_prefix(std::min(text.find("*/", 2), text.size() - 2) + 2);
        } else if (text.starts_with("//") || text.starts_with("# ")) {
            take_line(text);
        } else {
            break;
        }
    }
    std::size_t length = std::min(text.find_first_of("(){}; \t\f\n"), text.size());
    length = std::min(length, text.substr(0, length).find("//"));
    const std::string_view token = text.substr(0, std::max<std::size_t>(length, 1));
    text.remove_prefix(token.size());
    return token;
}

inline std::string_view next_token(std::string_view text) {
    return take_token(text);
}

inline std::string_view without_file_header(std::string_view text) {
    if (next_token(text) == "FoamFile") {
        while (!text.empty() && take_token(text) != "}") {
        }
    }
    return text;
}

/// What stands before a list's parenthesis.
struct Opening {
    std::string_view name;
    std::string_view size;
};

/// Removes it, with the parenthesis.
inline std::optional<Opening> take_opening(std::string_view& text) {
    constexpr int most_words = 3;  // as in `inlet table 5`
    Opening opening;
    for (int k = 0; k <= most_words; ++k) {
        const std::string_view token = take_token(text);
        if (token == "(") {
            return opening;
        }
        if (opening.size.empty() && read_count(token)) {
            opening.size = token;
        } else if (!opening.size.empty() || token.empty() || !is_letter(token[0])) {
            break;
        } else if (k == 0) {
            opening.name = token;
        }
    }
    return std::nullopt;
}

/// Rows with no list around them. The last line counts too, since a title may look like one.
inline bool has_bare_rows(std::string_view text) {
    std::string_view rest = text;
    return take_token(rest) == "(" && Number::read(take_token(rest)) &&
           trim_front(sample_lines(text).at(0)).starts_with('(');
}

inline bool wrote(std::string_view text) {
    std::string_view rest = without_file_header(text);
    if (!take_opening(rest) || take_token(rest) != "(") {
        return !first_content(text).empty() && has_bare_rows(text);
    }
    const std::string_view first = take_token(rest);
    return first == "(" || stands_for_number(first);
}

/// Removes rows for as long as one follows, and returns their number.
inline std::size_t take_rows(const Source& source, std::string_view& text, const Heading& heading,
                             const RowSink& sink) {
    Cells cells;
    std::size_t count = 0;
    for (; next_token(text) == "("; ++count) {
        const std::string_view open = take_token(text);
        cells.clear();
        for (int depth = 1; depth > 0;) {
            const std::string_view token = take_token(text);
            depth += static_cast<int>(token == "(") - static_cast<int>(token == ")");
            if (token.empty() || depth > 2) {
                Place{&source, open}.reject("this row's parenthesis is not closed");
            }
            if (token != "(" && token != ")") {
                cells.push_back(token);
            }
        }
        if (cells.size() < 2) {
            Place{&source, open}.reject("a row needs two numbers, as in (0.5 1.2)");
        }
        sink({heading, {open.data(), text.data()}, cells});
    }
    return count;
}

inline std::vector<Curve> curves(const Source& source) {
    const bool bare = has_bare_rows(source.text);
    std::vector<Curve> found;
    for (std::string_view text = without_file_header(source.text); !next_token(text).empty();) {
        const Place start{&source, next_token(text)};
        const Heading heading{.above = {text.data(), start.text.data()}};
        const std::optional<Opening> opening =
            bare && found.empty() ? Opening{} : take_opening(text);
        if (!opening) {
            start.reject(cite(start.text) +
                         " is outside the list; if it is not data, put // before it");
        }
        found.push_back({opening->name, [&source, text, heading](const RowSink& sink) {
                             std::string_view rest = text;
                             take_rows(source, rest, heading, sink);
                         }});
        const std::size_t count = take_rows(source, text, heading, [](const Row& /*row*/) {});
        if (const std::string_view close = take_token(text); close != (bare ? "" : ")")) {
            Place{&source, close}.reject(
                close.empty() ? "the list is not closed, so the file may be cut short"
                              : cite(close) + " is not in a row such as (0.5 1.2)");
        }
        if (!opening->size.empty() && read_count(opening->size) != count) {
            Place{&source, opening->size}.reject("the list's size is given as " +
                                                 cite(opening->size) + ", but it has " +
                                                 std::to_string(count) + " rows");
        }
        if (next_token(text) == ";") {
            take_token(text);
        }
    }
    return found;
}

}  // namespace layerbound::cli::data::openfoam
