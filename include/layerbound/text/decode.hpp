// Bytes, as editors and spreadsheets save them, to valid UTF-8 with \n at the end of each line.
// A byte of a legacy code page becomes U+FFFD: harmless in a comment, and reported anywhere else,
// since nothing in a file says which page it is.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/errors.hpp>
#include <string>
#include <string_view>

namespace layerbound::detail::text {

inline constexpr char32_t unreadable = 0xFFFD;
inline constexpr std::string_view unreadable_utf8 = "\xEF\xBF\xBD";

inline bool is_continuation(char byte) {
    return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}

inline bool is_character(char32_t code) {
    return code < 0xD800 || (code > 0xDFFF && code <= 0x10FFFF);
}

/// Removes the first character from UTF-8 that is not empty, and returns it.
inline char32_t take_utf8(std::string_view& bytes) {
    const auto lead = static_cast<unsigned char>(bytes.front());
    bytes.remove_prefix(1);
    if (lead < 0x80) {
        return lead;
    }
    const std::size_t more = 1U + (lead >= 0xE0 ? 1U : 0U) + (lead >= 0xF0 ? 1U : 0U);
    if (lead < 0xC2 || lead > 0xF4 || bytes.size() < more ||
        !std::ranges::all_of(bytes.substr(0, more), is_continuation)) {
        return unreadable;
    }
    char32_t code = lead & (0x3FU >> more);
    for (const char byte : bytes.substr(0, more)) {
        code = code << 6U | (static_cast<unsigned char>(byte) & 0x3FU);
    }
    bytes.remove_prefix(more);
    const bool overlong = (more == 2 && code < 0x800) || (more == 3 && code < 0x10000);
    return overlong || !is_character(code) ? unreadable : code;
}

inline void append_utf8(std::string& text, char32_t code) {
    if (code < 0x80) {
        text += static_cast<char>(code);
        return;
    }
    unsigned more = 1U + (code >= 0x800 ? 1U : 0U) + (code >= 0x10000 ? 1U : 0U);
    text += static_cast<char>(0xFF80U >> more | code >> (6 * more));
    while (more-- > 0) {
        text += static_cast<char>(0x80U | (code >> (6 * more) & 0x3FU));
    }
}

struct Encoding {
    std::size_t width = 1;  // bytes in a code unit
    bool big_endian = false;

    static Encoding of(std::string_view bytes) {
        using namespace std::string_view_literals;
        if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) {
            return {4, bytes[0] == 0};
        }
        if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) {
            return {2, bytes[0] == '\xFE'};
        }
        // Without a mark, UTF-16 shows in the zero byte of each ASCII character.
        const std::size_t sample = std::min<std::size_t>(bytes.size(), 4096);
        std::size_t even = 0;
        std::size_t odd = 0;
        for (std::size_t k = 0; k < sample; ++k) {
            (k % 2 == 0 ? even : odd) += bytes[k] == 0 ? 1U : 0U;
        }
        return 4 * std::max(even, odd) > sample ? Encoding{2, even > odd} : Encoding{};
    }

    char32_t take(std::string_view& bytes) const {
        if (width == 1) {
            return take_utf8(bytes);
        }
        const char32_t code = take_unit(bytes);
        if (width == 2 && code >> 10U == 0xD800U >> 10U) {
            std::string_view rest = bytes;
            if (const char32_t low = take_unit(rest); low >> 10U == 0xDC00U >> 10U) {
                bytes = rest;
                return 0x10000 + ((code & 0x3FFU) << 10U | (low & 0x3FFU));
            }
        }
        return is_character(code) ? code : unreadable;
    }

private:
    char32_t take_unit(std::string_view& bytes) const {
        if (bytes.size() < width) {
            bytes = {};
            return unreadable;
        }
        char32_t code = 0;
        for (std::size_t k = 0; k < width; ++k) {
            code = code << 8U | static_cast<unsigned char>(bytes[big_endian ? k : width - 1 - k]);
        }
        bytes.remove_prefix(width);
        return code;
    }
};

/// No-break and typographic spaces, which come with text pasted from a document.
inline bool is_wide_space(char32_t code) {
    return code == 0xA0 || (code >= 0x2000 && code <= 0x200A) || code == 0x202F || code == 0x205F ||
           code == 0x3000;
}

/// `what` names the input in messages.
inline std::string decode(std::string_view bytes, const std::string& what, std::size_t most_bytes) {
    if (bytes.size() > most_bytes) {
        throw InvalidInput(what + " has " + std::to_string(bytes.size()) +
                           " bytes, and the limit is " + std::to_string(most_bytes));
    }
    const Encoding encoding = Encoding::of(bytes);
    std::string text;
    text.reserve(bytes.size() / encoding.width);
    char32_t previous = 0;
    while (!bytes.empty()) {
        const char32_t code = encoding.take(bytes);
        if (code == 0) {
            throw InvalidInput(what + " is not plain text: it has a zero byte on line " +
                               std::to_string(std::ranges::count(text, '\n') + 1) +
                               "; save it as text or CSV");
        }
        const bool dropped = code == 0xFEFF || code == 0x200B ||
                             (code == '\n' && previous == '\r') ||
                             (code == 0x1A && bytes.empty());  // the end-of-file mark of DOS
        if (code == '\r' || code == 0x2028 || code == 0x2029) {
            text += '\n';
        } else if (!dropped) {
            append_utf8(text, is_wide_space(code) ? U' ' : code);
        }
        previous = code;
    }
    return text;
}

}  // namespace layerbound::detail::text
