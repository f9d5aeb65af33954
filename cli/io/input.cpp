// Reads files and standard input, and hands them to the two readers.
#include "io/input.hpp"
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <fmt/format.h>
#include <memory>
#include <system_error>
#include "data/reader.hpp"
#include "io/terminal.hpp"

namespace layerbound::cli {
namespace {

std::string source_name(const std::string& name) {
    return name == "-" ? "standard input" : shown_name(name);
}

/// Stops at the limit, since a device or a pipe may never end.
std::string read_bytes(const std::string& name, std::size_t most_bytes) {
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
    const bool looks_like_text =
        problem.find_first_of("='") != std::string::npos && !problem.ends_with(".bvp");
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

}  // namespace

runtime::Problem load_problem(const Arguments& arguments) {
    const std::string& given = arguments.problem;
    const bool is_file = names_a_file(given);
    const std::string bytes = is_file ? read_bytes(given, runtime::Problem::most_bytes()) : given;
    return reading(is_file ? source_name(given) + ": " : "",
                   [&] { return runtime::Problem(bytes, arguments.settings, spelled); });
}

DataTable load_data(const std::string& name, const std::string& columns, const std::string& curve,
                    const data::Names& names) {
    show_progress("reading " + name);
    const std::string bytes = read_bytes(name, data::most_bytes);
    return reading(source_name(name) + ": ",
                   [&] { return read_data(bytes, columns, curve, names); });
}

}  // namespace layerbound::cli
