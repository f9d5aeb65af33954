// The bytes of a saved file, read within the limit, and written whole or not at all.
#pragma once

#include <cerrno>
#include <cstddef>
#include <filesystem>
#include <fstream>
#include <layerbound/errors.hpp>
#include <layerbound/saved/limits.hpp>
#include <layerbound/text/syntax_error.hpp>
#include <random>
#include <string>
#include <system_error>

namespace layerbound::detail::saved {

inline std::string name_of(const std::filesystem::path& path) {
    return '`' + text::printable(path.string(), 200) + '`';
}

/// Stops past the limit, since a device or a pipe may never end.
inline std::string read_file(const std::filesystem::path& path) {
    std::ifstream file(path, std::ios::binary);
    std::string bytes;
    std::string block(std::size_t{1} << 16U, '\0');
    while (file && bytes.size() <= limits::bytes) {
        file.read(block.data(), std::ssize(block));
        bytes.append(block, 0, static_cast<std::size_t>(file.gcount()));
    }
    if (file.fail() && !file.eof()) {
        throw InvalidInput("cannot read " + name_of(path) + ": " +
                           std::generic_category().message(errno));
    }
    return bytes;
}

/// By way of a draft beside it. A link is followed, and a device or a pipe is written in place.
inline void write_file(const std::filesystem::path& path, const std::string& bytes) {
    namespace fs = std::filesystem;
    std::error_code error;
    const fs::file_status before = fs::status(path, error);
    const bool is_in_place = fs::is_other(before);
    const fs::path target = fs::is_regular_file(before) ? fs::canonical(path, error) : path;
    const fs::path draft =
        target.parent_path() / (".layerbound-" + std::to_string(std::random_device()()));
    std::ofstream file(is_in_place ? path : draft, std::ios::binary);
    file << bytes;
    file.close();
    error.assign(file ? 0 : errno, std::generic_category());
    if (file && !is_in_place) {
        if (fs::is_regular_file(before)) {
            fs::permissions(draft, before.permissions(), error);  // some file systems have none
        }
        fs::rename(draft, target, error);
    }
    if (!file || error) {
        const std::string cause = error.message();
        fs::remove(draft, error);
        throw Error("cannot write " + name_of(path) + ": " + cause);
    }
}

}  // namespace layerbound::detail::saved
