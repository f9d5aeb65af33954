// Any bytes give a well-formed problem or one of the library's errors. What follows a byte 0x01 is
// a setting.
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <layerbound/text.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace lb = layerbound;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string_view bytes(reinterpret_cast<const char*>(data), size);
    const std::size_t cut = bytes.find('\1');
    std::vector<std::string> settings;
    if (cut != std::string_view::npos) {
        settings.emplace_back(bytes.substr(cut + 1));
    }
    try {
        const lb::ParsedProblem parsed = lb::parse_problem(bytes.substr(0, cut), settings);
        const auto& [equation, left, right] = parsed.problem;
        for (const lb::Formula& constant :
             {equation.eps, left.position, left.condition.p, left.condition.q, left.condition.g,
              right.position, right.condition.p, right.condition.q, right.condition.g}) {
            if (!constant.node().is_constant()) {
                std::abort();
            }
        }
        if (parsed.description().size() < 8) {
            std::abort();
        }
    } catch (const lb::Error&) {
        return 0;
    }
    return 0;
}
