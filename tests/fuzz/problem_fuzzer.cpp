// Any bytes give a well-formed problem or one of the library's errors. What follows a byte 0x01 is
// a setting.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <layerbound/text.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace lb = layerbound;

namespace {

void read_convection(std::string_view text, const std::vector<std::string>& settings) {
    const lb::ParsedProblem parsed = lb::parse_problem(text, settings);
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
}

void read_equations(std::string_view text, const std::vector<std::string>& settings) {
    const lb::ParsedEquations parsed = lb::parse_equations(text, settings);
    if (parsed.description().size() < 4) {
        std::abort();
    }
    const lb::detail::FirstOrderSystem system = lb::detail::reduced(parsed.equations);
    const std::size_t n = system.components.size();
    const auto is_condition = [n](const lb::Formula& formula) {
        return !formula.node().mentions_x && formula.node().inputs <= 1 + n;
    };
    const auto is_slope = [n](const lb::detail::Component& component) {
        return component.slope.node().inputs <= 1 + n;
    };
    if (n > lb::detail::most_components ||
        system.ends[0].conditions.size() + system.ends[1].conditions.size() != n ||
        !std::ranges::all_of(system.ends[0].conditions, is_condition) ||
        !std::ranges::all_of(system.ends[1].conditions, is_condition) ||
        !std::ranges::all_of(system.components, is_slope)) {
        std::abort();
    }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string_view bytes(reinterpret_cast<const char*>(data), size);
    const std::size_t cut = bytes.find('\1');
    std::vector<std::string> settings;
    if (cut != std::string_view::npos) {
        settings.emplace_back(bytes.substr(cut + 1));
    }
    for (const auto read : {read_convection, read_equations}) {
        try {
            read(bytes.substr(0, cut), settings);
        } catch (const lb::Error&) {
            continue;
        }
    }
    return 0;
}
