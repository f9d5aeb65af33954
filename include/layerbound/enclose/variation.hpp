// The total variation of a formula over an interval on which it may jump or have an unbounded
// slope. It bounds the mass that b' puts into the reaction there.
#pragma once

#include <cstddef>
#include <layerbound/enclose/encloser.hpp>
#include <layerbound/expression/differentiate.hpp>
#include <optional>
#include <unordered_map>

namespace layerbound::detail {

class Variation {
public:
    /// An upper bound, which is not finite if none was found. x runs over box[0], and each other
    /// variable is a constant within its span.
    static Ball of(const Formula& formula, std::vector<Span> box) {
        return Variation(std::move(box)).total(formula);
    }

private:
    explicit Variation(std::vector<Span> box) : box_(std::move(box)) {}

    [[nodiscard]] RangeReport range(const Formula& formula) const {
        return Encloser(formula, box_[0].low.bits()).range(box_);
    }

    /// The range of the derivative, if the formula is continuous and that is bounded.
    [[nodiscard]] Span slope(const Formula& formula) const {
        return range(formula).may_jump ? Span::unknown() : range(derivative(formula)).span;
    }

    /// At least the number of stretches on which the formula is monotone.
    [[nodiscard]] Ball legs(const Formula& formula) const {
        if (const Span rate = slope(formula); rate.low >= Ball(0) || rate.high <= Ball(0)) {
            return Ball(1);
        }
        const FormulaNode& node = formula.node();
        if (is_operation<op::Abs>(node)) {
            return Ball(2) * legs(node.children[0]);
        }
        if (is_operation<op::Negate>(node)) {
            return legs(node.children[0]);
        }
        const bool commutes = is_operation<op::Add>(node) || is_operation<op::Subtract>(node) ||
                              is_operation<op::Multiply>(node);
        if ((commutes || is_operation<op::Divide>(node)) && !node.children[1].node().mentions_x) {
            return legs(node.children[0]);
        }
        return commutes && !node.children[0].node().mentions_x ? legs(node.children[1])
                                                               : Ball::unknown();
    }

    Ball total(const Formula& formula) {
        const FormulaNode& node = formula.node();
        if (!node.mentions_x) {
            return Ball(0);
        }
        if (const auto known = known_.find(&node); known != known_.end()) {
            return known->second;
        }
        const Span rate = slope(formula);
        return known_[&node] = rate.finite() ? box_[0].width() * rate.size() : from_parts(formula);
    }

    Ball from_parts(const Formula& formula) {
        const FormulaNode& node = formula.node();
        const std::vector<Formula>& parts = node.children;
        if (is_operation<op::IfLess>(node)) {
            const Formula gap = parts[0] - parts[1];
            const Span side = range(gap).span;
            if (side.high < Ball(0) || side.low >= Ball(0)) {
                return total(parts[side.high < Ball(0) ? 2 : 3]);
            }
            // The piece changes at most once on each leg of the gap, by at most the range's width.
            return total(parts[2]) + total(parts[3]) + legs(gap) * range(formula).span.width();
        }
        const bool has_edge = operation_traits[node.operation].domain.is_closed &&
                              (parts.size() == 1 || !parts[1].node().mentions_x);
        if (has_edge && !range(derivative_by(formula, 0)).span.finite()) {
            // A root, like each function with such an edge, is monotone wherever its argument is.
            return legs(parts[0]) * range(formula).span.width();
        }
        // The mean value theorem. A range holds all values over the box of the arguments' ranges.
        Ball sum(0);
        for (std::size_t k = 0; k < parts.size(); ++k) {
            if (parts[k].node().mentions_x) {
                sum += range(derivative_by(formula, k)).span.size() * total(parts[k]);
            }
        }
        return sum;
    }

    /// The partial derivative by one argument.
    static Formula derivative_by(const Formula& formula, std::size_t which) {
        return chain_rule(formula.node(),
                          [which](std::size_t k) { return Formula(k == which ? 1 : 0); });
    }

    std::vector<Span> box_;
    std::unordered_map<const FormulaNode*, Ball> known_;
};

}  // namespace layerbound::detail
