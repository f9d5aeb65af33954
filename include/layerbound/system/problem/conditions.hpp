// Gives each condition to its end. One that couples the ends holds at the right end, and gets a
// constant component for each value that it needs from the left. So does each value at an end that
// a quantity needs.
#pragma once

#include <cstddef>
#include <layerbound/errors.hpp>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/operators.hpp>
#include <layerbound/system/problem/draft.hpp>
#include <layerbound/system/problem/meanings.hpp>
#include <layerbound/system/problem/orders.hpp>
#include <map>
#include <optional>
#include <string>
#include <utility>

namespace layerbound::detail::reduction {

class ConditionSorter {
public:
    /// `constants` are the variables of the unknown constants.
    ConditionSorter(FirstOrderSystem& system, Variables constants, NearEnd& left)
        : system_(&system),
          constants_(std::move(constants)),
          left_(&left),
          count_(system.components.size()) {}

    /// residual = 0, in the variables of `Meanings`.
    void add(const Formula& residual, const std::string& text) {
        Facts& facts = left_->facts();
        const Variables used = facts.variables_in(residual);
        if (used.empty()) {
            throw Unsupported("the condition " + text +
                              " is ill-posed: it says nothing about the unknowns");
        }
        bool lacks_point = residual.node().mentions_x;
        bool is_at_right = false;
        for (const std::size_t index : used) {
            if (!constants_.contains(plain(index))) {
                lacks_point = lacks_point || index <= count_;
                is_at_right = is_at_right || index > 2 * count_;
            }
        }
        if (lacks_point) {
            throw InvalidInput("the condition " + text + " depends on " + system_->variable +
                               "; say at which end each value is taken");
        }
        const Formula condition = facts.mapped(residual, [&](std::size_t index) {
            const std::size_t own = plain(index);
            const bool is_far = is_at_right && index <= 2 * count_ && !constants_.contains(own);
            return is_far ? left_value(own) : component(own);
        });
        system_->end(!is_at_right).conditions.push_back(condition);
    }

    /// A formula with more has a value at an end.
    [[nodiscard]] std::size_t plain_inputs() const { return 1 + count_; }

    /// A quantity in the variables of `Meanings`, in x and the components. No condition may follow.
    Formula with_probes(const Formula& quantity) {
        return left_->facts().mapped(quantity, [&](std::size_t index) {
            const std::size_t own = plain(index);
            return index == own || constants_.contains(own) ? component(own) : probe(index);
        });
    }

private:
    [[nodiscard]] std::size_t plain(std::size_t index) const { return 1 + (index - 1) % count_; }

    [[nodiscard]] Formula component(std::size_t index) const {
        return variable(index, system_->components[index - 1].name);
    }

    Formula left_value(std::size_t index) {
        const auto [entry, is_new] = copies_.try_emplace(index, system_->components.size() + 1);
        if (is_new) {
            const Component original = system_->components[index - 1];
            system_->components.push_back(
                {.name = original.name + '(' + excerpt(left_->point()) + ')',
                 .guess = original.guess ? left_->limit(*original.guess) : std::nullopt});
            system_->ends[0].conditions.push_back(component(entry->second) - component(index));
        }
        return component(entry->second);
    }

    Formula probe(std::size_t index) {
        const auto [entry, is_new] = probes_.try_emplace(index, system_->components.size() + 1);
        if (is_new) {
            const std::size_t own = plain(index);
            const bool is_left = index <= 2 * count_;
            const std::string point = excerpt(left_->facts().end(is_left));
            system_->components.push_back({system_->components[own - 1].name + '(' + point + ')'});
            system_->probes.push_back({own - 1, is_left});
            system_->end(is_left).conditions.push_back(component(entry->second) - component(own));
        }
        return component(entry->second);
    }

    FirstOrderSystem* system_;
    Variables constants_;
    NearEnd* left_;
    std::size_t count_;  // of the components before any copy
    std::map<std::size_t, std::size_t> copies_;
    std::map<std::size_t, std::size_t> probes_;
};

inline void add_conditions(Draft& draft, Meanings& meanings, ConditionSorter& sorter) {
    if (draft.components.size() == draft.constants.size()) {
        throw InvalidInput("no unknown is differentiated, so this is no differential equation");
    }
    for (const EquationSet::Equality& condition : draft.set.conditions) {
        sorter.add(meanings.of(condition.left - condition.right), draft.set.show(condition));
    }
    require_few_components(draft.system.components.size());
}

inline void check_condition_count(const Draft& draft) {
    if (const std::size_t needed = draft.components.size(); draft.set.conditions.size() != needed) {
        throw InvalidInput("the problem needs " + counted(needed, "condition") + ", for " +
                           joined(unknowns_in_words(draft.set)) + ", but has " +
                           std::to_string(draft.set.conditions.size()));
    }
}

inline void add_probes(Draft& draft, ConditionSorter& sorter) {
    for (Quantity& quantity : draft.system.quantities) {
        if (quantity.value.node().inputs > sorter.plain_inputs()) {
            quantity.value = sorter.with_probes(quantity.value);
        }
    }
    require_few_components(draft.system.components.size());
}

}  // namespace layerbound::detail::reduction
