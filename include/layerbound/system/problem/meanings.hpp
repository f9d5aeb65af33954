// What the terms of a statement are in x and the components, once the equations are reduced. With
// n components, variable 1 + j is Y_j at x, 1 + n + j its value at the left end, and 1 + 2n + j
// that at the right end.
#pragma once

#include <cstddef>
#include <layerbound/errors.hpp>
#include <layerbound/expression/differentiate.hpp>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/operators.hpp>
#include <layerbound/system/problem/facts.hpp>
#include <layerbound/system/problem/first_order.hpp>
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
        : set_(&set), facts_(&ends[0].facts()), ends_(ends), known_(std::move(unknowns)) {
        for (const Component& component : system.components) {
            slopes_.push_back(component.slope);
        }
        for (const Pole& pole : system.poles) {
            Formula& slope = slopes_[pole.component];
            slope = slope - pole.m * variable(1 + pole.component) /
                                (facts_->x() - facts_->end(pole.at_left));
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
    Formula at_end(const Formula& operand, const EquationSet::Term& term) {
        for (NearEnd& end : ends_) {
            if (&term.point.node() != &end.point().node() &&
                !facts_->is_zero(term.point - end.point())) {
                continue;
            }
            const std::optional<Formula> limit = end.limit(operand);
            if (!limit) {
                throw Unsupported("the value " + term.name +
                                  " cannot be used in a condition: " + "its formula, " +
                                  excerpt(operand) + ", has no value at " + end.name());
            }
            const std::size_t n = slopes_.size();
            return facts_->mapped(*limit, [&](std::size_t index) {
                return variable(index > n ? index : index + (end.is_left() ? n : 2 * n));
            });
        }
        throw Unsupported("the value " + term.name + " is not at an end of the interval [" +
                          excerpt(ends_[0].point()) + ", " + excerpt(ends_[1].point()) +
                          "]; conditions hold at the ends only");
    }

    const EquationSet* set_;
    Facts* facts_;
    std::span<NearEnd> ends_;
    std::map<std::size_t, Formula> known_;
    std::vector<Formula> slopes_;  // with the poles' terms
};

}  // namespace layerbound::detail::reduction
