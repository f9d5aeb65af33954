// The names that a formula may use, and what to suggest for one that it may not.
#pragma once

#include <algorithm>
#include <boost/hana/for_each.hpp>
#include <cstddef>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/operations.hpp>
#include <layerbound/text/syntax.hpp>
#include <map>
#include <numeric>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace layerbound::detail::text {

struct Function {
    std::string_view name;
    std::size_t operation;
    std::size_t arity;
};

inline const std::vector<Function>& functions() {
    static const std::vector<Function> table = [] {
        std::vector<Function> found;
        hana::for_each(operations, [&]<class Operation>(Operation) {
            if (Operation::notation == op::Notation::function ||
                Operation::notation == op::Notation::choice) {
                found.push_back({Operation::name, operation_index<Operation>, Operation::arity});
            }
        });
        return found;
    }();
    return table;
}

inline std::optional<Function> find_function(std::string_view name) {
    const auto found = std::find_if(functions().begin(), functions().end(),
                                    [&](const Function& entry) { return entry.name == name; });
    return found == functions().end() ? std::nullopt : std::optional(*found);
}

inline bool is_reserved(std::string_view name) {
    return name == "x" || name == "u" || name == "pi" || find_function(name);
}

struct Scope {
    struct Entry {
        Formula value;
        bool takes_x;  // defined as name(x)
    };

    std::map<std::string, Entry> defined;
    std::set<std::string> declared;  // also those whose definition has not been read yet

    [[nodiscard]] std::vector<std::string> names() const {
        std::vector<std::string> all(declared.begin(), declared.end());
        for (const Function& function : functions()) {
            all.emplace_back(function.name);
        }
        all.insert(all.end(), {"pi", "x", "u"});
        return all;
    }
};

/// Levenshtein's, blind to the case of ASCII letters.
inline std::size_t edit_distance(std::string_view a, std::string_view b) {
    const auto lower = [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; };
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char symbol : a) {
        std::size_t diagonal = row[0]++;
        for (std::size_t k = 0; k < b.size(); ++k) {
            const std::size_t changed = diagonal + (lower(symbol) == lower(b[k]) ? 0 : 1);
            diagonal = std::exchange(row[k + 1], std::min({changed, row[k] + 1, row[k + 1] + 1}));
        }
    }
    return row.back();
}

/// "; did you mean ...?", or nothing if no known name is near.
inline std::string suggestion(std::string_view spelling, const std::vector<std::string>& known) {
    constexpr std::size_t longest = 40;
    if (spelling.size() > longest) {
        return "";
    }
    const auto is_known = [&](std::string_view part) {
        return std::ranges::count(known, canonical_name(part)) > 0;
    };
    std::string best;
    std::size_t least = std::max<std::size_t>(2, (spelling.size() + 4) / 2);
    for (const std::string& name : known) {
        if (name.size() > longest) {
            continue;
        }
        const std::size_t distance =
            std::ranges::is_permutation(spelling, name) ? 1 : edit_distance(spelling, name);
        const bool shortened = name.size() > 2 && spelling.starts_with(name);
        if (distance < least && (shortened || distance < std::max(spelling.size(), name.size()))) {
            best = name;
            least = distance;
        }
    }
    for (std::size_t cut = 1; cut < spelling.size(); ++cut) {
        const std::string head(spelling.substr(0, cut));
        const std::string tail(spelling.substr(cut));
        if (is_known(head) && is_known(tail)) {
            best = head;
            best += find_function(canonical_name(head)) ? '(' + tail + ')' : '*' + tail;
        }
    }
    return best.empty() ? "" : "; did you mean " + cite(best) + '?';
}

}  // namespace layerbound::detail::text
