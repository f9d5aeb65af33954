// How a formula behaves as x goes to an end from inside, with the unknowns held fixed. t > 0 is the
// distance from that end. A limit is right or is withheld.
#pragma once

#include <cstddef>
#include <layerbound/expression/differentiate.hpp>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/operators.hpp>
#include <layerbound/expression/symbolic/rewrite.hpp>
#include <layerbound/system/problem/facts.hpp>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail::reduction {

/// factor * t^order, where the factor is free of x.
struct LeadingTerm {
    Formula order;
    Formula factor;
};

class NearEnd {
public:
    NearEnd(Facts& facts, bool is_left) : facts_(&facts), is_left_(is_left) {}

    [[nodiscard]] Facts& facts() const { return *facts_; }
    [[nodiscard]] bool is_left() const { return is_left_; }
    [[nodiscard]] const Formula& point() const { return facts_->end(is_left_); }
    [[nodiscard]] std::string name() const {
        return excerpt(facts_->x()) + " = " + excerpt(point());
    }

    /// dt/dx.
    [[nodiscard]] int direction() const { return is_left_ ? 1 : -1; }
    [[nodiscard]] Formula distance() const {
        return is_left_ ? facts_->x() - point() : point() - facts_->x();
    }

    /// Free of x, and the integer 0 if it is known to vanish. Empty for 1/t, and for 0/0.
    std::optional<Formula> limit(const Formula& formula) {
        return formula.node().index > 0 ? formula : limit_of(facts_->shape_of(formula));
    }

    bool vanishes(const Formula& formula) {
        const std::optional<Formula> value = limit(formula);
        return value && symbolic::is_zero(*value);
    }

    /// By Taylor's formula, for a formula that has a limit.
    std::optional<LeadingTerm> leading(Formula formula) {
        Formula scale = 1;
        for (int order = 0; order <= deepest_zero; ++order) {
            const std::optional<Formula> value = limit(formula);
            if (!value) {
                break;
            }
            if (!symbolic::is_zero(*value)) {
                const bool is_sure = !value->node().is_constant() || facts_->is_nonzero(*value);
                return is_sure ? std::optional(LeadingTerm{order, *value / scale}) : std::nullopt;
            }
            facts_->charge(formula);
            formula = derivative(formula);
            scale = scale * (direction() * (order + 1));
        }
        return std::nullopt;
    }

    /// (formula - limit)/t with the t cancelled, as it can be from sums, products and quotients.
    std::optional<Formula> quotient(const Formula& formula) {
        const std::size_t shape = facts_->shape_of(formula);
        if (!quotients_.contains(shape)) {
            facts_->spend(1);
            quotients_.emplace(shape, limit(formula) ? new_quotient(formula) : std::nullopt);
        }
        return quotients_.at(shape);
    }

private:
    /// Each derivative costs several times the one before, and deeper zeros are not met in use.
    static constexpr int deepest_zero = 4;
    /// A quotient of a^n has n terms.
    static constexpr long long highest_power = 16;

    std::optional<Formula> limit_of(std::size_t shape) {
        if (!limits_.contains(shape)) {
            const Tape::Step step = facts_->shape(shape);
            std::optional<Formula> value = from_arguments(step);
            Algebra::Id id = Algebra::doubtful;
            if (value && value->node().is_constant()) {
                id = exact_value(step, *value);
                if (id == Algebra::zero) {
                    value = Formula();
                } else if (!Algebra::is_number(id) && !step.formula.node().is_constant()) {
                    value.reset();
                }
            }
            ids_.resize(std::max(ids_.size(), shape + 1), Algebra::doubtful);
            ids_[shape] = id;
            limits_.emplace(shape, std::move(value));
        }
        return limits_.at(shape);
    }

    /// In one step where the arguments' values are known, so that the work stays linear.
    Algebra::Id exact_value(const Tape::Step& step, const Formula& value) {
        const FormulaNode& node = step.formula.node();
        bool is_known = !node.children.empty() && !is_operation<op::IfLess>(node);
        for (std::size_t k = 0; is_known && k < node.children.size(); ++k) {
            is_known = Algebra::is_number(ids_[step.arguments[k]]);
        }
        return is_known ? facts_->algebra().of(step, ids_) : facts_->algebra().of(value);
    }

    std::optional<Formula> from_arguments(const Tape::Step& step) {
        const FormulaNode& node = step.formula.node();
        facts_->spend(1);
        if (node.children.empty()) {
            return node.mentions_x ? point() : step.formula;
        }
        if (is_operation<op::IfLess>(node)) {
            const Formula gap = node.children[0] - node.children[1];
            if (gap.node().inputs == 1) {
                const std::optional<LeadingTerm> start = leading(gap);
                return start ? limit_of(step.arguments[facts_->sign(start->factor) == -1 ? 2 : 3])
                             : std::nullopt;
            }
        }
        std::vector<Formula> values;
        for (std::size_t k = 0; k < node.children.size(); ++k) {
            const std::optional<Formula> value = limit_of(step.arguments[k]);
            if (!value) {
                return std::nullopt;
            }
            values.push_back(*value);
        }
        if (is_operation<op::Divide>(node) && symbolic::is_zero(values[1])) {
            return std::nullopt;
        }
        return make_formula(node.operation, values);
    }

    std::optional<Formula> new_quotient(const Formula& formula) {
        const FormulaNode& node = formula.node();
        if (!node.mentions_x || node.children.empty()) {
            return node.mentions_x ? direction() : 0;
        }
        const Formula& a = node.children.front();
        const Formula& b = node.children.back();
        const std::optional<Formula> da = quotient(a);
        const std::optional<Formula> db = quotient(b);
        const Formula start = limit(a).value_or(Formula());
        const bool is_product = is_operation<op::Multiply>(node);
        if (is_product && db && vanishes(b)) {
            return a * *db;
        }
        if (da && (is_product || is_operation<op::Divide>(node)) && vanishes(a)) {
            return make_formula(node.operation, {*da, b});
        }
        if (!da || !db) {
            return std::nullopt;
        }
        switch (node.operation) {
            case operation_index<op::Add>: return *da + *db;
            case operation_index<op::Subtract>: return *da - *db;
            case operation_index<op::Negate>: return -*da;
            case operation_index<op::Multiply>: return *da * b + start * *db;
            case operation_index<op::Divide>:
                return (*da - limit(formula).value_or(Formula()) * *db) / b;
            case operation_index<op::Power>: return power_quotient(a, start, *da, integer_value(b));
            default: return std::nullopt;
        }
    }

    /// a^n - start^n = (a - start) (a^(n-1) + a^(n-2) start + ... + start^(n-1)).
    static std::optional<Formula> power_quotient(const Formula& a, const Formula& start,
                                                 const Formula& da, std::optional<long long> n) {
        if (!n || *n < 1 || *n > highest_power) {
            return std::nullopt;
        }
        Formula sum = 1;
        for (long long k = 1; k < *n; ++k) {
            sum = pow(a, k) + start * sum;
        }
        return da * sum;
    }

    Facts* facts_;
    bool is_left_;
    // All three go by shape.
    std::map<std::size_t, std::optional<Formula>> limits_;
    std::vector<Algebra::Id> ids_;
    std::map<std::size_t, std::optional<Formula>> quotients_;
};

}  // namespace layerbound::detail::reduction
