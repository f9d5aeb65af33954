// The passes from the stated equations to a slope for each component.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/system/problem/draft.hpp>
#include <layerbound/system/problem/isolate.hpp>
#include <layerbound/system/problem/meanings.hpp>
#include <layerbound/system/problem/orders.hpp>
#include <map>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail::reduction {

inline constexpr const char* constraint_cure =
    "if it is a constraint, use it to remove an unknown, or differentiate it";
inline constexpr const char* jump_cure =
    "where something jumps under a prime, write all that has a point mass under one prime, as in "
    "(k*u' + b*u)'";

inline void add_unknowns(Draft& draft) {
    using Kind = Jets::Unknown::Kind;
    for (std::size_t k = 0; k < draft.set.terms().size(); ++k) {
        if (const EquationSet::Term& term = draft.set.terms()[k]; term.is_unknown()) {
            const Kind kind =
                term.kind == EquationSet::Term::Kind::function ? Kind::function : Kind::constant;
            draft.unknowns.emplace(1 + k, draft.jets.add({kind, term.name, term.guess}));
            draft.orders.emplace(draft.jets.unknowns().size() - 1, 0);
        }
    }
}

/// Writes the equations in jets.
inline void expand_primes(Draft& draft) {
    std::map<std::size_t, Formula> primes;  // by the statement's variable
    const auto expanded = [&](const auto& self, const Formula& stated) -> Formula {
        for (const std::size_t index : draft.facts.variables_in(stated)) {
            if (!draft.unknowns.contains(index) && !primes.contains(index)) {
                primes.emplace(index,
                               draft.jets.prime(self(self, draft.set.terms()[index - 1].operand)));
            }
        }
        return draft.facts.mapped(draft.facts.normalised(stated), [&](std::size_t index) {
            return (draft.unknowns.contains(index) ? draft.unknowns : primes).at(index);
        });
    };
    for (const EquationSet::Equality& equation : draft.set.equations) {
        draft.rows.push_back(
            {expanded(expanded, equation.left - equation.right), draft.set.show(equation)});
    }
}

/// One more equation for each bracket that is used. That settles the orders.
inline void define_brackets(Draft& draft) {
    std::vector<Row>& rows = draft.rows;
    for (std::size_t k = 0; k < rows.size(); ++k) {
        for (const auto& [unknown, order] : draft.jets.orders_in(rows[k].residual)) {
            if (!draft.orders.contains(unknown)) {
                const Formula operand = draft.jets.unknowns()[unknown].operand;
                rows.push_back({operand - draft.jets.jet(unknown, 0), rows[k].text});
            }
            raise_to(draft.orders, unknown, order);
        }
        require_few_components(rows.size() / 2);
    }
}

/// Each constant, and each derivative below the highest.
inline void choose_components(Draft& draft) {
    for (const auto& [unknown, order] : draft.orders) {
        for (std::size_t k = 0; k < (draft.jets.is_constant(unknown) ? 1 : order); ++k) {
            const Formula jet = draft.jets.jet(unknown, k);
            draft.components.push_back({unknown, k});
            draft.jet_values.emplace(jet.node().index,
                                     variable(draft.components.size(), jet.node().text));
        }
    }
    require_few_components(draft.components.size());
}

/// A formula in jets, in x and the components.
inline Formula in_components(Draft& draft, const Formula& formula) {
    return draft.facts.mapped(formula, [&](std::size_t index) {
        const auto entry = draft.jet_values.find(index);
        if (entry == draft.jet_values.end()) {
            throw Unsupported("the equations cannot be solved for their highest derivatives; " +
                              std::string(jump_cure));
        }
        return entry->second;
    });
}

inline void isolate_highest_derivatives(Draft& draft) {
    const bool has_brackets = draft.rows.size() > draft.set.equations.size();
    std::vector<Formula> highest;
    for (const auto& [unknown, order] : draft.orders) {
        if (!draft.jets.is_constant(unknown)) {
            highest.push_back(draft.jets.jet(unknown, order));
        }
    }
    const Isolation solved(draft.facts, std::move(draft.rows), highest,
                           has_brackets ? jump_cure : constraint_cure);
    for (const auto& [index, value] : solved.values) {
        draft.jet_values.emplace(index, in_components(draft, value));
    }
    for (const auto& [value, role] : solved.divisors) {
        draft.add_divisor({in_components(draft, value), role});
    }
}

inline void add_slopes(Draft& draft) {
    for (const auto& [unknown, order] : draft.components) {
        const Formula jet = draft.jets.jet(unknown, order);
        Component component{.name = jet.node().text, .guess = draft.jets.guess(jet.node().index)};
        if (draft.jets.is_constant(unknown)) {
            draft.constants.insert(1 + draft.system.components.size());
        } else {
            // The slope that stands for the highest derivative of a higher-order unknown is eased.
            const Formula next = draft.jets.jet(unknown, order + 1);
            component.slope = in_components(draft, next);
            component.is_eased =
                std::ranges::any_of(draft.jets.reach_of(next), [&](const auto& reach) {
                    return reach.second >= 2 && reach.second == draft.stated_orders.at(reach.first);
                });
        }
        draft.system.components.push_back(std::move(component));
    }
}

/// What stood under a prime must be defined, although its derivative may not show that.
inline void keep_domains_of_primes(Draft& draft) {
    LostDomain lost = draft.jets.lost();
    std::erase_if(lost.guards,
                  [&](const Formula& guard) { return !draft.facts.may_be_undefined(guard); });
    for (std::vector<Formula>* list : {&lost.divisors, &lost.guards}) {
        for (Formula& formula : *list) {
            formula = in_components(draft, formula);
        }
    }
    draft.keep(lost);
}

/// They hold once the slopes and the poles are settled.
inline Meanings meanings_of(Draft& draft) {
    std::map<std::size_t, Formula> unknowns;
    for (const auto& [index, jet] : draft.unknowns) {
        unknowns.emplace(index, in_components(draft, jet));
    }
    return {draft.set, draft.system, std::move(unknowns), draft.ends};
}

}  // namespace layerbound::detail::reduction
