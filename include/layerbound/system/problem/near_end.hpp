// How a formula behaves as x goes to an end from inside, with the unknowns held fixed. t > 0 is the
// distance from that end.
#pragma once

#include <cstddef>
#include <layerbound/expression/differentiate.hpp>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/operators.hpp>
#include <layerbound/expression/symbolic/rewrite.hpp>
#include <layerbound/system/problem/facts.hpp>
#include <layerbound/system/problem/limits_at.hpp>
#include <map>
#include <optional>
#include <string>

namespace layerbound::detail::reduction {

/// factor * t^order, where the factor is free of x.
struct LeadingTerm {
    Formula order;
    Formula factor;
};

class NearEnd : public LimitsAt {
public:
    NearEnd(Facts& known, bool at_left) : LimitsAt(known, known.end(at_left), at_left ? 1 : -1) {}

    [[nodiscard]] bool is_left() const { return direction() > 0; }
    [[nodiscard]] std::string name() const {
        return excerpt(facts().x()) + " = " + excerpt(point());
    }

    [[nodiscard]] Formula distance() const {
        return is_left() ? facts().x() - point() : point() - facts().x();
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
                const bool is_sure = !value->node().is_constant() || facts().is_nonzero(*value);
                return is_sure ? std::optional(LeadingTerm{order, *value / scale}) : std::nullopt;
            }
            facts().charge(formula);
            formula = derivative(formula);
            scale = scale * (direction() * (order + 1));
        }
        return std::nullopt;
    }

    /// (formula - limit)/t with the t cancelled, as it can be from sums, products and quotients.
    std::optional<Formula> quotient(const Formula& formula) {
        const std::size_t shape = facts().shape_of(formula);
        if (!quotients_.contains(shape)) {
            facts().spend(1);
            quotients_.emplace(shape, limit(formula) ? new_quotient(formula) : std::nullopt);
        }
        return quotients_.at(shape);
    }

private:
    /// A quotient of a^n has n terms.
    static constexpr long long highest_power = 16;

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

    std::map<std::size_t, std::optional<Formula>> quotients_;  // by shape
};

}  // namespace layerbound::detail::reduction
