// Gathers the factors in x alone of each product. In u*sin(x)/x the quotient that has a limit at 0
// is no part of the formula until it is written (sin(x)/x)*u.
#pragma once

#include <algorithm>
#include <layerbound/expression/operators.hpp>
#include <layerbound/expression/rebuild.hpp>
#include <layerbound/expression/tape.hpp>
#include <optional>
#include <utility>
#include <vector>

namespace layerbound::detail {

inline bool has_unknowns(const Formula& formula) {
    return formula.node().inputs > 1;
}

/// What a quotient or a negative whole power divides by, if that is a formula in x alone.
inline std::optional<Formula> divisor_in_x(const Formula& formula) {
    const FormulaNode& node = formula.node();
    const bool is_inverse =
        is_operation<op::Power>(node) && integer_value(node.children[1]).value_or(0) < 0;
    if (!is_inverse && !is_operation<op::Divide>(node)) {
        return std::nullopt;
    }
    const Formula& divisor = node.children[is_inverse ? 0 : 1];
    return divisor.node().inputs == 1 ? std::optional(divisor) : std::nullopt;
}

template <class Test>
bool has_divisor(const std::vector<Formula>& formulas, const Test& test) {
    Tape tape;
    for (const Formula& formula : formulas) {
        if (formula.node().mentions_x) {
            tape.add(formula);
        }
    }
    return std::ranges::any_of(tape.steps(), [&](const Tape::Step& step) {
        const std::optional<Formula> divisor = divisor_in_x(step.formula);
        return divisor && test(*divisor);
    });
}

/// A factor in x alone, and the rest.
inline std::pair<Formula, Formula> factors_of(const Formula& formula) {
    const FormulaNode& node = formula.node();
    if (!has_unknowns(formula)) {
        return {formula, 1};
    }
    if (is_operation<op::Negate>(node)) {
        const auto [factor, rest] = factors_of(node.children[0]);
        return {-factor, rest};
    }
    const bool is_grouped = is_operation<op::Multiply>(node) && !has_unknowns(node.children[0]);
    return is_grouped ? std::pair(node.children[0], node.children[1])
                      : std::pair(Formula(1), formula);
}

/// Divides each term of a sum, up to a depth that keeps a formula with shared parts small.
inline Formula divided_by_terms(const Formula& formula, const Formula& divisor, int depth = 10) {
    const auto [factor, rest] = factors_of(formula);
    const FormulaNode& node = rest.node();
    if (depth == 0 || !(is_operation<op::Add>(node) || is_operation<op::Subtract>(node))) {
        return factor / divisor * rest;
    }
    const auto term = [&, outer = factor](const Formula& part) {
        const auto [own, others] = factors_of(part);
        return divided_by_terms(outer * own * others, divisor, depth - 1);
    };
    return make_formula(node.operation, {term(node.children[0]), term(node.children[1])});
}

/// A sum of two like terms as one, so that poles in their factors can cancel.
inline std::optional<Formula> collected(const Formula& sum) {
    const auto [a, rest_a] = factors_of(sum.node().children[0]);
    const auto [b, rest_b] = factors_of(sum.node().children[1]);
    Tape tape;
    const std::size_t first = tape.add(rest_a);
    return first == tape.add(rest_b)
               ? std::optional(make_formula(sum.node().operation, {a, b}) * rest_a)
               : std::nullopt;
}

/// The same functions, wherever they were defined.
inline std::vector<Formula> regrouped(const std::vector<Formula>& formulas) {
    return rebuilt(formulas, keep_constants, [](const Formula& part) -> std::optional<Formula> {
        const FormulaNode& node = part.node();
        if (has_unknowns(part) &&
            (is_operation<op::Add>(node) || is_operation<op::Subtract>(node))) {
            return collected(part);
        }
        const bool is_product = is_operation<op::Multiply>(node);
        if (!has_unknowns(part) || !(is_product || is_operation<op::Divide>(node))) {
            return std::nullopt;
        }
        if (const std::optional<Formula> divisor = divisor_in_x(part)) {
            return divided_by_terms(node.children[0], *divisor);
        }
        const auto [a, rest_a] = factors_of(node.children[0]);
        const auto [b, rest_b] = factors_of(node.children[1]);
        return is_product ? a * b * (rest_a * rest_b) : a / b * (rest_a / rest_b);
    });
}

}  // namespace layerbound::detail
