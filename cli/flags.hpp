// Flags and the runtime's options: how each is spelled, and how lists are split.
#pragma once

#include <layerbound/runtime/reason.hpp>
#include <layerbound/runtime/text.hpp>
#include <string>
#include <vector>

namespace layerbound::cli {

using runtime::Option;

inline std::string flag_of(Option option) {
    switch (option) {
        case Option::setting: return "--set";
        case Option::tolerance: return "--tol";
        case Option::relative_tolerance: return "--rtol";
        case Option::points: return "--at";
        case Option::max_cells: return "--max-cells";
        default: return "--" + runtime::plain_spelling({option});
    }
}

inline std::string spelled(const runtime::Mention& mention) {
    return flag_of(mention.option) + (mention.value.empty() ? "" : ' ' + mention.value);
}

inline std::string worded(const runtime::Reason& reason) {
    return reason.worded(spelled);
}

/// Splits at the commas outside parentheses, and trims spaces.
inline std::vector<std::string> list_items(Option option, const std::vector<std::string>& lists) {
    std::vector<std::string> items;
    for (const std::string& text : lists) {
        std::vector<std::string> own(1);
        int depth = 0;
        for (const char symbol : text) {
            depth += static_cast<int>(symbol == '(') - static_cast<int>(symbol == ')');
            if (symbol == ',' && depth <= 0) {
                own.emplace_back();
            } else if (symbol != ' ' || !own.back().empty()) {
                own.back() += symbol;
            }
        }
        for (std::string& item : own) {
            if (item.empty()) {
                throw InvalidInput(flag_of(option) + " is " + runtime::cite(text) +
                                   ", and must be a list with commas and no empty item");
            }
            items.push_back(item.erase(item.find_last_not_of(' ') + 1));
        }
    }
    return items;
}

}  // namespace layerbound::cli
