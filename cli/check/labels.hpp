// Short names for files in a picture, made of the parts in which their paths differ.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/runtime/text.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace layerbound::cli {
namespace labels {

inline constexpr std::size_t most_bytes = 36;  // leaves a title room for the error

using Parts = std::vector<std::string_view>;

/// Each part keeps the mark that ends it.
inline Parts parts_of(std::string_view text, std::string_view marks) {
    Parts parts;
    while (!text.empty()) {
        parts.push_back(text.substr(0, std::min(text.find_first_of(marks), text.size() - 1) + 1));
        text.remove_prefix(parts.back().size());
    }
    return parts;
}

/// Of each text, the parts that not all have, or else the last. A gap between them shows as "…".
inline std::vector<std::string> differences(const std::vector<std::string>& texts,
                                            std::string_view marks) {
    std::vector<Parts> all(texts.size());
    std::ranges::transform(texts, all.begin(),
                           [marks](const std::string& text) { return parts_of(text, marks); });
    std::vector<std::string> result;
    for (const Parts& parts : all) {
        std::string label;
        bool gap = false;
        for (const std::string_view part : parts) {
            const bool common = std::ranges::all_of(
                all, [part](const Parts& other) { return std::ranges::count(other, part) > 0; });
            if (!common) {
                label.append(gap ? "…" + std::string(1, label.back()) : "").append(part);
            }
            gap = common && !label.empty();
        }
        label.erase(label.find_last_not_of(marks) + 1);
        result.push_back(label.empty() && !parts.empty() ? std::string(parts.back()) : label);
    }
    return result;
}

inline std::string without_middle(const std::string& text) {
    if (text.size() <= most_bytes) {
        return text;
    }
    std::size_t front = most_bytes / 2 - 2;
    std::size_t back = text.size() - front;
    while (front > 0 && runtime::is_continuation(text[front])) {
        --front;
    }
    while (back < text.size() && runtime::is_continuation(text[back])) {
        ++back;
    }
    return text.substr(0, front) + "…" + text.substr(back);
}

}  // namespace labels

/// Labels that would be the same get their file's place in the list.
inline std::vector<std::string> short_labels(const std::vector<std::string>& paths) {
    std::vector<std::string> names = labels::differences(paths, "/");
    const bool too_long = std::ranges::any_of(
        names, [](const std::string& name) { return name.size() > labels::most_bytes; });
    if (too_long && std::ranges::count(names, names[0]) == 1 && names.size() > 1) {
        names = labels::differences(names, "/_- ");
    }
    std::ranges::transform(names, names.begin(), labels::without_middle);
    std::vector<std::string> result = names;
    for (std::size_t k = 0; k < names.size(); ++k) {
        if (std::ranges::count(names, names[k]) > 1) {
            result[k] += " (" + std::to_string(k + 1) + ')';
        }
    }
    return result;
}

}  // namespace layerbound::cli
