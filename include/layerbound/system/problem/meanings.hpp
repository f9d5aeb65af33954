// What the terms of a statement are in x and the components, once the equations are reduced. With
// n components, variable 1 + j is Y_j at x, 1 + n + j its value at the left end, and 1 + 2n + j
// that at the right end. A value is the limit from inside, along a solution.
#pragma once

#include <array>
#include <cstddef>
#include <layerbound/errors.hpp>
#include <layerbound/expression/differentiate.hpp>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/operators.hpp>
#include <layerbound/system/problem/facts.hpp>
#include <layerbound/system/problem/first_order.hpp>
#include <layerbound/system/problem/limits_at.hpp>
#include <layerbound/system/problem/near_end.hpp>
#include <layerbound/system/problem/statement.hpp>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail::reduction {

class Meanings {
public:
    /// The operands of the primes that `of` has met.
    std::vector<Formula> differentiated;

    /// `unknowns` gives the meaning of each variable of the statement that is an unknown.
    Meanings(const EquationSet& set, const FirstOrderSystem& system,
             std::map<std::size_t, Formula> unknowns, std::span<NearEnd> ends)
        : set_(&set),
          facts_(&ends[0].facts()),
          ends_(ends),
          unknowns_(std::move(unknowns)),
          known_(unknowns_) {
        for (const Component& component : system.components) {
            slopes_.push_back(component.slope);
        }
        for (const std::size_t side : {0U, 1U}) {
            for (const auto& [j, m] : system.ends[side].poles) {
                const Formula term = m * variable(1 + j, system.components[j].name) /
                                     (facts_->x() - facts_->end(side == 0));
                // v' + m v/t = F with v(0) = 0 has v/t -> F/(1 + m).
                pole_terms_[side].emplace_back(term, m * slopes_[j] / (1 + m));
                slopes_[j] = slopes_[j] - term;
            }
        }
    }

    Formula of(const Formula& stated) {
        for (const std::size_t index : facts_->variables_in(stated)) {
            if (!known_.contains(index)) {
                const EquationSet::Term& term = set_->terms()[index - 1];
                const Formula operand = of(term.operand);
                if (term.kind == EquationSet::Term::Kind::prime &&
                    operand.node().inputs <= 1 + slopes_.size()) {
                    differentiated.push_back(operand);
                }
                known_.emplace(index, term.kind == EquationSet::Term::Kind::prime
                                          ? slope_of(operand)
                                          : at_end(operand, term));
            }
        }
        return facts_->with_values(facts_->normalised(stated), known_);
    }

    /// Along a solution, and piece by piece.
    Formula slope_of(const Formula& formula) {
        Formula slope = derivative(formula);
        for (const std::size_t index : facts_->variables_in(formula)) {
            if (index <= slopes_.size()) {
                facts_->charge(formula);
                slope = slope + partial(formula, index) * slopes_[index - 1];
            }
        }
        return slope;
    }

private:
    using Values = std::map<std::size_t, Formula>;  // by variable

    Formula at_end(const Formula& operand, const EquationSet::Term& term) {
        for (const NearEnd& end : ends_) {
            if (&term.point.node() != &end.point().node() &&
                !facts_->is_zero(term.point - end.point())) {
                continue;
            }
            const std::optional<Formula> limit =
                operand.node().index > 0
                    ? operand
                    : LimitsAt(*facts_, end.point(), end.direction(), path_to(end)).limit(operand);
            if (!limit) {
                throw Unsupported("the value " + term.name + " cannot be used: its formula, " +
                                  excerpt(operand) + ", has no value at " + end.name() +
                                  ", or none that can be shown to be its limit");
            }
            // A plain 0 would hide that M(0)/u(0) needs u(0) to be no 0.
            return symbolic::is_zero(*limit) ? symbolic::kept_as_written(*limit)
                                             : facts_->mapped(*limit, [&](std::size_t index) {
                                                   return variable(placed(index, end));
                                               });
        }
        throw Unsupported("the value " + term.name + " is not at an end of the interval [" +
                          excerpt(ends_[0].point()) + ", " + excerpt(ends_[1].point()) +
                          "]; values are taken at the ends only");
    }

    [[nodiscard]] std::size_t placed(std::size_t index, const NearEnd& end) const {
        const std::size_t n = slopes_.size();
        return index > n ? index : index + (end.is_left() ? n : 2 * n);
    }

    Path path_to(const NearEnd& end) {
        const auto value_of = [this, &end](std::size_t index) -> std::optional<Formula> {
            const auto entry = fixed().find(placed(index, end));
            return entry == fixed().end() ? std::nullopt : std::optional(entry->second);
        };
        return {[this](const Formula& formula) { return slope_of(formula); }, value_of,
                pole_terms_[end.is_left() ? 0 : 1]};
    }

    /// The values that a condition gives by itself, as u(0) = 0 does. They tell where x/u is 0/0.
    /// Such a condition is read without them, so that none rests on itself.
    const Values& fixed() {
        if (!fixed_) {
            Meanings plain = *this;
            plain.known_ = unknowns_;
            plain.fixed_.emplace();
            fixed_.emplace();
            for (const auto& [left, right] : set_->conditions) {
                try {
                    add_fixed(plain.of(left - right));
                } catch (const Unsupported&) {
                    continue;  // it is read again, with what the others give
                }
            }
        }
        return *fixed_;
    }

    void add_fixed(const Formula& residual) {
        const Variables used = facts_->variables_in(residual);
        if (used.size() != 1 || residual.node().mentions_x || !facts_->is_affine(residual, used)) {
            return;
        }
        const std::size_t index = *used.begin();
        if (const Formula factor = partial(residual, index); facts_->is_nonzero(factor)) {
            const Formula value = -facts_->with_values(residual, {{index, 0}}) / factor;
            fixed_->emplace(index, facts_->is_zero(value) ? Formula() : value);
        }
    }

    const EquationSet* set_;
    Facts* facts_;
    std::span<NearEnd> ends_;
    Values unknowns_;
    Values known_;                 // those, and the terms so far
    std::vector<Formula> slopes_;  // with the poles' terms
    std::array<decltype(Path::alike), 2> pole_terms_;
    std::optional<Values> fixed_;
};

}  // namespace layerbound::detail::reduction
