// Any bytes give rows in order or InvalidInput, and rows that are written out read back the same.
// What follows a byte 0x01 is the choice of columns.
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

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string_view bytes(reinterpret_cast<const char*>(data), size);
    const std::size_t cut = bytes.find('\1');
    std::optional<cli::DataTable> table;
    try {
        table = cli::read_data(bytes.substr(0, cut),
                               cut == std::string_view::npos ? "" : bytes.substr(cut + 1));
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
