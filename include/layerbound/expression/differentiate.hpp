// Symbolic differentiation, by the rules in the table of operations.
#pragma once

#include <boost/hana/unpack.hpp>
#include <concepts>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/nodes.hpp>
#include <layerbound/expression/operators.hpp>
#include <layerbound/expression/tape.hpp>
#include <utility>
#include <vector>

namespace layerbound {
namespace detail {

/// The partial derivatives by variable `index`, which share their common parts. As in `derivative`,
/// the point mass of a jump is left out.
inline std::vector<Formula> partials(const std::vector<Formula>& formulas, std::size_t index) {
    Tape tape;
    std::vector<Formula> slopes;
    slopes.reserve(few_entries);
    std::vector<Formula> results;
    results.reserve(formulas.size());
    const Formula zero;
    for (const Formula& formula : formulas) {
        if (formula.node().inputs <= index) {
            results.push_back(zero);
            continue;
        }
        const std::size_t result = tape.add(formula);
        while (slopes.size() < tape.steps().size()) {
            const Tape::Step& step = tape.steps()[slopes.size()];
            const FormulaNode& node = step.formula.node();
            Formula slope =
                node.kind == FormulaNode::Kind::variable && node.index == index ? Formula(1) : zero;
            if (node.inputs > index && node.kind == FormulaNode::Kind::operation) {
                visit_operation(node.operation, [&]<class Operation>(Operation) {
                    slope = with_indices<Operation::arity>([&](auto... k) {
                        return Operation::derivative(node.children[k]...,
                                                     slopes[step.arguments[k]]...);
                    });
                });
            }
            slopes.push_back(std::move(slope));
        }
        results.push_back(slopes[result]);
    }
    return results;
}

inline Formula partial(const Formula& formula, std::size_t index) {
    return partials({formula}, index).front();
}

template <class Operation, class... Children>
Operation operation_of(const Node<Operation, Children...>& node);

template <std::size_t Index, Expression E>
constexpr auto partial(const E& expression) {
    if constexpr (std::same_as<E, Formula>) {
        return partial(expression, Index);
    } else if constexpr (std::same_as<E, Indexed<Index>>) {
        return One{};
    } else if constexpr (inputs_of<E> > Index && requires { expression.children; }) {
        using Operation = decltype(operation_of(expression));
        return hana::unpack(expression.children, [](const auto&... children) {
            return Operation::derivative(children..., partial<Index>(children)...);
        });
    } else {
        return Zero{};
    }
}

}  // namespace detail

/// d/dx, with zeros and ones dropped. A piecewise expression is differentiated piece by piece, so
/// the point mass of a jump is not part of the result.
template <Expression E>
constexpr auto derivative(const E& expression) {
    static_assert(!detail::has_unknown<E>, "layerbound: with an unknown, write prime(...)");
    return detail::partial<0>(expression);
}

}  // namespace layerbound
