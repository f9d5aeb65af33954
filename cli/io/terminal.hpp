// Standard error: messages, and one line of progress if it is a terminal.
#pragma once

#include <csignal>
#include <layerbound/runtime/progress.hpp>
#include <layerbound/runtime/text.hpp>
#include <set>
#include <string>
#include <string_view>
#include <unistd.h>
#include "flags.hpp"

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
        write_to_terminal('\r' + runtime::printable(text, 75) + "\033[K");
    }
}

inline void tell(const std::string& message) {
    clear_progress();
    write_to_terminal("layerbound: " + message + '\n');
}

/// Once, though a note may come both during the work and with its result.
inline void tell_note(const runtime::Reason& note) {
    static std::set<std::string> told;
    if (const auto [text, is_new] = told.insert(worded(note)); is_new) {
        tell("note: " + *text);
    }
}

/// The command's observer. A signal ends the process, so it never cancels.
inline bool show_progress_of(const runtime::Progress& progress) {
    if (progress.note) {
        tell_note(*progress.note);
    }
    show_progress(progress.text());
    return true;
}

/// Valid UTF-8 without control characters.
inline std::string shown_name(std::string_view path) {
    return runtime::printable(path, 4096);
}

inline std::string quoted_name(std::string_view path) {
    return '`' + runtime::printable(path, 200) + '`';
}

}  // namespace layerbound::cli
