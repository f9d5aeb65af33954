// Users' text in messages, for front ends that read files of their own.
#pragma once

#include <cstddef>
#include <layerbound/errors.hpp>
#include <string>
#include <string_view>

namespace layerbound::runtime {

/// UTF-8 with plain line ends, from UTF-8 or UTF-16. `what` names the bytes if they are refused.
std::string decode(std::string_view bytes, const std::string& what, std::size_t most_bytes);

/// Whether decoding had to replace a part of it.
bool has_unreadable(std::string_view text);

/// Valid UTF-8 of at most `most` characters, none of which a terminal would take as a command.
std::string printable(std::string_view text, std::size_t most = 60);

/// The same in back quotes.
std::string cite(std::string_view text);

/// Whether a byte of UTF-8 belongs to the character before it.
bool is_continuation(char byte);

/// Decoded text.
struct Source {
    std::string text;
};

/// A part of a source, which must outlive it.
struct Place {
    const Source* source = nullptr;
    std::string_view text{};

    /// Throws InvalidInput that shows the line with a caret under this place.
    [[noreturn]] void reject(const std::string& cause) const;

    [[nodiscard]] std::size_t line() const;
};

}  // namespace layerbound::runtime
