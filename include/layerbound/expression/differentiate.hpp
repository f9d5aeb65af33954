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

/// The derivative of an operation, where slope(k) is that of its k-th argument.
template <class Slopes>
Formula chain_rule(const FormulaNode& node, const Slopes& slope) {
    Formula result;
    visit_operation(node.operation, [&]<class Operation>(Operation) {
        result = with_indices<Operation::arity>(
            [&](auto... k) { return Operation::derivative(node.children[k]..., slope(k)...); });
    });
    return result;
}

/// The partial derivatives by one variable, which share their common parts. As in `derivative`, the
/// point mass of a jump is left out.
class Differentiator {
public:
    explicit Differentiator(std::size_t index) : index_(index) {}

    Formula operator()(const Formula& formula) {
        if (!needs_rule(formula.node())) {
            return of_leaf(formula.node());
        }
        const std::size_t result = tape_.add(formula);
        slopes_.reserve(few_entries);
        while (slopes_.size() < tape_.steps().size()) {
            slopes_.push_back(of_step(tape_.steps()[slopes_.size()]));
        }
        return slopes_[result];
    }

private:
    [[nodiscard]] bool needs_rule(const FormulaNode& node) const {
        return node.may_hold(index_) && !node.children.empty();
    }

    [[nodiscard]] Formula of_leaf(const FormulaNode& node) const {
        return is_variable(node, index_) ? Formula(1) : Formula();
    }

    [[nodiscard]] Formula of_step(const Tape::Step& step) const {
        const FormulaNode& node = step.formula.node();
        const auto slope = [&](std::size_t k) -> const Formula& {
            return slopes_[step.arguments[k]];
        };
        return needs_rule(node) ? chain_rule(node, slope) : of_leaf(node);
    }

    std::size_t index_;
    Tape tape_;
    std::vector<Formula> slopes_;  // of its steps
};

inline Formula partial(const Formula& formula, std::size_t index) {
    return Differentiator(index)(formula);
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
