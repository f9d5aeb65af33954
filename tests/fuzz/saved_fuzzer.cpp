// Any bytes give one of the library's errors, or contents that are written and read back unchanged.
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <layerbound/saved/claims.hpp>
#include <layerbound/saved/format.hpp>
#include <optional>
#include <string>
#include <string_view>

namespace saved = layerbound::detail::saved;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    std::optional<saved::Contents> contents;
    try {
        contents = saved::from_json(std::string_view(reinterpret_cast<const char*>(data), size));
    } catch (const layerbound::Error&) {
        return 0;
    }
    for (const saved::Claim& claim : contents->claims) {
        saved::require_kept(claim, layerbound::detail::Ball(0), false);
    }
    const std::string written = saved::to_json(*contents);
    if (saved::to_json(saved::from_json(written)) != written) {
        std::abort();
    }
    return 0;
}
