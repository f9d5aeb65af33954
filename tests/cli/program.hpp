// Runs the built program as a user would, in an empty folder of its own.
#pragma once

#include <boost/multiprecision/mpfr.hpp>
#include <cstdlib>
#include <fcntl.h>
#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>
#include <stdexcept>
#include <string>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#include <vector>
#include "support/catch.hpp"

#ifndef __has_feature
#define __has_feature(feature) 0
#endif

namespace cli_test {

namespace fs = std::filesystem;
using Json = nlohmann::json;
using Words = std::vector<std::string>;

/// Holds 1 - 1e-100 with a hundred digits to spare.
using Wide = boost::multiprecision::number<boost::multiprecision::mpfr_float_backend<250>,
                                           boost::multiprecision::et_off>;

/// Throws unless it is a string with a finite number: any error is below an infinite bound.
inline Wide number(const Json& text) {
    Wide value(text.get<std::string>());
    if (!isfinite(value)) {
        throw std::runtime_error(text.dump() + " is not a finite number");
    }
    return value;
}

inline std::string problem_file(const std::string& name) {
    return LAYERBOUND_SOURCE_DIR "/problems/" + name + ".bvp";
}

/// Throws if there is no such file, which would otherwise pass for one with no wrong row.
inline std::string contents(const fs::path& path) {
    const std::ifstream file(path);
    if (!file) {
        throw std::runtime_error("cannot read " + path.string());
    }
    std::ostringstream text;
    text << file.rdbuf();
    return text.str();
}

/// The rows below the header, for files without quotes.
inline std::vector<Words> csv_rows(const std::string& text) {
    std::vector<Words> rows;
    std::istringstream lines(text.substr(text.find('\n') + 1));
    for (std::string line; std::getline(lines, line);) {
        std::istringstream cells(line + ',');
        rows.emplace_back();
        for (std::string cell; std::getline(cells, cell, ',');) {
            rows.back().push_back(cell);
        }
    }
    return rows;
}

struct Outcome {
    int status;
    std::string out;
    std::string err;
};

struct Conditions {
    std::string input{};
    std::string output{};    // where standard output goes, if it is not to be kept
    std::string terminal{};  // the same for standard error
    rlim_t file_size = RLIM_INFINITY;
    rlim_t memory = RLIM_INFINITY;
};

class Program {
public:
    Program() {
        std::string name = fs::temp_directory_path() / "layerbound-test-XXXXXX";
        REQUIRE(mkdtemp(name.data()) != nullptr);
        root_ = name;
        fs::create_directory(path(""));
    }
    Program(const Program&) = delete;
    Program& operator=(const Program&) = delete;
    ~Program() {
        std::error_code ignored;
        fs::remove_all(root_, ignored);
    }

    [[nodiscard]] fs::path path(const std::string& name) const { return root_ / "work" / name; }
    [[nodiscard]] std::string read(const std::string& name) const { return contents(path(name)); }

    void write(const std::string& name, const std::string& text) const {
        std::ofstream(path(name), std::ios::binary) << text;
    }

    [[nodiscard]] std::set<std::string> files() const {
        std::set<std::string> names;
        for (const auto& entry : fs::directory_iterator(path(""))) {
            names.insert(entry.path().filename());
        }
        return names;
    }

    [[nodiscard]] pid_t start(Words words, const Conditions& conditions = {}) const {
        std::ofstream(root_ / "in") << conditions.input;
        for (const char* kept : {"out", "err"}) {
            std::ofstream(root_ / kept).close();  // so that no earlier run's text stands in
        }
        words.insert(words.begin(), LAYERBOUND_PROGRAM);
        std::vector<char*> pointers(words.size() + 1);
        for (std::size_t k = 0; k < words.size(); ++k) {
            pointers[k] = words[k].data();
        }
        const pid_t child = fork();
        if (child == 0) {
            const auto redirect = [this](int descriptor, const std::string& given,
                                         const char* own) {
                const fs::path target = given.empty() ? root_ / own : fs::path(given);
                const int mode = descriptor == 0 ? O_RDONLY : O_WRONLY | O_CREAT | O_TRUNC;
                if (dup2(open(target.c_str(), mode, 0600), descriptor) < 0) {
                    _exit(127);
                }
            };
            redirect(0, "", "in");
            redirect(1, conditions.output, "out");
            redirect(2, conditions.terminal, "err");
            const rlimit limit{conditions.file_size, conditions.file_size};
            setrlimit(RLIMIT_FSIZE, &limit);
#if !__has_feature(address_sanitizer)  // which reserves terabytes
            const rlimit room{conditions.memory, conditions.memory};
            setrlimit(RLIMIT_DATA, &room);
#endif
            fs::current_path(path(""));
            execv(pointers[0], pointers.data());
            _exit(127);
        }
        REQUIRE(child > 0);
        return child;
    }

    /// The status is -1 if a signal ended it.
    [[nodiscard]] Outcome finish(pid_t child) const {
        int status = 0;
        REQUIRE(waitpid(child, &status, 0) == child);
        return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, contents(root_ / "out"),
                contents(root_ / "err")};
    }

    [[nodiscard]] Outcome run(const Words& words, const Conditions& conditions = {}) const {
        return finish(start(words, conditions));
    }

    [[nodiscard]] Json json(Words words, int status = 0) const {
        words.emplace_back("--json");
        const Outcome outcome = run(words);
        CAPTURE(words, outcome.err);
        REQUIRE(outcome.status == status);
        return Json::parse(outcome.out);
    }

    /// It fails with this status, names the cause, and prints no result.
    void refuses(const Words& words, int status, const std::string& cause) const {
        const Outcome outcome = run(words);
        CAPTURE(words);
        CHECK(outcome.status == status);
        CHECK_THAT(outcome.err, Catch::Contains(cause));
        CHECK(outcome.out.empty());
    }

private:
    fs::path root_;
};

}  // namespace cli_test
