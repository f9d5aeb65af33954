// What the reduction asks about formulas. Each answer is read from their shape or found in exact
// arithmetic, so it holds in every precision; where it is in doubt, it errs on the safe side.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/errors.hpp>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/operators.hpp>
#include <layerbound/expression/rebuild.hpp>
#include <layerbound/expression/symbolic/algebra.hpp>
#include <layerbound/expression/symbolic/continuity.hpp>
#include <layerbound/expression/symbolic/work_limit.hpp>
#include <layerbound/expression/tape.hpp>
#include <layerbound/system/problem/limits.hpp>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail::reduction {

using Variables = std::set<std::size_t>;
using symbolic::Algebra;

/// The sign of a number as it is written, or of its negative.
inline std::optional<int> plain_sign(const Formula& formula) {
    const bool is_negated = is_operation<op::Negate>(formula.node());
    const FormulaNode& node = is_negated ? formula.node().children[0].node() : formula.node();
    const int unit = is_negated ? -1 : 1;
    switch (node.kind) {
        case FormulaNode::Kind::integer:
            return node.integer < 0 ? -unit : unit * static_cast<int>(node.integer > 0);
        case FormulaNode::Kind::decimal: return split_decimal(node.text).digits.empty() ? 0 : unit;
        case FormulaNode::Kind::pi: return unit;
        default: return std::nullopt;
    }
}

class Facts : public symbolic::WorkLimit {
public:
    Facts(const std::string& name, Formula left, Formula right)
        : WorkLimit(most_reduction_steps),
          x_(variable(0, name)),
          ends_{std::move(left), std::move(right)} {}

    [[nodiscard]] const Formula& x() const { return x_; }
    [[nodiscard]] const Formula& end(bool is_left) const {
        return is_left ? ends_.left : ends_.right;
    }
    Algebra& algebra() { return algebra_ ? *algebra_ : algebra_.emplace(*this); }

    /// Empty if the formula is no constant, or if its sign cannot be decided.
    std::optional<int> sign(const Formula& formula) {
        if (const std::optional<int> plain = plain_sign(formula)) {
            return plain;
        }
        return formula.node().is_constant() ? algebra().sign(algebra().of(formula)) : std::nullopt;
    }

    bool is_zero(const Formula& formula) { return sign(formula) == 0; }
    bool is_nonzero(const Formula& formula) { return sign(formula).value_or(0) != 0; }

    /// All but x.
    Variables variables_in(const Formula& formula) {
        Variables found;
        check_depth(formula);
        if (formula.node().inputs > FormulaNode::last_marked) {
            charge(formula);
        }
        for_each_unknown(formula, [&](std::size_t index) { found.insert(index); });
        return found;
    }

    /// Whether it is affine in these variables together, for all values of the others.
    bool is_affine(const Formula& formula, const Variables& variables) {
        if (formula.node().children.empty()) {
            return true;
        }
        std::vector<Degree> degrees;
        degrees.reserve(few_entries);
        for (const Tape::Step& step : steps_of(formula)) {
            const bool is_one = variables.contains(step.formula.node().index);
            degrees.push_back(is_one ? linear : degree_of(step, degrees));
        }
        return degrees.back() != nonlinear;
    }

    /// Whether it may jump inside the interval although all its variables are continuous.
    bool may_jump(const Formula& formula) {
        if (formula.node().inputs <= 1) {
            return jumps_in_x(formula);
        }
        return !formula.node().children.empty() &&
               std::ranges::any_of(steps_of(formula), [&](const Tape::Step& step) {
                   const FormulaNode& node = step.formula.node();
                   return node.inputs > 1 && !node.children.empty() && brings_jump(node);
               });
    }

    /// False only if it is built from operations that take any arguments.
    bool may_be_undefined(const Formula& formula) {
        return !formula.node().children.empty() &&
               std::ranges::any_of(steps_of(formula), [&](const Tape::Step& step) {
                   const FormulaNode& node = step.formula.node();
                   if (is_operation<op::Divide>(node)) {
                       return !is_nonzero(node.children[1]);
                   }
                   if (is_operation<op::Power>(node)) {
                       return integer_value(node.children[1]).value_or(-1) < 0;
                   }
                   return !node.children.empty() &&
                          !operation_traits[node.operation].domain.is_everywhere();
               });
    }

    /// With `value` for each variable that it gives one for, which it may find by calling this.
    template <class Value>
    Formula mapped(const Formula& formula, const Value& value) {
        Formula result = rebuilt(formula, [&](const Formula& part) {
            spend(1);
            const std::size_t index = part.node().index;
            return index > 0 ? std::optional<Formula>(value(index)) : keep_free_of_unknowns(part);
        });
        check_depth(result);
        return result;
    }

    Formula with_values(const Formula& formula, const std::map<std::size_t, Formula>& values) {
        return mapped(formula, [&](std::size_t index) {
            const auto entry = values.find(index);
            return entry == values.end() ? std::nullopt : std::optional(entry->second);
        });
    }

    /// Formulas that are written alike get the same number.
    std::size_t shape_of(const Formula& formula) { return shapes_.add(formula); }
    [[nodiscard]] Tape::Step shape(std::size_t number) const { return shapes_.steps()[number]; }

    /// With one leaf for x and one for each binary number, so that equal parts have one shape.
    Formula normalised(const Formula& formula) {
        return rebuilt(formula, [&](const Formula& part) -> std::optional<Formula> {
            spend(1);
            const FormulaNode& node = part.node();
            if (node.kind == FormulaNode::Kind::binary) {
                const Formula& first = numbers_.try_emplace(node.text, part).first->second;
                return first.node().binary == node.binary ? first : part;
            }
            return is_variable(node, 0) ? std::optional(x_) : std::nullopt;
        });
    }

private:
    enum Degree { free, linear, nonlinear };

    [[noreturn]] void exceed(const std::string& limit) const override {
        throw Unsupported("written as a first-order system, the equations are past the limit of " +
                          limit);
    }

    static std::optional<Formula> keep_free_of_unknowns(const Formula& part) {
        return part.node().inputs <= 1 ? std::optional(part) : std::nullopt;
    }

    static Degree degree_of(const Tape::Step& step, const std::vector<Degree>& degrees) {
        const FormulaNode& node = step.formula.node();
        const auto is_free = [&](std::size_t k) { return degrees[step.arguments[k]] == free; };
        Degree highest = free;
        for (std::size_t k = 0; k < node.children.size(); ++k) {
            highest = std::max(highest, degrees[step.arguments[k]]);
        }
        const bool keeps_degree =
            is_operation<op::Add>(node) || is_operation<op::Subtract>(node) ||
            is_operation<op::Negate>(node) ||
            (is_operation<op::Multiply>(node) && (is_free(0) || is_free(1))) ||
            (is_operation<op::Divide>(node) && is_free(1)) ||
            (is_operation<op::IfLess>(node) && is_free(0) && is_free(1));
        return keeps_degree || highest == free ? highest : nonlinear;
    }

    bool jumps_in_x(const Formula& formula) {
        return formula.node().mentions_x &&
               symbolic::Continuity(formula, algebra(), *this).inside(ends_).has_value();
    }

    /// For an operation with an unknown among its arguments.
    bool brings_jump(const FormulaNode& node) {
        const auto varies = [&](std::size_t k) { return !node.children[k].node().is_constant(); };
        const auto is_in_x = [](const Formula& part) { return part.node().inputs == 1; };
        if (is_operation<op::IfLess>(node) && (varies(0) || varies(1))) {
            return true;
        }
        if (is_operation<op::Divide>(node) && is_in_x(node.children[1])) {
            return jumps_in_x(1 / node.children[1]);
        }
        return std::ranges::any_of(
            node.children, [&](const Formula& part) { return is_in_x(part) && jumps_in_x(part); });
    }

    Formula x_;
    symbolic::Ends ends_;
    std::optional<Algebra> algebra_;  // most problems need none
    Tape shapes_;
    std::map<std::string, Formula> numbers_;  // by how they print
};

}  // namespace layerbound::detail::reduction
