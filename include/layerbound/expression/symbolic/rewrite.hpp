// Changes to a formula that keep its value, or put something in the place of a part.
#pragma once

#include <cstddef>
#include <cstdlib>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/operators.hpp>
#include <layerbound/expression/rebuild.hpp>
#include <optional>
#include <string>
#include <vector>

namespace layerbound::detail::symbolic {

inline bool is_zero(const Formula& formula) {
    return integer_value(formula) == 0;
}

inline bool is_x(const Formula& formula) {
    return is_variable(formula.node(), 0);
}

/// Minus zero, which no number is turned into.
inline const Dyadic no_value{.negative = true, .exponent = 0, .limbs = {}};

/// A leaf without a value, which is only fit to be printed or replaced.
inline Formula symbol(const std::string& text) {
    return Formula(
        FormulaNode{.kind = FormulaNode::Kind::binary, .text = text, .binary = no_value});
}

/// Whether the formula is printed with a minus sign in front of all of it.
inline bool has_minus(const Formula& formula) {
    const FormulaNode& node = formula.node();
    if (is_operation<op::Multiply>(node) || is_operation<op::Divide>(node)) {
        return has_minus(node.children[0]);
    }
    return is_operation<op::Negate>(node) || node.integer < 0;
}

/// -formula, without the two minus signs that would make it hard to read.
inline Formula negated(const Formula& formula) {
    const FormulaNode& node = formula.node();
    if (node.children.size() != 2 || !has_minus(formula)) {
        return -formula;
    }
    std::vector<const FormulaNode*> products;
    const Formula* first = &formula;
    for (; first->node().children.size() == 2; first = first->node().children.data()) {
        products.push_back(&first->node());
    }
    Formula result = -*first;
    for (; !products.empty(); products.pop_back()) {
        result = make_formula(products.back()->operation, {result, products.back()->children[1]});
    }
    return result;
}

inline Formula plus(const Formula& a, const Formula& b) {
    const bool negative = is_operation<op::Negate>(b.node()) || b.node().integer < 0;
    return negative && !is_zero(a) ? a - -b : a + b;
}

/// The same value, in a form that is never simplified: zeros and ones are dropped only if they are
/// integer nodes.
inline Formula kept_as_written(const Formula& value) {
    const std::optional<long long> whole = integer_value(value);
    if (!whole) {
        return value;
    }
    const Formula digits(FormulaNode{.kind = FormulaNode::Kind::decimal,
                                     .text = std::to_string(std::llabs(*whole))});
    return *whole < 0 ? -digits : digits;
}

/// The formula with `value` for a leaf. As in `value_at`, t/sin(t) at t = 0 stays undefined.
inline Formula with_leaf(const Formula& formula, const Formula& leaf, const Formula& value) {
    const Formula kept = kept_as_written(value);
    const auto swap = [](const Formula& from, const Formula& to) {
        return [&from, &to](const Formula& part) {
            return &part.node() == &from.node() ? std::optional(to) : std::nullopt;
        };
    };
    // An exponent such as n or 2*n + 1 does become an integer, so that x^n has derivatives at 0.
    const auto with_whole_exponent = [&](const Formula& part) -> std::optional<Formula> {
        constexpr std::size_t short_exponent = 4;  // levels; a longer one is not searched again
        const FormulaNode& node = part.node();
        if (!is_operation<op::Power>(node) || node.children[1].node().depth > short_exponent) {
            return std::nullopt;
        }
        bool is_arithmetic = true;
        const Formula exponent = rebuilt(node.children[1], [&](const Formula& term) {
            const FormulaNode& inner = term.node();
            is_arithmetic =
                is_arithmetic && (inner.children.empty() || fold_integers(inner.operation, 0, 0));
            return swap(kept, value)(term);
        });
        const bool folds =
            is_arithmetic && integer_value(exponent) && !integer_value(node.children[1]);
        return folds ? std::optional(pow(node.children[0], exponent)) : std::nullopt;
    };
    return rebuilt(formula, swap(leaf, kept), with_whole_exponent);
}

/// The formula with `point` for x. Nothing is simplified, so 0/0 and 0*log(0) stay undefined.
inline Formula value_at(const Formula& formula, const Formula& point) {
    const Formula kept = kept_as_written(point);
    return rebuilt(formula, [&](const Formula& part) -> std::optional<Formula> {
        if (is_x(part)) {
            return kept;
        }
        return part.node().mentions_x ? std::nullopt : std::optional(part);
    });
}

}  // namespace layerbound::detail::symbolic
