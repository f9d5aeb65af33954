// Formulas as a list of steps, each after its arguments and each only once. A formula that shares
// its parts can be exponentially larger as a tree, so transforms walk this list instead.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <functional>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/lookup.hpp>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail {

class Tape {
public:
    using Arguments = std::array<std::size_t, most_arguments>;

    struct Step {
        Formula formula;
        Arguments arguments;  // earlier steps
    };

    /// Adds the steps that `formula` needs, and returns the place of its last one.
    std::size_t add(const Formula& formula) {
        const FormulaNode& node = formula.node();
        if (node.children.empty() && node.kind != FormulaNode::Kind::binary) {
            return place_of(formula, {});
        }
        if (const std::size_t* const known = by_address_.find(node)) {
            return *known;
        }
        Arguments arguments{};
        for (std::size_t k = 0; k < node.children.size(); ++k) {
            arguments[k] = add(node.children[k]);
        }
        const std::size_t place = place_of(formula, arguments);
        by_address_.add(node, place);
        if (&steps_[place].formula.node() != &node) {
            twins_.push_back(formula);
        }
        return place;
    }

    [[nodiscard]] const std::vector<Step>& steps() const& { return steps_; }
    [[nodiscard]] std::vector<Step> steps() && { return std::move(steps_); }

private:
    std::size_t place_of(const Formula& formula, const Arguments& arguments) {
        const FormulaNode& node = formula.node();
        // Binary numbers that print alike may differ, so only their address identifies them.
        if (node.kind != FormulaNode::Kind::binary) {
            const std::size_t hash = hash_of(node, arguments);
            const auto is_alike = [&](std::size_t place) {
                const FormulaNode& other = steps_[place].formula.node();
                return node.kind == other.kind && node.integer == other.integer &&
                       node.operation == other.operation && node.index == other.index &&
                       arguments == steps_[place].arguments && node.text == other.text;
            };
            if (const std::size_t* const known = by_shape_.find(hash, is_alike)) {
                return *known;
            }
            by_shape_.add(hash, steps_.size());
        }
        steps_.reserve(few_entries);
        steps_.push_back({formula, arguments});
        return steps_.size() - 1;
    }

    static std::size_t hash_of(const FormulaNode& node, const Arguments& arguments) {
        constexpr std::size_t odd_multiplier = 2'654'435'761;  // 2^32 over the golden ratio
        std::size_t hash =
            node.kind == FormulaNode::Kind::decimal
                ? std::hash<std::string>()(node.text)
                : static_cast<std::size_t>(node.integer) + node.operation + node.index;
        for (const std::size_t argument : arguments) {
            hash = hash * odd_multiplier + argument;
        }
        return hash + static_cast<std::size_t>(node.kind);
    }

    std::vector<Step> steps_;
    Lookup<std::size_t> by_shape_;
    ByAddress<FormulaNode, std::size_t> by_address_;
    std::vector<Formula> twins_;  // of steps. They are kept so that their addresses are not reused
};

/// Calls visit(index) for each variable in a formula but x, perhaps more than once.
template <std::invocable<std::size_t> Visit>
void for_each_unknown(const Formula& formula, const Visit& visit) {
    const FormulaNode& node = formula.node();
    if (node.inputs <= FormulaNode::last_marked) {
        for (std::size_t index = 1; index < node.inputs; ++index) {
            if (node.may_hold(index)) {
                visit(index);
            }
        }
        return;
    }
    Tape tape;
    tape.add(formula);
    for (const Tape::Step& step : tape.steps()) {
        if (const std::size_t index = step.formula.node().index; index > 0) {
            visit(index);
        }
    }
}

/// function(0, 1, ..., Count - 1).
template <std::size_t Count, class Function>
decltype(auto) with_indices(Function&& function) {
    return [&]<std::size_t... K>(std::index_sequence<K...>)->decltype(auto) {
        return function(K...);
    }
    (std::make_index_sequence<Count>{});
}

}  // namespace layerbound::detail
