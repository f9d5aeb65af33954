// Symbolic differentiation, by the rules in the table of operations.
#pragma once

#include <boost/hana/unpack.hpp>
#include <concepts>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/nodes.hpp>
#include <layerbound/expression/operators.hpp>
#include <layerbound/expression/tape.hpp>
#include <vector>

namespace layerbound {
namespace detail {

inline Formula differentiate_formula(const Formula& formula) {
    Tape tape;
    const std::size_t result = tape.add(formula);
    std::vector<Formula> slopes;
    for (const Tape::Step& step : tape.steps()) {
        const FormulaNode& node = step.formula.node();
        Formula slope = node.kind == FormulaNode::Kind::variable ? 1 : 0;
        if (node.mentions_x && node.kind == FormulaNode::Kind::operation) {
            visit_operation(node.operation, [&]<class Operation>(Operation) {
                slope = with_indices<Operation::arity>([&](auto... k) {
                    return Operation::derivative(node.children[k]..., slopes[step.arguments[k]]...);
                });
            });
        }
        slopes.push_back(slope);
    }
    return slopes[result];
}

template <class Operation, class... Children>
Operation operation_of(const Node<Operation, Children...>& node);

}  // namespace detail

/// d/dx, with zeros and ones dropped. A piecewise expression is differentiated piece by piece, so
/// the point mass of a jump is not part of the result.
template <Expression E>
constexpr auto derivative(const E& expression) {
    if constexpr (std::same_as<E, Formula>) {
        return detail::differentiate_formula(expression);
    } else if constexpr (!detail::mentions_x<E>) {
        return detail::Zero{};
    } else if constexpr (std::same_as<E, detail::Variable>) {
        return detail::One{};
    } else {
        using Operation = decltype(detail::operation_of(expression));
        return boost::hana::unpack(expression.children, [](const auto&... children) {
            return Operation::derivative(children..., derivative(children)...);
        });
    }
}

}  // namespace layerbound
