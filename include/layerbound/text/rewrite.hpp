// Changes to a formula that keep its value, or put something in the place of a part.
#pragma once

#include <cstdlib>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/operators.hpp>
#include <optional>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

namespace layerbound::detail::text {

inline bool is_zero(const Formula& formula) {
    return integer_value(formula) == 0;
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

/// Replaces each part for which `replacement` gives a formula. Shared parts are visited once.
template <class Replacement>
Formula replaced(const Formula& whole, const Replacement& replacement) {
    std::unordered_map<const FormulaNode*, Formula> seen;
    const auto visit = [&](const auto& self, const Formula& part) -> Formula {
        const FormulaNode& node = part.node();
        if (const auto known = seen.find(&node); known != seen.end()) {
            return known->second;
        }
        std::optional<Formula> result = replacement(part);
        if (!result && !node.children.empty()) {
            std::vector<Formula> children;
            for (const Formula& child : node.children) {
                children.push_back(self(self, child));
            }
            result = make_formula(node.operation, std::move(children));
        }
        return seen.emplace(&node, result.value_or(part)).first->second;
    };
    return visit(visit, whole);
}

/// The formula with `point` for x. Nothing is simplified, so 0/0 and 0*log(0) stay undefined.
inline Formula value_at(const Formula& formula, const Formula& point) {
    // Zeros and ones are dropped only if they are integer nodes.
    const std::optional<long long> whole = integer_value(point);
    const Formula digits(FormulaNode{.kind = FormulaNode::Kind::decimal,
                                     .text = std::to_string(std::llabs(whole.value_or(0)))});
    const Formula signed_digits = whole < 0 ? -digits : digits;
    return replaced(formula, [&](const Formula& part) -> std::optional<Formula> {
        if (part.node().kind == FormulaNode::Kind::variable) {
            return whole ? signed_digits : point;
        }
        return part.node().mentions_x ? std::nullopt : std::optional(part);
    });
}

}  // namespace layerbound::detail::text
