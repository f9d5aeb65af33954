// The names that a problem defines, and what they stand for.
#pragma once

#include <layerbound/expression/formula.hpp>
#include <layerbound/text/budget.hpp>
#include <layerbound/text/names.hpp>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace layerbound::detail::text {

/// The derivative of `formula` was taken, and is used with `at` for x. A call moves `at`, and so
/// may bring a jump of the formula into the interval.
struct Primed {
    Formula formula;
    Formula at;
};

/// Values that take the place of some definitions' own.
using GivenValues = std::map<std::string, Formula>;

struct Scope {
    struct Entry {
        Formula value;
        bool is_function = false;  // defined with a parameter
        /// The leaf that stands for the parameter, if the value depends on x as well. Otherwise x
        /// itself stands for it.
        std::optional<Formula> parameter{};
        std::vector<Primed> primed{};
        std::set<std::string> includes{};  // the definitions that it uses as they are
        /// Its parameter is named like an unknown, so `k` alone could be k(T) or k(x).
        bool is_of_unknown = false;
    };

    Formula variable = x;
    /// The convection reader's one unknown. The general reader has none, and defines its own.
    std::string linear_unknown = "u";
    std::set<std::string> unknowns{};
    std::map<std::string, Entry> defined{};
    std::set<std::string> declared{};  // also those whose definition has not been read yet
    std::set<std::string> unused{};    // declared, and mentioned nowhere else

    [[nodiscard]] const std::string& variable_name() const { return variable.node().text; }

    void add_unknown(const std::string& name, const Formula& value) {
        unknowns.insert(name);
        defined.emplace(name, Entry{value});
    }

    /// Whether the word has lost its built-in meaning.
    [[nodiscard]] bool hides(const std::string& word) const { return declared.contains(word); }

    [[nodiscard]] std::optional<Function> function(const std::string& name) const {
        return hides(name) ? std::nullopt : find_function(name);
    }

    [[nodiscard]] const Entry* find(const std::string& name) const {
        const auto entry = defined.find(name);
        return entry == defined.end() ? nullptr : &entry->second;
    }

    /// Every derivative that the entry's value rests on.
    [[nodiscard]] std::vector<Primed> primed_in(const Entry& entry, Budget& budget) const {
        std::vector<Primed> all;
        std::set<const Entry*> seen;
        for (std::vector<const Entry*> waiting{&entry}; !waiting.empty();) {
            const Entry& next = *waiting.back();
            waiting.pop_back();
            budget.spend(next.primed.size() + next.includes.size());
            all.insert(all.end(), next.primed.begin(), next.primed.end());
            for (const std::string& name : next.includes) {
                if (const Entry* included = find(name); seen.insert(included).second) {
                    waiting.push_back(included);
                }
            }
        }
        return all;
    }
};

}  // namespace layerbound::detail::text
