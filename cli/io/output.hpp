// Output files, written whole or not at all: each goes to a draft beside it, which is renamed once
// all are complete, and removed on a failure or a signal. Devices and pipes are written in place.
#pragma once

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <fcntl.h>
#include <filesystem>
#include <list>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <sys/stat.h>
#include <system_error>
#include <unistd.h>
#include <utility>
#include <vector>
#include "io/terminal.hpp"

namespace layerbound::cli {

class WriteFailure : public std::runtime_error {
public:
    explicit WriteFailure(const std::string& what, int cause = errno)
        : std::runtime_error("cannot write " + what + ": " +
                             std::generic_category().message(cause)) {}
};

struct OutputFile {
    std::string name;
    std::string_view content;
};

inline bool is_standard_output(const std::string& name) {
    return name == "-" || name == "/dev/stdout" || name == "/dev/fd/1";
}

inline void write_all(int descriptor, std::string_view text, const std::string& what) {
    while (!text.empty()) {
        const ssize_t written = ::write(descriptor, text.data(), text.size());
        if (written >= 0) {
            text.remove_prefix(static_cast<std::size_t>(written));
        } else if (const int cause = errno; cause != EINTR) {
            throw WriteFailure(what, cause);
        }
    }
}

namespace output {

namespace fs = std::filesystem;

inline std::array<std::atomic<const char*>, 3> open_drafts{};  // for the signal handler

inline void on_signal(int signal) {
    for (const auto& draft : open_drafts) {
        if (const char* path = draft.load()) {
            ::unlink(path);
        }
    }
    clear_progress();
    ::_exit(128 + signal);
}

/// Puts off signals while the list of drafts and the folder disagree.
class Uninterrupted {
public:
    Uninterrupted() {
        sigset_t all;
        sigfillset(&all);
        sigprocmask(SIG_BLOCK, &all, &before_);
    }
    Uninterrupted(const Uninterrupted&) = delete;
    Uninterrupted& operator=(const Uninterrupted&) = delete;
    ~Uninterrupted() { sigprocmask(SIG_SETMASK, &before_, nullptr); }

private:
    sigset_t before_{};
};

/// The regular file that a name leads to, or will. None for a device, a pipe or an open descriptor.
inline std::optional<fs::path> file_to_replace(const std::string& name) {
    std::error_code error;
    if (is_standard_output(name) || fs::is_other(fs::status(name, error))) {
        return std::nullopt;
    }
    fs::path path = fs::absolute(name, error);
    for (int links = 0; links < 40; ++links) {
        const fs::path folder = fs::weakly_canonical(path.parent_path(), error);
        if (error) {
            throw WriteFailure(quoted_name(name), error.value());
        }
        if (folder == "/dev/fd" || folder.string().starts_with("/proc/")) {
            return std::nullopt;
        }
        if (!fs::is_symlink(path, error)) {
            return folder / path.filename();
        }
        path = folder / fs::read_symlink(path, error);
    }
    throw WriteFailure(quoted_name(name), ELOOP);
}

/// Closes the descriptor, whatever happens. A full disk may show only then.
inline void write_and_close(int descriptor, std::string_view text, const std::string& what) {
    try {
        write_all(descriptor, text, what);
    } catch (const WriteFailure&) {
        ::close(descriptor);
        throw;
    }
    if (::close(descriptor) != 0) {
        throw WriteFailure(what);
    }
}

inline void write_in_place(const OutputFile& file) {
    const std::string what = quoted_name(file.name);
    const int descriptor = is_standard_output(file.name)
                               ? ::dup(STDOUT_FILENO)
                               : ::open(file.name.c_str(), O_WRONLY | O_APPEND);
    if (descriptor < 0) {
        throw WriteFailure(what);
    }
    write_and_close(descriptor, file.content, what);
}

class Draft {
public:
    Draft(const std::string& name, fs::path target, std::atomic<const char*>& slot)
        : what_(quoted_name(name)),
          target_(std::move(target)),
          path_(target_.parent_path() / ".layerbound-XXXXXX"),
          slot_(slot) {}
    Draft(const Draft&) = delete;
    Draft& operator=(const Draft&) = delete;

    ~Draft() {
        if (slot_ != nullptr) {
            ::unlink(path_.c_str());
            slot_ = nullptr;
        }
    }

    void write(std::string_view content) {
        const int descriptor = create();
        struct stat old {};
        const mode_t mask = ::umask(0);
        ::umask(mask);
        // Some file systems have no permissions, so this may fail.
        ::fchmod(descriptor,
                 ::stat(target_.c_str(), &old) == 0 ? old.st_mode & 0777U : 0666U & ~mask);
        write_and_close(descriptor, content, what_);
    }

    void publish() {
        if (std::rename(path_.c_str(), target_.c_str()) != 0) {
            throw WriteFailure(what_);
        }
        slot_ = nullptr;
    }

private:
    int create() {
        const Uninterrupted guard;
        const int descriptor = ::mkstemp(path_.data());
        if (descriptor < 0) {
            throw WriteFailure(what_);
        }
        slot_ = path_.c_str();
        return descriptor;
    }

    std::string what_;
    fs::path target_;
    std::string path_;
    std::atomic<const char*>& slot_;
};

}  // namespace output

/// Leaving from the handler is prompt even in the middle of a proof.
inline void handle_signals() {
    std::signal(SIGINT, output::on_signal);
    for (const int signal : {SIGTERM, SIGHUP}) {
        if (std::signal(signal, output::on_signal) == SIG_IGN) {
            std::signal(signal, SIG_IGN);  // as under nohup
        }
    }
    // These then make the write fail, which is reported.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
}

inline void require_writable(const std::string& name) {
    const std::string what = quoted_name(name);
    if (name.empty()) {
        throw InvalidInput("the name of an output file is empty");
    }
    if (const auto path = output::file_to_replace(name)) {
        std::error_code error;
        if (::access((path->parent_path() / ".").c_str(), W_OK) != 0 ||
            (::access(path->c_str(), W_OK) != 0 && errno != ENOENT)) {
            throw WriteFailure(what);
        }
        if (std::filesystem::is_directory(*path, error)) {
            throw WriteFailure(what, EISDIR);
        }
    }
}

inline bool would_overwrite(const std::string& name, const std::string& other) {
    std::error_code error;
    const auto path = name.empty() ? std::nullopt : output::file_to_replace(name);
    return path && *path == std::filesystem::weakly_canonical(
                                std::filesystem::absolute(other, error), error);
}

/// At most three files.
inline void write_files(const std::vector<OutputFile>& files) {
    std::list<output::Draft> drafts;
    for (const OutputFile& file : files) {
        if (const auto path = output::file_to_replace(file.name)) {
            drafts.emplace_back(file.name, *path, output::open_drafts.at(drafts.size()))
                .write(file.content);
        } else {
            output::write_in_place(file);
        }
    }
    const output::Uninterrupted guard;
    for (output::Draft& draft : drafts) {
        draft.publish();
    }
}

}  // namespace layerbound::cli
