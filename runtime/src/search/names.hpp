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

inline std::string listed(const std::vector<std::string>& names) {
    std::string text;
    for (const std::string& name : names) {
        const bool is_last = &name == &names.back();
        text.append(text.empty() ? "" : (is_last ? " and " : ", ")).append(name);
    }
    return text;
}

}  // namespace layerbound::runtime
