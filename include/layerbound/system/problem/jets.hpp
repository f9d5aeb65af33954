// The unknowns and their derivatives as independent variables, called jets. A prime on something
// continuous is expanded by the chain rule. A prime on something that may jump would hide a point
// mass, so that something becomes a further unknown, called a bracket.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/expression/differentiate.hpp>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/operators.hpp>
#include <layerbound/system/problem/facts.hpp>
#include <layerbound/system/problem/monomial.hpp>
#include <layerbound/system/problem/near_end.hpp>
#include <layerbound/system/problem/singular_part.hpp>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail::reduction {

/// The highest derivative of each unknown.
using Orders = std::map<std::size_t, std::size_t>;

inline void raise_to(Orders& orders, std::size_t unknown, std::size_t order) {
    std::size_t& highest = orders[unknown];
    highest = std::max(highest, order);
}

class Jets {
public:
    struct Unknown {
        enum class Kind { function, constant, bracket };

        Kind kind;
        std::string name;
        std::optional<Formula> guess{};
        Formula operand{};  // what a bracket stands for
        Orders reach{};     // of the stated functions within it, or of itself
    };

    struct Jet {
        std::size_t unknown;
        std::size_t order;
    };

    Jets(Facts& facts, std::span<NearEnd> ends) : facts_(&facts), ends_(ends) {}

    [[nodiscard]] const std::vector<Unknown>& unknowns() const { return unknowns_; }
    [[nodiscard]] Jet at(std::size_t index) const { return jets_[index - 1]; }
    [[nodiscard]] bool is_bracket(std::size_t unknown) const {
        return unknowns_[unknown].kind == Unknown::Kind::bracket;
    }
    [[nodiscard]] bool is_constant(std::size_t unknown) const {
        return unknowns_[unknown].kind == Unknown::Kind::constant;
    }
    [[nodiscard]] const LostDomain& lost() const { return lost_; }

    Formula add(Unknown unknown) {
        if (unknown.kind == Unknown::Kind::function) {
            unknown.reach = {{unknowns_.size(), 0}};
        }
        unknowns_.push_back(std::move(unknown));
        return jet(unknowns_.size() - 1, 0);
    }

    Formula jet(std::size_t unknown, std::size_t order) {
        const auto [entry, is_new] = indices_.try_emplace({unknown, order}, jets_.size() + 1);
        if (is_new) {
            jets_.push_back({unknown, order});
            symbols_.push_back(
                variable(entry->second, unknowns_[unknown].name + std::string(order, '\'')));
        }
        return symbols_[entry->second - 1];
    }

    Orders orders_in(const Formula& formula) {
        Orders orders;
        for (const std::size_t index : facts_->variables_in(formula)) {
            raise_to(orders, at(index).unknown, at(index).order);
        }
        return orders;
    }

    /// The orders of the stated functions, counted through the brackets.
    Orders reach_of(const Formula& formula) {
        Orders reach;
        for (const auto& [unknown, order] : orders_in(formula)) {
            for (const auto& [function, inner] : unknowns_[unknown].reach) {
                raise_to(reach, function, inner + order);
            }
        }
        return reach;
    }

    /// The derivative can be defined where the formula is not, as u'/u is for a negative u.
    Formula prime(const Formula& formula) {
        lost_.guards.push_back(formula);
        return chain_rule(facts_->may_jump(formula) ? bracket(formula) : formula);
    }

    /// For a formula that does not jump of itself.
    Formula chain_rule(const Formula& formula) {
        Formula slope = derivative(formula);
        for (const std::size_t index : facts_->variables_in(formula)) {
            const auto [unknown, order] = at(index);
            if (!is_constant(unknown)) {
                facts_->charge(formula);
                slope = slope + partial(formula, index) * jet(unknown, order + 1);
            }
        }
        facts_->check_depth(slope);
        return slope;
    }

    /// The formula in terms of a bracket. A power of the distance from an end stays outside, so
    /// that the bracket of x^2*k*u' is k*u', whose equation has the pole of a sphere.
    Formula bracket(Formula formula) {
        Formula outside = 1;
        for (NearEnd& end : ends_) {
            if (!end.limit(formula)) {
                const SingularPart parts(end, formula);
                formula = parts.unbounded.empty() ? parts.rest : formula;
                lost_.add(parts.lost);
            }
            if (const Monomial product(end, formula);
                facts_->is_nonzero(product.order) && product.cancelled.empty()) {
                outside = outside * product.power_of_t();
                formula = product.rest();
            }
        }
        const auto [entry, is_new] = brackets_.try_emplace(facts_->shape_of(formula));
        if (is_new) {
            entry->second = add({.kind = Unknown::Kind::bracket,
                                 .name = '(' + excerpt(formula) + ')',
                                 .operand = formula,
                                 .reach = reach_of(formula)});
        }
        return outside * entry->second;
    }

    /// What the user's guesses give for a jet, if they settle it.
    std::optional<Formula> guess(std::size_t index) {
        if (!guesses_.contains(index)) {
            guesses_.emplace(index, new_guess(at(index)));
        }
        return guesses_.at(index);
    }

private:
    std::optional<Formula> new_guess(const Jet& which) {
        if (which.order > 0) {
            const auto lower = guess(jet(which.unknown, which.order - 1).node().index);
            if (!lower) {
                return std::nullopt;
            }
            facts_->charge(*lower);
            return derivative(*lower);
        }
        if (!is_bracket(which.unknown)) {
            return unknowns_[which.unknown].guess;
        }
        const Formula operand = unknowns_[which.unknown].operand;
        const Formula value = facts_->mapped(operand, [&](std::size_t k) { return guess(k); });
        const bool is_settled = operand.node().inputs > 1 && value.node().inputs <= 1;
        return is_settled ? std::optional(value) : std::nullopt;
    }

    Facts* facts_;
    std::span<NearEnd> ends_;
    std::vector<Unknown> unknowns_;
    std::vector<Jet> jets_;         // variable 1 + k is jet k
    std::vector<Formula> symbols_;  // those variables
    std::map<std::pair<std::size_t, std::size_t>, std::size_t> indices_;
    std::map<std::size_t, Formula> brackets_;  // by the shape of the operand
    std::map<std::size_t, std::optional<Formula>> guesses_;
    LostDomain lost_;
};

}  // namespace layerbound::detail::reduction
