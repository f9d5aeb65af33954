// The unknowns of a statement with their orders, and the checks that need no more than those.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/errors.hpp>
#include <layerbound/expression/constant.hpp>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/tape.hpp>
#include <layerbound/system/problem/limits.hpp>
#include <layerbound/system/problem/statement.hpp>
#include <layerbound/system/problem/words.hpp>
#include <optional>
#include <string>
#include <vector>

namespace layerbound::detail::reduction {

/// For each term, the most primes that it stands under in an equation. Empty if it is in none.
inline std::vector<std::optional<std::size_t>> stated_orders(const EquationSet& set) {
    std::vector<std::optional<std::size_t>> orders(set.terms().size());
    const auto mark = [&](const Formula& formula, std::size_t primes) {
        for_each_unknown(formula, [&](std::size_t index) {
            orders[index - 1] = std::max(orders[index - 1].value_or(0), primes);
        });
    };
    for (const auto& [left, right] : set.equations) {
        mark(left, 0);
        mark(right, 0);
    }
    for (std::size_t k = orders.size(); k-- > 0;) {
        if (const auto order = orders[k];
            order && set.terms()[k].kind == EquationSet::Term::Kind::prime) {
            mark(set.terms()[k].operand, *order + 1);
        }
    }
    return orders;
}

/// Such as "u of order 2" and "the constant a".
inline std::vector<std::string> unknowns_in_words(const EquationSet& set) {
    const auto orders = stated_orders(set);
    std::vector<std::string> words;
    for (std::size_t k = 0; k < orders.size(); ++k) {
        const EquationSet::Term& term = set.terms()[k];
        if (term.kind == EquationSet::Term::Kind::function) {
            words.push_back(term.name + " of order " + std::to_string(orders[k].value_or(0)));
        } else if (term.kind == EquationSet::Term::Kind::constant) {
            words.push_back("the constant " + term.name);
        }
    }
    return words;
}

inline void require_few_components(std::size_t count) {
    if (count > most_components) {
        throw Unsupported("the problem has " + std::to_string(count) +
                          " components, and the limit is " + std::to_string(most_components) +
                          ". Each order of an unknown is one, as is each unknown constant, and "
                          "each value at the left end in a condition that couples the ends");
    }
}

inline void check_guess(const EquationSet& set, const EquationSet::Term& term) {
    const bool is_constant = term.kind == EquationSet::Term::Kind::constant;
    if (term.guess && term.guess->node().inputs > (is_constant ? 0U : 1U)) {
        throw InvalidInput(
            "the guess for " + term.name + ", " + set.show(*term.guess) + ", must be " +
            (is_constant ? "a constant" : "a formula in " + set.variable + " alone"));
    }
}

inline void check_unknowns(const EquationSet& set) {
    using Kind = EquationSet::Term::Kind;
    const auto orders = stated_orders(set);
    std::vector<std::string> functions;
    std::size_t components = 0;
    for (std::size_t k = 0; k < orders.size(); ++k) {
        const EquationSet::Term& term = set.terms()[k];
        check_guess(set, term);
        if (term.kind == Kind::value && orders[k]) {
            throw Unsupported("the value " + term.name +
                              " in an equation is not supported; put an unknown constant in its "
                              "place, and add the condition that the two are equal");
        }
        if (term.kind == Kind::function && !orders[k]) {
            throw InvalidInput("the unknown " + term.name +
                               " is in no equation, or only with the factor 0");
        }
        if (term.kind == Kind::function) {
            functions.push_back(term.name);
            components += std::max<std::size_t>(orders[k].value_or(0), 1);
        }
        components += term.kind == Kind::constant ? 1 : 0;
    }
    require_few_components(components);
    if (functions.size() != set.equations.size() || functions.empty()) {
        throw InvalidInput("the problem has " + counted(set.equations.size(), "equation") +
                           " for " + counted(functions.size(), "unknown function") +
                           (functions.empty() ? "" : ", " + joined(functions)) +
                           "; it needs one equation for each");
    }
}

}  // namespace layerbound::detail::reduction
