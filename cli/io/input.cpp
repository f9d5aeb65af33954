// Reads files and standard input, and hands them to their readers.
#include "io/input.hpp"
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <fmt/format.h>
#include <layerbound/runtime/saved.hpp>
#include <memory>
#include <system_error>
#include "data/reader.hpp"
#include "io/terminal.hpp"

namespace layerbound::cli {
namespace {

std::string source_name(const std::string& name) {
    return name == "-" ? "standard input" : shown_name(name);
}

/// Stops at the limit, since a device or a pipe may never end. A saved solution has its own.
std::string read_bytes(const std::string& name, std::size_t most_bytes, bool may_be_saved = false) {
    const auto failure = [&name](int cause) {
        return InvalidInput(fmt::format("cannot read {}: {}", quoted_name(name),
                                        std::generic_category().message(cause)));
    };
    const auto close = [](std::FILE* file) { return file == stdin ? 0 : std::fclose(file); };
    const std::unique_ptr<std::FILE, decltype(close)> file(
        name == "-" ? stdin : std::fopen(name.c_str(), "rb"), close);
    if (!file) {
        throw failure(errno);
    }
    std::error_code unknown;
    const std::uintmax_t size = std::filesystem::file_size(name, unknown);
    std::string bytes;
    std::string block(std::size_t{1} << 16U, '\0');
    while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
        if (may_be_saved && bytes.empty() && runtime::looks_saved({block.data(), count})) {
            most_bytes = runtime::most_saved_bytes();
        }
        if (bytes.size() + count > most_bytes || (!unknown && size > most_bytes)) {
            throw InvalidInput(
                fmt::format("{} is past the limit of {} bytes", source_name(name), most_bytes));
        }
        bytes.append(block, 0, count);
    }
    if (std::ferror(file.get()) != 0) {
        throw failure(errno);
    }
    return bytes;
}

bool names_a_file(const std::string& problem) {
    std::error_code error;
    const bool looks_like_text = problem.find_first_of("='") != std::string::npos &&
                                 !problem.ends_with(".bvp") && !problem.ends_with(".json");
    return !looks_like_text || std::filesystem::exists(problem, error);
}

/// Puts `origin` before the message of whatever `read` throws.
template <class Read>
auto reading(const std::string& origin, const Read& read) {
    try {
        return read();
    } catch (const InvalidInput& error) {
        throw runtime::BadInput(runtime::Reason::of(origin, runtime::reason_of(error)));
    } catch (const Unsupported& error) {
        throw runtime::Refusal(runtime::Reason::of(origin, runtime::reason_of(error)));
    }
}

/// What stands for PROBLEM.
struct Input {
    explicit Input(const std::string& given)
        : is_file(names_a_file(given)),
          origin(is_file ? source_name(given) + ": " : ""),
          bytes(is_file ? read_bytes(given, runtime::Problem::most_bytes(), true) : given) {}

    [[nodiscard]] bool is_saved() const { return is_file && runtime::looks_saved(bytes); }

    [[nodiscard]] runtime::Problem problem(const std::vector<std::string>& settings) const {
        return reading(origin, [&] { return runtime::Problem(bytes, settings, spelled); });
    }

    bool is_file;
    std::string origin;
    std::string bytes;
};

runtime::Solution verified(const std::string& origin, const std::string& bytes) {
    return reading(origin,
                   [&] { return runtime::verify(bytes, {.spelling = spelled}, show_progress_of); });
}

}  // namespace

runtime::Problem load_problem(const Arguments& arguments) {
    const Input input(arguments.problem);
    if (input.is_saved()) {
        throw InvalidInput(input.origin +
                           "this is JSON, and no problem; verify and check take a saved solution");
    }
    return input.problem(arguments.settings);
}

runtime::Solution load_solution(const std::string& name) {
    return verified(source_name(name) + ": ", read_bytes(name, runtime::most_saved_bytes()));
}

std::variant<runtime::Problem, runtime::Solution> load_problem_or_solution(
    const Arguments& arguments) {
    const Input input(arguments.problem);
    if (!input.is_saved()) {
        return input.problem(arguments.settings);
    }
    if (!arguments.settings.empty()) {
        throw InvalidInput(
            "--set " + runtime::cite(arguments.settings[0]) +
            " would change the problem of a saved solution; give the problem itself");
    }
    return verified(input.origin, input.bytes);
}

DataTable load_data(const std::string& name, const std::string& columns, const std::string& curve,
                    const data::Names& names) {
    show_progress("reading " + name);
    const std::string bytes = read_bytes(name, data::most_bytes);
    return reading(source_name(name) + ": ",
                   [&] { return read_data(bytes, columns, curve, names); });
}

}  // namespace layerbound::cli
