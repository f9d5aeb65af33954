// Standard error: messages, and one line of progress if it is a terminal.
#pragma once

#include <csignal>
#include <layerbound/text/syntax_error.hpp>
#include <string>
#include <string_view>
#include <unistd.h>

namespace layerbound::cli {

inline volatile std::sig_atomic_t progress_is_shown = 0;

/// There is nowhere to report a failure of this.
inline void write_to_terminal(std::string_view text) {
    [[maybe_unused]] const auto written = ::write(STDERR_FILENO, text.data(), text.size());
}

/// Safe in a signal handler.
inline void clear_progress() {
    if (progress_is_shown != 0) {
        write_to_terminal("\r\033[K");
        progress_is_shown = 0;
    }
}

inline void show_progress(std::string_view text) {
    if (::isatty(STDERR_FILENO) != 0) {
        progress_is_shown = 1;
        write_to_terminal('\r' + detail::text::printable(text, 75) + "\033[K");
    }
}

inline void tell(const std::string& message) {
    clear_progress();
    write_to_terminal("layerbound: " + message + '\n');
}

/// Valid UTF-8 without control characters.
inline std::string shown_name(std::string_view path) {
    return detail::text::printable(path, 4096);
}

inline std::string quoted_name(std::string_view path) {
    return '`' + detail::text::printable(path, 200) + '`';
}

}  // namespace layerbound::cli
