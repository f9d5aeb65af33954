// How an error in Y reaches a quantity that is a formula in x and Y, such as u' = flux / k.
#pragma once

#include <cstddef>
#include <cstdlib>
#include <layerbound/expression/differentiate.hpp>
#include <layerbound/expression/operators.hpp>
#include <layerbound/expression/tape.hpp>
#include <layerbound/system/problem/first_order.hpp>
#include <optional>
#include <vector>

namespace layerbound::detail {

/// The component that a formula is, if it is nothing more.
inline std::optional<std::size_t> component_of(const Formula& formula) {
    const FormulaNode& node = formula.node();
    const bool is_plain = node.kind == FormulaNode::Kind::variable && node.index > 0;
    return is_plain ? std::optional(node.index - 1) : std::nullopt;
}

/// An operation of the scalar type is taken to err by at most this many epsilons.
inline constexpr int roundings_of_operation = 8;

/// A formula for the error of a quantity's computed value. Variable 1 + j is Y_j on the box,
/// 1 + n + j is the error of its computed value, and 1 + 2 n is the rounding of an operation. Each
/// operation passes on the errors of its arguments by the mean value theorem, and adds its own.
inline Formula error_formula(const Formula& quantity, std::size_t n) {
    Tape tape;
    const std::size_t result = tape.add(quantity);
    std::vector<Formula> inherited;
    std::vector<Formula> roundings;  // apart, so that they stay formulas in x where they can
    for (const Tape::Step& step : tape.steps()) {
        const FormulaNode& node = step.formula.node();
        const std::optional<long long> whole_number = integer_value(step.formula);
        const bool is_exact = node.kind == FormulaNode::Kind::variable ||
                              (whole_number && std::llabs(*whole_number) < 1 << 24);
        inherited.push_back(component_of(step.formula) ? variable(n + node.index) : Formula());
        roundings.push_back(is_exact ? Formula() : Formula(abs(step.formula)));
        if (node.children.empty()) {
            continue;
        }
        const auto passed_on = [&](const std::vector<Formula>& errors) {
            if (is_operation<op::IfLess>(node)) {
                return make_formula(node.operation,
                                    {node.children[0], node.children[1], errors[step.arguments[2]],
                                     errors[step.arguments[3]]});
            }
            Formula sum;
            for (std::size_t i = 0; i < node.children.size(); ++i) {
                const Formula slope =
                    chain_rule(node, [i](std::size_t k) { return Formula(k == i ? 1 : 0); });
                const std::optional<long long> factor = integer_value(slope);
                sum = sum + (factor ? Formula(std::llabs(*factor)) : Formula(abs(slope))) *
                                errors[step.arguments[i]];
            }
            return sum;
        };
        // A whole power is a chain of products.
        const long long chain =
            is_operation<op::Power>(node)
                ? 1 + std::llabs(integer_value(node.children.back()).value_or(0)) / 4
                : 1;
        inherited.back() = passed_on(inherited);
        roundings.back() = Formula(chain) * roundings.back() + passed_on(roundings);
    }
    return inherited[result] + variable(1 + 2 * n) * roundings[result];
}

/// The formulas of the quantities that are no plain components, each followed by its error's.
struct DerivedQuantities {
    std::vector<std::size_t> indices;
    std::vector<Formula> formulas;

    explicit DerivedQuantities(const FirstOrderSystem& system) {
        for (std::size_t q = 0; q < system.quantities.size(); ++q) {
            if (const Formula& value = system.quantities[q].value; !component_of(value)) {
                indices.push_back(q);
                formulas.push_back(value);
                formulas.push_back(error_formula(value, system.components.size()));
            }
        }
    }
};

}  // namespace layerbound::detail
