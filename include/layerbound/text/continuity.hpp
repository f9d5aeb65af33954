// Whether a formula may be differentiated piece by piece, which drops the point mass of a jump.
// It may if its two limits agree, in exact arithmetic, wherever an `if` changes branch.
#pragma once

#include <cstddef>
#include <layerbound/expression/differentiate.hpp>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/print.hpp>
#include <layerbound/text/algebra.hpp>
#include <layerbound/text/budget.hpp>
#include <layerbound/text/rewrite.hpp>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace layerbound::detail::text {

struct Ends {
    Formula left;
    Formula right;
};

/// Each question is answered with the reason for doubt, or with nothing if all is well.
class Continuity {
public:
    using Doubt = std::optional<std::string>;

    Continuity(const Formula& formula, Algebra& algebra, Budget& budget)
        : algebra_(&algebra), budget_(&budget), steps_(budget.steps_of(formula)) {
        std::vector<bool> switches;  // whether a step holds an `if` that depends on x
        for (const Tape::Step& step : steps_) {
            const FormulaNode& node = step.formula.node();
            bool holds_switch = false;
            for (std::size_t k = 0; k < node.children.size(); ++k) {
                holds_switch = holds_switch || switches[step.arguments[k]];
            }
            if (is_operation<op::IfLess>(node) &&
                (node.children[0].node().mentions_x || node.children[1].node().mentions_x)) {
                holds_switch = true;
                add_switch(switches.size(),
                           switches[step.arguments[0]] || switches[step.arguments[1]]);
            }
            switches.push_back(holds_switch);
        }
    }

    /// Strictly between the ends, or anywhere if there are none.
    Doubt inside(const std::optional<Ends>& ends) {
        if (unlocated_) {
            return unlocated_;
        }
        std::set<Id> tried;
        for (const auto& [step, change] : switches_) {
            const Id point = algebra_->of(change.point);
            const bool outside =
                ends && (order(point, algebra_->of(ends->left)).value_or(1) <= 0 ||
                         order(point, algebra_->of(ends->right)).value_or(-1) >= 0);
            if (!outside && tried.insert(point).second) {
                if (Doubt doubt = at(change.point)) {
                    return doubt;
                }
            }
        }
        return ends ? vanishing_divisor(*ends) : std::nullopt;
    }

    Doubt at(const Formula& point) {
        if (switches_.empty() && !unlocated_) {
            return std::nullopt;
        }
        const Id where = algebra_->of(point);
        const std::optional<int> jump = order(limits(where, 1).back(), limits(where, -1).back());
        if (jump == 0) {
            return std::nullopt;
        }
        return (jump ? "it jumps at x = " : "it cannot be shown to be continuous at x = ") +
               excerpt(point);
    }

private:
    using Id = Algebra::Id;

    struct Switch {
        Formula point;
        int slope;  // the sign of (a - b)' in if(a < b, ...)
    };

    std::optional<int> order(Id a, Id b) { return algebra_->sign(algebra_->subtract(a, b)); }

    void add_switch(std::size_t step, bool test_switches) {
        const std::vector<Formula>& parts = steps_[step].formula.node().children;
        const Formula gap = parts[0] - parts[1];
        budget_->spend(4 * budget_->steps_of(gap).size());
        const Formula slope = derivative(gap);
        const bool linear = !test_switches && !slope.node().mentions_x;
        const int sign = linear ? algebra_->sign(algebra_->of(slope)).value_or(0) : 0;
        if (sign == 0) {
            unlocated_ = "it may jump where " + excerpt(parts[0]) + " = " + excerpt(parts[1]) +
                         ", which is not linear in x";
        } else if (parts[0].node().kind == FormulaNode::Kind::variable &&
                   !parts[1].node().mentions_x) {
            switches_.emplace(step, Switch{parts[1], sign});
        } else {
            const Formula start = replaced(gap, [](const Formula& part) {
                return part.node().kind == FormulaNode::Kind::variable ? std::optional(Formula())
                                                                       : std::nullopt;
            });
            switches_.emplace(step, Switch{negated(start) / slope, sign});
        }
    }

    /// The limit of each step as x goes to `point`, from above if `side` is 1.
    std::vector<Id> limits(Id point, int side) {
        std::vector<Id> ids;
        for (const Tape::Step& step : steps_) {
            const FormulaNode& node = step.formula.node();
            const auto argument = [&](std::size_t k) { return ids[step.arguments[k]]; };
            if (node.kind == FormulaNode::Kind::variable) {
                ids.push_back(point);
            } else if (is_operation<op::IfLess>(node) && argument(0) == argument(1) &&
                       (node.children[0].node().mentions_x || node.children[1].node().mentions_x)) {
                const auto change = switches_.find(ids.size());
                const bool known = change != switches_.end() && Algebra::is_number(argument(0));
                ids.push_back(known ? argument(change->second.slope * side < 0 ? 2 : 3)
                                    : Algebra::doubtful);
            } else {
                ids.push_back(algebra_->of(step, ids));
            }
        }
        return ids;
    }

    /// abs(x)/x and atan(1/x) jump without an `if`. They do so where a divisor is zero, and this
    /// finds the divisors with a factor whose sign differs at the two ends.
    Doubt vanishing_divisor(const Ends& ends) {
        std::vector<bool> divides(steps_.size());
        std::vector<std::size_t> factors;
        for (std::size_t k = steps_.size(); k-- > 0;) {
            const FormulaNode& node = steps_[k].formula.node();
            const auto mark = [&](std::size_t child) {
                divides[steps_[k].arguments[child]] = true;
            };
            if (!node.mentions_x) {
                continue;
            }
            if (is_operation<op::Divide>(node) ||
                (divides[k] && is_operation<op::Multiply>(node))) {
                mark(1);
            }
            if (is_operation<op::Power>(node) && !node.children[1].node().mentions_x &&
                algebra_->sign(algebra_->of(node.children[1])) == -1) {
                mark(0);
            }
            if (divides[k] && is_zero_with_first_argument(node)) {
                mark(0);
            } else if (divides[k] && !switches_.contains(k)) {
                factors.push_back(k);
            }
        }
        if (factors.empty()) {
            return std::nullopt;
        }
        const std::vector<Id> left = limits(algebra_->of(ends.left), 1);
        const std::vector<Id> right = limits(algebra_->of(ends.right), -1);
        for (const std::size_t k : factors) {
            if (algebra_->sign(left[k]).value_or(0) * algebra_->sign(right[k]).value_or(0) < 0) {
                return "it may jump where " + excerpt(steps_[k].formula) +
                       " = 0, since it divides by zero there";
            }
        }
        return std::nullopt;
    }

    static bool is_zero_with_first_argument(const FormulaNode& node) {
        return is_operation<op::Multiply>(node) || is_operation<op::Divide>(node) ||
               is_operation<op::Negate>(node) || is_operation<op::Power>(node) ||
               is_operation<op::Sqrt>(node) || is_operation<op::Abs>(node);
    }

    Algebra* algebra_;
    Budget* budget_;
    std::vector<Tape::Step> steps_;
    std::map<std::size_t, Switch> switches_;  // by step
    Doubt unlocated_;
};

}  // namespace layerbound::detail::text
