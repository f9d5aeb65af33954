// Whether a formula may be differentiated piece by piece, which drops the point mass of a jump.
// It may if its two limits agree, in exact arithmetic, wherever an `if` changes branch.
#pragma once

#include <cstddef>
#include <layerbound/expression/differentiate.hpp>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/print.hpp>
#include <layerbound/expression/rebuild.hpp>
#include <layerbound/expression/symbolic/algebra.hpp>
#include <layerbound/expression/symbolic/rewrite.hpp>
#include <layerbound/expression/symbolic/summands.hpp>
#include <layerbound/expression/symbolic/work_limit.hpp>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail::symbolic {

struct Ends {
    Formula left;
    Formula right;
};

/// Each question is answered with the reason for doubt, or with nothing if all is well.
class Continuity {
public:
    using Doubt = std::optional<std::string>;

    Continuity(const Formula& formula, Algebra& algebra, WorkLimit& work)
        : algebra_(&algebra), work_(&work), steps_(work.steps_of(formula)) {
        std::vector<bool> switches;  // whether a step holds a part that may jump
        for (const Tape::Step& step : steps_) {
            const FormulaNode& node = step.formula.node();
            bool holds_switch = false;
            for (std::size_t k = 0; k < node.children.size(); ++k) {
                holds_switch = holds_switch || switches[step.arguments[k]];
            }
            if (is_switch(node)) {
                add_switch(switches.size(),
                           switches[step.arguments[0]] || switches[step.arguments[1]]);
                holds_switch = true;
            } else if (is_power_of_zero(node)) {
                unlocated_ = "it may jump where " + excerpt(node.children[1]) + " = 0, as 0^0 is 1";
                holds_switch = true;
            }
            switches.push_back(holds_switch);
        }
    }

    /// Strictly between the ends, or anywhere if there are none.
    Doubt inside(const std::optional<Ends>& ends) {
        if (unlocated_) {
            return unlocated_;
        }
        std::map<Id, std::vector<std::size_t>> by_point;
        std::vector<Id> points;  // in the order of the text
        for (const auto& [step, change] : switches_) {
            const Id point = algebra_->of(change.point);
            by_point[point].push_back(step);
            if (by_point[point].size() == 1) {
                points.push_back(point);
            }
        }
        const Id left = ends && !points.empty() ? algebra_->of(ends->left) : Algebra::doubtful;
        const Id right = ends && !points.empty() ? algebra_->of(ends->right) : Algebra::doubtful;
        Limits above = limits(Algebra::doubtful, 1);
        Limits below = limits(Algebra::doubtful, -1);
        std::optional<Summands> summands;
        if (points.size() > 1) {
            summands.emplace(steps_, *algebra_,
                             [&](std::size_t step) { return limit(step, above); });
        }
        for (const Id point : points) {
            if (order(point, left).value_or(1) <= 0 || order(point, right).value_or(-1) >= 0) {
                continue;
            }
            above.point = below.point = point;
            const std::vector<std::size_t>& here = by_point[point];
            if (summands && jumps_cancel(summands->holding(here), above, below)) {
                continue;
            }
            if (Doubt doubt = compare(above, below, switches_.at(here[0]).point)) {
                return doubt;
            }
        }
        return vanishing_divisor(ends);
    }

    Doubt at(const Formula& point) {
        if (switches_.empty() && !unlocated_) {
            return std::nullopt;
        }
        Limits above = limits(algebra_->of(point), 1);
        Limits below = limits(above.point, -1);
        return compare(above, below, point);
    }

    /// abs(x)/x and atan(1/x) jump without an `if`. They do so where a divisor is zero, and this
    /// finds the divisors with a factor whose sign differs at the two ends.
    Doubt vanishing_divisor(const std::optional<Ends>& ends) {
        if (!ends) {
            return std::nullopt;
        }
        std::vector<bool> divides(steps_.size());
        std::vector<std::size_t> factors;
        for (std::size_t k = steps_.size(); k-- > 0;) {
            const FormulaNode& node = steps_[k].formula.node();
            const auto mark = [&](std::size_t child) {
                divides[steps_[k].arguments[child]] = true;
            };
            if (node.is_constant()) {
                continue;
            }
            if (is_operation<op::Divide>(node) ||
                (divides[k] && is_operation<op::Multiply>(node))) {
                mark(1);
            }
            if (is_operation<op::Power>(node) && node.children[1].node().is_constant() &&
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
        Limits left = limits(algebra_->of(ends->left), 1);
        Limits right = limits(algebra_->of(ends->right), -1);
        for (const std::size_t k : factors) {
            if (algebra_->sign(limit(k, left)).value_or(0) *
                    algebra_->sign(limit(k, right)).value_or(0) <
                0) {
                return "it may jump where " + excerpt(steps_[k].formula) +
                       " = 0, since it divides by zero there";
            }
        }
        return std::nullopt;
    }

private:
    using Id = Algebra::Id;

    struct Switch {
        Formula point;
        int slope;  // the sign of (a - b)' in if(a < b, ...)
    };

    /// The limits of the steps as x goes to `point`, from above if `side` is 1. Each is worked out
    /// when it is needed, and holds until the point is moved.
    struct Limits {
        Id point;
        int side;
        std::vector<Id> values;
        std::vector<std::optional<Id>> taken_at;
    };

    static bool is_switch(const FormulaNode& node) {
        return is_operation<op::IfLess>(node) &&
               (!node.children[0].node().is_constant() || !node.children[1].node().is_constant());
    }

    /// A base that varies, or is not known to be 0, leaves its logarithm in the derivative.
    bool is_power_of_zero(const FormulaNode& node) {
        return is_operation<op::Power>(node) && node.children[0].node().is_constant() &&
               node.children[1].node().mentions_x &&
               algebra_->of(node.children[0]) == Algebra::zero;
    }

    std::optional<int> order(Id a, Id b) { return algebra_->sign(algebra_->subtract(a, b)); }

    void add_switch(std::size_t step, bool test_switches) {
        const std::vector<Formula>& parts = steps_[step].formula.node().children;
        const Formula gap = parts[0] - parts[1];
        work_->spend(4 * work_->steps_of(gap).size());
        const Formula slope = derivative(gap);
        const bool linear = !test_switches && slope.node().is_constant();
        const int sign = linear ? algebra_->sign(algebra_->of(slope)).value_or(0) : 0;
        if (sign == 0) {
            unlocated_ = "it may jump where " + excerpt(parts[0]) + " = " + excerpt(parts[1]) +
                         ", which is not linear in x";
        } else if (is_x(parts[0]) && parts[1].node().is_constant()) {
            switches_.emplace(step, Switch{parts[1], sign});
        } else {
            const Formula start = substituted(gap, {Formula()});
            switches_.emplace(
                step, Switch{sign > 0 ? negated(start) / slope : start / negated(slope), sign});
        }
    }

    [[nodiscard]] Limits limits(Id point, int side) const {
        return {point, side, std::vector<Id>(steps_.size()),
                std::vector<std::optional<Id>>(steps_.size())};
    }

    Id limit(std::size_t step, Limits& known) {
        const std::optional<Id>& taken_at = known.taken_at[step];
        if (!taken_at || (*taken_at != known.point && !steps_[step].formula.node().is_constant())) {
            for (std::size_t k = 0; k < steps_[step].formula.node().children.size(); ++k) {
                limit(steps_[step].arguments[k], known);
            }
            known.values[step] = limit_from_arguments(step, known);
            known.taken_at[step] = known.point;
        }
        return known.values[step];
    }

    Id limit_from_arguments(std::size_t step, const Limits& known) {
        const FormulaNode& node = steps_[step].formula.node();
        const auto argument = [&](std::size_t k) {
            return known.values[steps_[step].arguments[k]];
        };
        if (is_x(steps_[step].formula)) {
            return known.point;
        }
        if (!is_switch(node) || argument(0) != argument(1)) {
            return algebra_->of(steps_[step], known.values);
        }
        const auto change = switches_.find(step);
        if (change == switches_.end() || !Algebra::is_number(argument(0))) {
            return Algebra::doubtful;
        }
        return argument(change->second.slope * known.side < 0 ? 2 : 3);
    }

    Id jump(std::size_t step, Limits& above, Limits& below) {
        return algebra_->subtract(limit(step, above), limit(step, below));
    }

    bool jumps_cancel(const Summands::Weights& terms, Limits& above, Limits& below) {
        Id total = Algebra::zero;
        for (const auto& [step, weight] : terms) {
            const Id share = algebra_->combine<op::Multiply>(weight, jump(step, above, below));
            total = algebra_->combine<op::Add>(total, share);
        }
        return total == Algebra::zero;
    }

    Doubt compare(Limits& above, Limits& below, const Formula& point) {
        const std::optional<int> sign = algebra_->sign(jump(steps_.size() - 1, above, below));
        if (sign == 0) {
            return std::nullopt;
        }
        return (sign ? "it jumps at x = " : "it cannot be shown to be continuous at x = ") +
               excerpt(point);
    }

    static bool is_zero_with_first_argument(const FormulaNode& node) {
        return is_operation<op::Multiply>(node) || is_operation<op::Divide>(node) ||
               is_operation<op::Negate>(node) || is_operation<op::Power>(node) ||
               is_operation<op::Sqrt>(node) || is_operation<op::Abs>(node);
    }

    Algebra* algebra_;
    WorkLimit* work_;
    std::vector<Tape::Step> steps_;
    std::map<std::size_t, Switch> switches_;  // by step
    Doubt unlocated_;
};

}  // namespace layerbound::detail::symbolic
