// Formulas as a list of steps, each after its arguments and each only once. A formula that shares
// its parts can be exponentially larger as a tree, so transforms walk this list instead.
#pragma once

#include <array>
#include <cstddef>
#include <layerbound/expression/formula.hpp>
#include <map>
#include <string>
#include <tuple>
#include <unordered_map>
#include <utility>
#include <vector>

namespace layerbound::detail {

class Tape {
public:
    using Arguments = std::array<std::size_t, 4>;

    struct Step {
        Formula formula;
        Arguments arguments;  // earlier steps
    };

    /// Adds the steps that `formula` needs, and returns the place of its last one.
    std::size_t add(const Formula& formula) {
        const FormulaNode& node = formula.node();
        if (const auto known = by_address_.find(&node); known != by_address_.end()) {
            return known->second.second;
        }
        Arguments arguments{};
        for (std::size_t k = 0; k < node.children.size(); ++k) {
            arguments[k] = add(node.children[k]);
        }
        // Binary numbers that print alike may differ, so only their address identifies them.
        // No node has both an operation and an index.
        const std::size_t which =
            node.kind == FormulaNode::Kind::binary ? steps_.size() : node.operation + node.index;
        const auto [entry, is_new] = by_shape_.try_emplace(
            {node.kind, node.integer, node.text, which, arguments}, steps_.size());
        if (is_new) {
            steps_.push_back({formula, arguments});
        }
        by_address_.emplace(&node, std::pair(formula, entry->second));
        return entry->second;
    }

    [[nodiscard]] const std::vector<Step>& steps() const { return steps_; }

private:
    using Shape = std::tuple<FormulaNode::Kind, long long, std::string, std::size_t, Arguments>;

    std::vector<Step> steps_;
    std::map<Shape, std::size_t> by_shape_;
    // The formula is kept so that its address is not reused.
    std::unordered_map<const FormulaNode*, std::pair<Formula, std::size_t>> by_address_;
};

/// function(0, 1, ..., Count - 1).
template <std::size_t Count, class Function>
decltype(auto) with_indices(Function&& function) {
    return [&]<std::size_t... K>(std::index_sequence<K...>)->decltype(auto) {
        return function(K...);
    }
    (std::make_index_sequence<Count>{});
}

}  // namespace layerbound::detail
