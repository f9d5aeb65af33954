// Errors that point at a place in a text: the cause, then the line with a caret under the place.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/errors.hpp>
#include <layerbound/text/decode.hpp>
#include <string>
#include <string_view>

namespace layerbound {

/// Bad input at a known place. Lines and columns count from 1, and columns count characters.
class SyntaxError : public InvalidInput {
public:
    SyntaxError(const std::string& message, std::size_t line, std::size_t column)
        : InvalidInput(message), line_(line), column_(column) {}

    [[nodiscard]] std::size_t line() const { return line_; }
    [[nodiscard]] std::size_t column() const { return column_; }

private:
    std::size_t line_;
    std::size_t column_;
};

namespace detail::text {

/// At most `most` characters, none of which a terminal would take as a command.
inline std::string printable(std::string_view text, std::size_t most = 60) {
    std::string shown;
    for (; !text.empty() && most > 0; --most) {
        const char32_t code = take_utf8(text);
        const bool control = code < 0x20 || (code >= 0x7F && code < 0xA0);
        const char32_t stand_in = code == '\t' || code == '\n' ? U' ' : unreadable;
        append_utf8(shown, control ? stand_in : code);
    }
    return text.empty() ? shown : shown + "...";
}

inline std::string cite(std::string_view text) {
    return '`' + printable(text) + '`';
}

struct Pointer {
    std::size_t column;
    std::string picture;  // the line and a caret under it, each after a line end
};

inline Pointer pointer_to(std::string_view all, const char* place) {
    constexpr std::size_t context = 70;  // characters on either side of the caret
    const auto offset = static_cast<std::size_t>(place - all.data());
    const std::size_t start = all.substr(0, offset).rfind('\n') + 1;
    std::string_view before = all.substr(start, offset - start);
    const std::string_view after = all.substr(offset, all.find('\n', offset) - offset);
    const std::size_t skipped =
        before.size() - static_cast<std::size_t>(std::ranges::count_if(before, is_continuation));
    for (std::size_t k = context; k < skipped; ++k) {
        take_utf8(before);
    }
    const std::string lead = skipped > context ? "    ..." : "    ";
    return {skipped + 1, '\n' + lead + printable(before, context) + printable(after, context) +
                             '\n' + std::string(lead.size() + std::min(skipped, context), ' ') +
                             '^'};
}

/// Decoded text. Only a text that is not the main input has a name.
struct Source {
    std::string text;
    std::string name{};
};

/// A part of a source, which must outlive it.
struct Place {
    const Source* source = nullptr;
    std::string_view text{};

    /// The input is wrong here.
    [[noreturn]] void reject(const std::string& cause) const { throw error(cause); }

    /// The input is well formed here, but outside the supported class.
    [[noreturn]] void refuse(const std::string& cause) const {
        throw Unsupported(error(cause).what());
    }

    [[nodiscard]] std::size_t line() const {
        return static_cast<std::size_t>(std::count(source->text.data(), text.data(), '\n')) + 1;
    }

    [[nodiscard]] std::string where() const {
        return source->name.empty() ? "line " + std::to_string(line()) : source->name;
    }

private:
    [[nodiscard]] SyntaxError error(const std::string& cause) const {
        const Pointer at = pointer_to(source->text, text.data());
        return {where() + ", column " + std::to_string(at.column) + ": " + cause + at.picture,
                line(), at.column};
    }
};

}  // namespace detail::text
}  // namespace layerbound
