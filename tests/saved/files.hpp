// Saved files for the tests: those that every version must open, and scratch ones.
#pragma once

#include <filesystem>
#include <layerbound/save.hpp>
#include <string>
#include <unistd.h>

namespace test {

inline std::filesystem::path kept_file(const std::string& engine) {
    return LAYERBOUND_SOURCE_DIR "/tests/data/saved/" + engine + ".json";
}

/// A folder that is removed with this.
class Scratch {
public:
    Scratch() { std::filesystem::create_directory(folder_); }
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch() {
        std::error_code ignored;
        std::filesystem::remove_all(folder_, ignored);
    }

    [[nodiscard]] std::filesystem::path operator/(const std::string& name) const {
        return folder_ / name;
    }
    [[nodiscard]] bool is_empty() const { return std::filesystem::is_empty(folder_); }

private:
    std::filesystem::path folder_ =
        std::filesystem::temp_directory_path() / ("layerbound-saved-" + std::to_string(getpid()));
};

}  // namespace test
