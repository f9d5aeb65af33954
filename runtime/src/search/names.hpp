// The names of a problem's quantities, as users type them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace layerbound::runtime {

/// Spaces do not count.
inline std::optional<std::size_t> index_of(const std::vector<std::string>& names,
                                           std::string_view typed) {
    const auto packed = [](std::string name) {
        std::erase(name, ' ');
        return name;
    };
    const auto found = std::ranges::find(names, packed(std::string(typed)), packed);
    return found != names.end() ? std::optional<std::size_t>(found - names.begin()) : std::nullopt;
}

}  // namespace layerbound::runtime
