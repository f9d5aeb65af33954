// Counts and lists in messages.
#pragma once

#include <cstddef>
#include <string>

namespace layerbound::detail {

/// "1 equation" or "2 equations".
inline std::string counted(std::size_t count, const std::string& noun) {
    return std::to_string(count) + ' ' + noun + (count == 1 ? "" : "s");
}

/// "u, v and w".
template <class Words>
std::string joined(const Words& words, const char* before_last = " and ") {
    std::string list;
    std::size_t left = words.size();
    for (const std::string& word : words) {
        --left;
        list.append(word).append(left == 0 ? "" : (left == 1 ? before_last : ", "));
    }
    return list;
}

}  // namespace layerbound::detail
