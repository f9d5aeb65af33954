// Any bytes give rows in order or InvalidInput, and rows that are written out read back the same.
// What follows a byte 0x01 is the choice of columns, and after a second that of the curve.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string>
#include <string_view>
#include "data/reader.hpp"

namespace cli = layerbound::cli;

namespace {

std::string written(const cli::DataTable& table) {
    std::string text;
    for (std::size_t k = 0; k < table.size(); ++k) {
        text.append(table[k].x).append(",").append(table[k].u).append("\n");
    }
    return text;
}

long double rounded(std::string_view number) {
    return std::strtold(std::string(number).c_str(), nullptr);
}

std::string_view take_part(std::string_view& bytes) {
    const std::string_view part = bytes.substr(0, bytes.find('\1'));
    bytes.remove_prefix(std::min(part.size() + 1, bytes.size()));
    return part;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    std::string_view bytes(reinterpret_cast<const char*>(data), size);
    const std::string_view file = take_part(bytes);
    const std::string_view columns = take_part(bytes);
    std::optional<cli::DataTable> table;
    try {
        table = cli::read_data(file, columns, bytes);
        for (std::size_t k = 1; k < table->size(); ++k) {
            if (rounded((*table)[k - 1].x) > rounded((*table)[k].x)) {
                std::abort();
            }
        }
        if (written(cli::read_data(written(*table))) != written(*table)) {
            std::abort();
        }
    } catch (const layerbound::InvalidInput& error) {
        // Normalising can push an exponent past the limit.
        if (table && std::string_view(error.what()).find("limit") == std::string_view::npos) {
            std::abort();
        }
    }
    return 0;
}
