// The limit of a formula, and its sign, as x goes to a point from one side.
//
// Along a `Path` the variables are continuous functions of x. A result is then a formula in their
// values at the point, and is right wherever it is defined: what it assumes stays in it as a term
// 0*g that is never simplified, so a proof has to show that g is defined. All else is withheld.
// Without a path the variables are held fixed at values in general position, which only serves to
// choose a rewriting that is exact in any case.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <layerbound/expression/differentiate.hpp>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/operators.hpp>
#include <layerbound/expression/symbolic/rewrite.hpp>
#include <layerbound/system/problem/facts.hpp>
#include <map>
#include <optional>
#include <utility>
#include <vector>

namespace layerbound::detail::reduction {

/// What is known of the variables near the point. A formula in x alone needs none of it.
struct Path {
    std::function<Formula(const Formula&)> slope_of = [](const Formula& f) {
        return derivative(f);
    };
    /// A variable's value at the point, if that is a known constant.
    std::function<std::optional<Formula>(std::size_t)> value_of = [](std::size_t /*index*/) {
        return std::nullopt;
    };
    /// Pairs of formulas with the same limit.
    std::vector<std::pair<Formula, Formula>> alike{};
};

class LimitsAt {
public:
    /// Each derivative costs several times the one before, and deeper zeros are not met in use.
    static constexpr int deepest_zero = 4;

    /// `direction` is 1 for the right side of the point, and -1 for the left.
    LimitsAt(Facts& facts, Formula point, int direction, std::optional<Path> path = {})
        : facts_(&facts), point_(std::move(point)), direction_(direction), path_(std::move(path)) {}

    [[nodiscard]] Facts& facts() const { return *facts_; }
    [[nodiscard]] const Formula& point() const { return point_; }
    [[nodiscard]] int direction() const { return direction_; }

    /// Free of x, and the integer 0 if it is known to vanish. Only a path resolves 0/0.
    std::optional<Formula> limit(const Formula& formula) {
        return formula.node().index > 0 ? formula : limit_of(facts_->shape_of(formula));
    }

    /// Free of x. Unless it is 0, the formula has its sign near the point.
    std::optional<Formula> side(const Formula& formula) {
        const auto [entry, is_new] = sides_.try_emplace(facts_->shape_of(formula));
        if (is_new) {
            entry->second = new_side(formula);
        }
        return entry->second;
    }

    /// 1 or -1, if that is decided whatever the variables are.
    std::optional<int> sign(const Formula& formula) {
        const std::optional<Formula> value = side(formula);
        const int sign = value ? facts_->sign(settled(*value)).value_or(0) : 0;
        return sign == 0 ? std::nullopt : std::optional(sign);
    }

private:
    using Limit = std::optional<Formula>;

    /// In steps of formulas. It takes some tens of milliseconds.
    static constexpr std::size_t most_rewritten = 20'000;

    /// A limit that is being worked out counts as none, which ends any circle.
    Limit limit_of(std::size_t shape) {
        const auto [entry, is_new] = limits_.try_emplace(shape);
        if (is_new) {
            const Tape::Step step = facts_->shape(shape);
            bool is_plain = false;
            Limit value = from_arguments(step, is_plain);
            Algebra::Id id = Algebra::doubtful;
            if (value && value->node().is_constant()) {
                id = is_plain ? exact_value(step, *value) : facts_->algebra().of(*value);
                if (id == Algebra::zero) {
                    value = Formula();
                } else if (!Algebra::is_number(id) && !step.formula.node().is_constant()) {
                    value.reset();
                }
            }
            ids_.resize(std::max(ids_.size(), shape + 1), Algebra::doubtful);
            ids_[shape] = id;
            entry->second = std::move(value);
        }
        return entry->second;
    }

    /// In one step where the arguments' values are known, so that the work stays linear.
    Algebra::Id exact_value(const Tape::Step& step, const Formula& value) {
        const auto is_known = [&](std::size_t k) { return Algebra::is_number(ids_[k]); };
        const auto count = std::ssize(step.formula.node().children);
        return std::all_of(step.arguments.begin(), step.arguments.begin() + count, is_known)
                   ? facts_->algebra().of(step, ids_)
                   : facts_->algebra().of(value);
    }

    /// `is_plain` is set if the limit is the step's own operation on those of its arguments.
    Limit from_arguments(const Tape::Step& step, bool& is_plain) {
        const FormulaNode& node = step.formula.node();
        facts_->spend(1);
        if (node.children.empty()) {
            return node.mentions_x ? point_ : step.formula;
        }
        if (const Limit twin = alike(step.formula)) {
            return limit(*twin);
        }
        if (is_operation<op::IfLess>(node) &&
            (!node.children[0].node().is_constant() || !node.children[1].node().is_constant())) {
            return of_choice(step);
        }
        std::vector<Formula> values;
        for (std::size_t k = 0; k < node.children.size(); ++k) {
            const Limit value = limit_of(step.arguments[k]);
            if (!value) {
                return path_ ? of_fraction(step.formula) : std::nullopt;
            }
            values.push_back(*value);
        }
        if (is_operation<op::Divide>(node) && is_zero(values[1])) {
            if (!path_ || !is_zero(values[0])) {
                return std::nullopt;
            }
            const Limit whole = of_fraction(step.formula);
            return whole || !may_rewrite(step.formula) ? whole : by_hospital(node);
        }
        if (is_operation<op::Power>(node) && !node.children[1].node().is_constant() &&
            is_zero(values[1])) {
            return with_vanishing_exponent(node, values[0]);
        }
        is_plain = true;
        const Formula value = make_formula(node.operation, values);
        if (!is_product(node) || !symbolic::is_zero(value)) {
            return value;
        }
        const Formula& dropped = values[symbolic::is_zero(values[0]) ? 1 : 0];
        return provided(value, is_operation<op::Divide>(node) ? 1 / dropped : dropped);
    }

    Limit alike(const Formula& formula) {
        for (std::size_t k = 0; path_ && k < path_->alike.size(); ++k) {
            if (facts_->shape_of(path_->alike[k].first) == facts_->shape_of(formula)) {
                return path_->alike[k].second;
            }
        }
        return std::nullopt;
    }

    Limit of_choice(const Tape::Step& step) {
        const Formula gap = step.formula.node().children[0] - step.formula.node().children[1];
        if (const std::optional<int> decided = sign(gap)) {
            return limit_of(step.arguments[*decided < 0 ? 2 : 3]);
        }
        const Limit below = limit_of(step.arguments[2]);
        const Limit above = limit_of(step.arguments[3]);
        if (!below || !above || facts_->shape_of(*below) == facts_->shape_of(*above)) {
            return above ? below : std::nullopt;
        }
        const Limit test = side(gap);
        if (!test || test->node().is_constant()) {
            return std::nullopt;
        }
        return provided(if_else(*test < 0, *below, *above), 1 / *test);
    }

    /// Over one divisor, the parts of (1/x)*sin(x) or 1/x - 1/sin(x) have limits. A formula that is
    /// written so already gets none here, since its own is being worked out.
    Limit of_fraction(const Formula& formula) {
        if (!may_rewrite(formula)) {
            return std::nullopt;
        }
        const auto [top, bottom] = as_fraction(formula);
        facts_->check_depth(top / bottom);
        return integer_value(bottom) == 1 ? std::nullopt : limit(top / bottom);
    }

    /// Each rewriting makes a formula longer, so one without a limit would never end.
    bool may_rewrite(const Formula& formula) {
        rewritten_ += rewritten_ > most_rewritten ? 0 : facts_->steps_of(formula).size();
        return rewritten_ <= most_rewritten;
    }

    std::pair<Formula, Formula> as_fraction(const Formula& formula) {
        const auto [entry, is_new] = fractions_.try_emplace(facts_->shape_of(formula));
        if (is_new) {
            entry->second = new_fraction(formula);
        }
        return entry->second;
    }

    std::pair<Formula, Formula> new_fraction(const Formula& formula) {
        const FormulaNode& node = formula.node();
        facts_->spend(1);
        const bool is_sum = is_operation<op::Add>(node) || is_operation<op::Subtract>(node);
        if (node.is_constant() || !(is_sum || is_product(node) || is_operation<op::Negate>(node))) {
            return {formula, 1};
        }
        const auto [a, b] = as_fraction(node.children[0]);
        if (node.children.size() == 1) {
            return {-a, b};
        }
        const auto [c, d] = as_fraction(node.children[1]);
        if (is_sum) {
            return {make_formula(node.operation, {a * d, c * b}), b * d};
        }
        return is_operation<op::Multiply>(node) ? std::pair(a * c, b * d) : std::pair(a * d, b * c);
    }

    /// L'Hospital's rule, for a quotient whose two parts go to 0.
    Limit by_hospital(const FormulaNode& node) {
        return after_derivative([&] {
            return limit(symbolic::kept_as_written(slope_of(node.children[0])) /
                         slope_of(node.children[1]));
        });
    }

    /// a^b is not continuous at a = b = 0.
    Limit with_vanishing_exponent(const FormulaNode& node, const Formula& base) {
        if (facts_->is_zero(node.children[0])) {
            return sign(node.children[1]) == 1 ? Limit(Formula()) : std::nullopt;
        }
        if (symbolic::is_zero(base)) {
            // With a like t and b at most like t, b log a goes to 0 as t log t does.
            const auto start = [&](const Formula& part) {
                return after_derivative([&] { return limit(slope_of(part)); });
            };
            const Limit a = start(node.children[0]);
            const Limit b = start(node.children[1]);
            return a && b && facts_->sign(*a) == direction_ ? provided(1, *b) : std::nullopt;
        }
        const bool may_vanish = base.node().is_constant() && !facts_->is_nonzero(base);
        return may_vanish ? std::nullopt : provided(1, 1 / base);
    }

    Limit new_side(const Formula& formula) {
        facts_->spend(1);
        Limit value = limit(formula);
        if (value && !is_zero(*value)) {
            return value;
        }
        if (Limit from_parts = side_from_parts(formula.node())) {
            return from_parts;
        }
        // What starts from 0 has the sign of its slope away from the point.
        const Limit rise =
            value ? after_derivative([&] { return side(slope_of(formula)); }) : std::nullopt;
        return rise ? Limit(direction_ * *rise) : std::nullopt;
    }

    /// For what has no slope at the point, such as sqrt(x).
    Limit side_from_parts(const FormulaNode& node) {
        const std::vector<Formula>& parts = node.children;
        if (is_product(node) || is_operation<op::Negate>(node)) {
            const Limit first = side(parts[0]);
            const Limit second = is_product(node) ? side(parts[1]) : Formula(-1);
            return first && second ? Limit(*first * *second) : std::nullopt;
        }
        if (is_operation<op::Add>(node) || is_operation<op::Subtract>(node)) {
            const int first = sign(parts[0]).value_or(0);
            const int second = is_operation<op::Add>(node) ? first : -first;
            return first != 0 && sign(parts[1]) == second ? Limit(first) : std::nullopt;
        }
        if (is_operation<op::Abs>(node)) {
            return sign(parts[0]) ? Limit(1) : std::nullopt;
        }
        const bool is_power = is_operation<op::Sqrt>(node) || is_operation<op::Power>(node);
        return is_power && sign(parts[0]) == 1 ? Limit(1) : std::nullopt;
    }

    template <class Find>
    Limit after_derivative(const Find& find) {
        if (derivatives_ == deepest_zero) {
            return std::nullopt;
        }
        ++derivatives_;
        Limit found = find();
        --derivatives_;
        return found;
    }

    Formula slope_of(const Formula& formula) {
        facts_->charge(formula);
        Formula slope = path_ ? path_->slope_of(formula) : derivative(formula);
        facts_->check_depth(slope);
        return slope;
    }

    /// `value`, but only where `needed` is defined.
    Limit provided(const Formula& value, const Formula& needed) {
        if (!path_ || !facts_->may_be_undefined(needed)) {
            return value;
        }
        if (const Formula known = settled(needed); known.node().is_constant()) {
            return Algebra::is_number(facts_->algebra().of(known)) ? Limit(value) : std::nullopt;
        }
        return value + symbolic::kept_as_written(0) * needed;
    }

    /// With the values that the path knows. A 0 among them hides no part that may be undefined.
    Formula settled(const Formula& value) {
        if (!path_ || value.node().is_constant()) {
            return value;
        }
        const bool is_total = !facts_->may_be_undefined(value);
        return facts_->mapped(value, [&](std::size_t index) -> Limit {
            const Limit known = path_->value_of(index);
            return known && !is_total ? symbolic::kept_as_written(*known) : known;
        });
    }

    bool is_zero(const Formula& value) {
        return value.node().is_constant() ? symbolic::is_zero(value)
                                          : facts_->is_zero(settled(value));
    }

    static bool is_product(const FormulaNode& node) {
        return is_operation<op::Multiply>(node) || is_operation<op::Divide>(node);
    }

    Facts* facts_;
    Formula point_;
    int direction_;
    std::optional<Path> path_;
    int derivatives_ = 0;  // that the current question has taken
    std::size_t rewritten_ = 0;
    // All four go by shape.
    std::map<std::size_t, std::pair<Formula, Formula>> fractions_;
    std::map<std::size_t, Limit> limits_;
    std::vector<Algebra::Id> ids_;
    std::map<std::size_t, Limit> sides_;
};

}  // namespace layerbound::detail::reduction
