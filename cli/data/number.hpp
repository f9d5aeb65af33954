// One cell of a data file as an exact decimal, in the spellings of C, Fortran and spreadsheets.
#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>

namespace layerbound::cli::data {

inline bool is_digit(char symbol) {
    return symbol >= '0' && symbol <= '9';
}

inline bool is_letter(char symbol) {
    return (symbol >= 'a' && symbol <= 'z') || (symbol >= 'A' && symbol <= 'Z');
}

/// Digits alone, with a value that fits.
inline std::optional<std::size_t> read_count(std::string_view text) {
    std::size_t value = 0;
    const char* end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, value);
    return error == std::errc() && stop == end ? std::optional(value) : std::nullopt;
}

inline std::string lower_case(std::string_view text) {
    std::string lower(text);
    for (char& symbol : lower) {
        symbol = symbol >= 'A' && symbol <= 'Z' ? static_cast<char>(symbol - 'A' + 'a') : symbol;
    }
    return lower;
}

/// Removes a sign, and returns it as 1 or -1, or 0 if there is none.
inline int take_sign(std::string_view& text) {
    for (const std::string_view sign : {"-", "+", "−", "–"}) {
        if (text.starts_with(sign)) {
            text.remove_prefix(sign.size());
            return sign == "+" ? 1 : -1;
        }
    }
    return 0;
}

inline std::string_view take_digits(std::string_view& text) {
    const std::string_view digits(text.begin(), std::ranges::find_if_not(text, is_digit));
    text.remove_prefix(digits.size());
    return digits;
}

/// +-whole.fraction * 10^exponent, as it was printed.
struct Number {
    static constexpr int huge_exponent = 100'000'000;  // stands for any that is larger

    bool negative = false;
    std::string_view whole;
    char mark = 0;  // '.', ',' or none
    std::string_view fraction;
    std::optional<int> exponent;

    static std::optional<Number> read(std::string_view text) {
        Number number;
        number.negative = take_sign(text) < 0;
        number.whole = take_digits(text);
        if (text.starts_with('.') || text.starts_with(',')) {
            number.mark = text[0];
            text.remove_prefix(1);
            number.fraction = take_digits(text);
        }
        if (number.fraction.empty() && (number.whole.empty() || number.mark == ',')) {
            return std::nullopt;
        }
        if (text.empty()) {
            return number;
        }
        const bool lettered = std::string_view("eEdDqQ").find(text[0]) != std::string_view::npos;
        text.remove_prefix(lettered ? 1 : 0);
        const int sign = take_sign(text);
        const std::string_view digits = take_digits(text);
        // Fortran drops the letter from an exponent of three digits: 1.0-100.
        const bool fortran =
            sign != 0 && number.mark == '.' && digits.size() == 3 && digits[0] != '0';
        if (digits.empty() || !text.empty() || !(lettered || fortran)) {
            return std::nullopt;
        }
        int size = 0;
        for (const char digit : digits) {
            size = std::min(10 * size + (digit - '0'), huge_exponent);
        }
        number.exponent = sign < 0 ? -size : size;
        return number;
    }

    /// The last printed digit counts units of 10 to this power.
    [[nodiscard]] int unit_exponent() const {
        return exponent.value_or(0) - static_cast<int>(fraction.size());
    }

    /// Whether the mark could be one that groups thousands, as in 1,234.
    [[nodiscard]] bool may_be_grouped() const {
        return !whole.empty() && whole.size() <= 3 && whole[0] != '0' && fraction.size() == 3 &&
               !exponent;
    }

    /// Appends the one spelling of this value, such as 0, 1e0 or -1.25e-3, and returns the exponent
    /// in it.
    int append_to(std::string& text) const {
        const std::string all = std::string(whole).append(fraction);
        const std::size_t first = all.find_first_not_of('0');
        if (first == std::string::npos) {
            text += '0';
            return 0;
        }
        const std::size_t more = all.find_last_not_of('0') - first;
        const int power = unit_exponent() + static_cast<int>(all.size() - 1 - first);
        text.append(negative ? "-" : "").append(1, all[first]).append(more > 0 ? "." : "");
        text.append(all, first + 1, more).append("e").append(std::to_string(power));
        return power;
    }
};

/// A spreadsheet's error value, which must not pass for a comment.
inline bool starts_with_error_value(std::string_view text) {
    const std::string_view cell = text.substr(0, text.find_first_of(",;\t| "));
    if (!cell.starts_with('#') || cell.size() < 3) {
        return false;
    }
    if (cell.find_first_not_of('#') == std::string_view::npos) {  // a number too wide to show
        std::string_view next =
            text.substr(std::min(text.find_first_not_of("#,;\t| "), text.size()));
        take_sign(next);
        return !next.empty() && is_digit(next[0]);
    }
    // #DIV/0!, #NAME? and the like, in any language.
    const bool capitals = std::ranges::none_of(cell, [](char c) { return c >= 'a' && c <= 'z'; });
    return capitals &&
           (cell.ends_with('!') || cell.ends_with('?') || cell.starts_with("#N/") || cell == "#NV");
}

/// Whether a cell was meant as a number, though it may be a NaN, an overflow or mistyped.
inline bool stands_for_number(std::string_view cell) {
    take_sign(cell);
    if (cell.empty()) {
        return false;  // a dash, as in a row of units
    }
    if (is_digit(cell[0]) || (cell.size() > 1 && cell[0] == '.')) {
        return true;
    }
    constexpr std::array missing{"nan", "inf", "infinity", "na", "n/a", "null", "none", "missing"};
    const std::string word = lower_case(cell.substr(0, std::min<std::size_t>(cell.find('('), 9)));
    return std::ranges::count(missing, word) > 0 || starts_with_error_value(cell) ||
           cell.find_first_not_of('*') == std::string_view::npos;
}

}  // namespace layerbound::cli::data
