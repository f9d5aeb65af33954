// From any equations to a first-order system with the same solutions, or to a refusal that says
// why not. docs/equations.md gives the rules.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <layerbound/errors.hpp>
#include <layerbound/expression/constant.hpp>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/operators.hpp>
#include <layerbound/system/problem/conditions.hpp>
#include <layerbound/system/problem/divisors.hpp>
#include <layerbound/system/problem/facts.hpp>
#include <layerbound/system/problem/first_order.hpp>
#include <layerbound/system/problem/isolate.hpp>
#include <layerbound/system/problem/jets.hpp>
#include <layerbound/system/problem/meanings.hpp>
#include <layerbound/system/problem/near_end.hpp>
#include <layerbound/system/problem/orders.hpp>
#include <layerbound/system/problem/point_masses.hpp>
#include <layerbound/system/problem/poles.hpp>
#include <layerbound/system/problem/statement.hpp>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail {
namespace reduction {

class Reducer {
public:
    explicit Reducer(const EquationSet& set)
        : set_(&set),
          facts_(set.variable, set.left, set.right),
          ends_{NearEnd(facts_, true), NearEnd(facts_, false)},
          jets_(facts_, ends_),
          system_{.variable = set.variable, .left = set.left, .right = set.right} {}

    FirstOrderSystem run() && {
        check_interval();
        check_unknowns(*set_);
        add_components(expanded_rows());
        for (std::size_t j = 0; j < system_.components.size(); ++j) {
            for (NearEnd& end : ends_) {
                keep(separate_pole(system_, j, end));
            }
        }
        std::map<std::size_t, Formula> unknowns;
        for (const auto& [index, jet] : stated_) {
            unknowns.emplace(index, in_components(jet));
        }
        Meanings meanings(*set_, system_, std::move(unknowns), ends_);
        add_quantities(meanings);
        ConditionSorter sorter(system_, constants_, ends_[0]);
        add_conditions(meanings, sorter);
        add_probes(sorter);
        keep({{}, meanings.differentiated});
        finish();
        return std::move(system_);
    }

private:
    using Kind = Jets::Unknown::Kind;
    using Term = EquationSet::Term;
    using Derivatives = EquationSet::Derivatives;

    void check_interval() {
        require_constant(set_->left);
        require_constant(set_->right);
        const std::optional<int> sign = facts_.sign(set_->right - set_->left);
        if (sign != 1) {
            throw InvalidInput("the interval [" + excerpt(set_->left) + ", " +
                               excerpt(set_->right) +
                               (sign ? "] is empty" : "] cannot be shown to have a length") +
                               "; its ends must be real numbers, the smaller one first");
        }
    }

    /// A formula of the statement, in jets.
    Formula expanded(const Formula& stated) {
        for (const std::size_t index : facts_.variables_in(stated)) {
            if (!stated_.contains(index) && !primes_.contains(index)) {
                primes_.emplace(index, jets_.prime(expanded(set_->terms()[index - 1].operand)));
            }
        }
        return facts_.mapped(facts_.normalised(stated), [&](std::size_t index) {
            return (stated_.contains(index) ? stated_ : primes_).at(index);
        });
    }

    /// The equations, and one more for each bracket that they use. Sets the orders.
    std::vector<Row> expanded_rows() {
        for (std::size_t k = 0; k < set_->terms().size(); ++k) {
            if (const Term& term = set_->terms()[k]; term.is_unknown()) {
                const Kind kind =
                    term.kind == Term::Kind::function ? Kind::function : Kind::constant;
                stated_.emplace(1 + k, jets_.add({kind, term.name, term.guess}));
                orders_.emplace(jets_.unknowns().size() - 1, 0);
            }
        }
        std::vector<Formula> residuals;
        for (const auto& [left, right] : set_->equations) {
            residuals.push_back(expanded(left - right));
        }
        PointMasses masses(facts_, jets_, residuals);
        stated_orders_ = masses.orders();
        std::vector<Row> rows;
        for (std::size_t k = 0; k < residuals.size(); ++k) {
            rows.push_back({masses.gathered(residuals[k]), set_->show(set_->equations[k])});
        }
        for (std::size_t k = 0; k < rows.size(); ++k) {
            for (const auto& [unknown, order] : jets_.orders_in(rows[k].residual)) {
                if (!orders_.contains(unknown)) {
                    const Formula operand = jets_.unknowns()[unknown].operand;
                    rows.push_back({operand - jets_.jet(unknown, 0), rows[k].text});
                }
                raise_to(orders_, unknown, order);
            }
            require_few_components(rows.size() / 2);
        }
        return rows;
    }

    void add_components(std::vector<Row> rows) {
        const bool has_brackets = rows.size() > set_->equations.size();
        std::vector<Formula> highest;
        std::vector<Jets::Jet> lower;
        for (const auto& [unknown, order] : orders_) {
            const bool is_constant = jets_.unknowns()[unknown].kind == Kind::constant;
            if (!is_constant) {
                highest.push_back(jets_.jet(unknown, order));
            }
            for (std::size_t k = 0; k < (is_constant ? 1 : order); ++k) {
                const Formula jet = jets_.jet(unknown, k);
                lower.push_back({unknown, k});
                in_components_.emplace(jet.node().index, variable(lower.size(), jet.node().text));
            }
        }
        require_few_components(lower.size());
        const Isolation solved(facts_, std::move(rows), highest,
                               has_brackets ? jump_cure : constraint_cure);
        for (const auto& [index, value] : solved.values) {
            in_components_.emplace(index, in_components(value));
        }
        for (const auto& [unknown, order] : lower) {
            add_component(unknown, order);
        }
        for (const auto& [value, role] : solved.divisors) {
            if (const auto divisor = checked_divisor({in_components(value), role}, ends_)) {
                system_.divisors.push_back(*divisor);
            }
        }
        LostDomain lost = jets_.lost();
        std::erase_if(lost.guards,
                      [&](const Formula& guard) { return !facts_.may_be_undefined(guard); });
        for (std::vector<Formula>* list : {&lost.divisors, &lost.guards}) {
            for (Formula& formula : *list) {
                formula = in_components(formula);
            }
        }
        keep(lost);
    }

    /// So that no solution is claimed where the problem as stated has no meaning.
    void keep(const LostDomain& lost) {
        for (const Formula& factor : lost.divisors) {
            if (const auto divisor = checked_divisor({factor, "a factor that cancels"}, ends_)) {
                system_.divisors.push_back(*divisor);
            }
        }
        for (const Formula& guard : lost.guards) {
            if (facts_.may_be_undefined(guard)) {
                system_.guards.push_back(guard);
            }
        }
    }

    void add_component(std::size_t unknown, std::size_t order) {
        const Formula jet = jets_.jet(unknown, order);
        Component component{.name = jet.node().text, .guess = jets_.guess(jet.node().index)};
        if (jets_.unknowns()[unknown].kind == Kind::constant) {
            constants_.insert(1 + system_.components.size());
        } else {
            // The slope that stands for the highest derivative of a higher-order unknown is eased.
            const Formula next = jets_.jet(unknown, order + 1);
            component.slope = in_components(next);
            component.is_eased = std::ranges::any_of(jets_.reach_of(next), [&](const auto& reach) {
                return reach.second >= 2 && reach.second == stated_orders_.at(reach.first);
            });
        }
        system_.components.push_back(std::move(component));
    }

    /// A formula in jets, in x and the components.
    Formula in_components(const Formula& formula) {
        return facts_.mapped(formula, [&](std::size_t index) {
            const auto entry = in_components_.find(index);
            if (entry == in_components_.end()) {
                throw Unsupported("the equations cannot be solved for their highest derivatives; " +
                                  std::string(jump_cure));
            }
            return entry->second;
        });
    }

    /// A derivative is left out if it has a point mass, or the term of a pole.
    void add_quantities(Meanings& meanings) {
        for (const auto& [index, jet] : stated_) {
            const auto stated = stated_orders_.find(jets_.at(jet.node().index).unknown);
            const bool has_none =
                stated == stated_orders_.end() || set_->derivatives == Derivatives::none;
            const std::size_t highest = has_none ? 0 : stated->second;
            const std::size_t first = set_->derivatives == Derivatives::below_order ? 1 : 0;
            Quantity quantity{jet.node().text, in_components(jet), true};
            system_.quantities.push_back(quantity);
            for (std::size_t k = first; k < highest && has_plain_slope(quantity.value); ++k) {
                quantity = {quantity.name + '\'', meanings.slope_of(quantity.value)};
                system_.quantities.push_back(quantity);
            }
        }
        for (const Quantity& extra : set_->extras) {
            if (std::ranges::count(system_.quantities, extra.name, &Quantity::name) == 0) {
                system_.quantities.push_back({extra.name, meanings.of(extra.value)});
            }
        }
    }

    bool has_plain_slope(const Formula& value) {
        const Variables used = facts_.variables_in(value);
        return !facts_.may_jump(value) &&
               std::ranges::none_of(system_.poles, [&](const Pole& pole) {
                   return used.contains(1 + pole.component);
               });
    }

    void add_conditions(Meanings& meanings, ConditionSorter& sorter) {
        const std::size_t needed = system_.components.size();
        if (needed == constants_.size()) {
            throw InvalidInput("no unknown is differentiated, so this is no differential equation");
        }
        for (const EquationSet::Equality& condition : set_->conditions) {
            sorter.add(meanings.of(condition.left - condition.right), set_->show(condition));
        }
        require_few_components(system_.components.size());
        system_.is_affine = true;
        for (const Pole& pole : system_.poles) {
            require_pole_condition(system_, pole, ends_[pole.at_left ? 0 : 1]);
        }
        if (set_->conditions.size() != needed) {
            throw InvalidInput("the problem needs " + counted(needed, "condition") + ", for " +
                               joined(unknowns_in_words(*set_)) + ", but has " +
                               std::to_string(set_->conditions.size()));
        }
    }

    void add_probes(ConditionSorter& sorter) {
        for (Quantity& quantity : system_.quantities) {
            if (quantity.value.node().inputs > sorter.plain_inputs()) {
                quantity.value = sorter.with_probes(quantity.value);
            }
        }
        require_few_components(system_.components.size());
    }

    void finish() {
        for (std::vector<Formula>* list : {&system_.divisors, &system_.guards}) {
            std::set<std::size_t> seen;
            std::erase_if(*list, [&](const Formula& formula) {
                return !seen.insert(facts_.shape_of(formula)).second;
            });
        }
        const auto is_affine = [&](const Formula& formula) {
            return facts_.is_affine(formula, facts_.variables_in(formula));
        };
        // u*u'' = 0 has the slope 0, and yet it is not linear.
        const auto is_in_x = [](const Formula& formula) { return formula.node().inputs <= 1; };
        system_.is_affine = system_.is_affine &&
                            std::ranges::all_of(system_.components, is_affine, &Component::slope) &&
                            std::ranges::all_of(system_.at_left, is_affine) &&
                            std::ranges::all_of(system_.at_right, is_affine) &&
                            std::ranges::all_of(system_.divisors, is_in_x) &&
                            std::ranges::all_of(system_.guards, is_affine);
        if (std::ranges::none_of(system_.components, &Component::is_eased)) {
            for (Component& component : system_.components) {
                component.is_eased = !symbolic::is_zero(component.slope);
            }
        }
    }

    static constexpr const char* constraint_cure =
        "if it is a constraint, use it to remove an unknown, or differentiate it";
    static constexpr const char* jump_cure =
        "where something jumps under a prime, write all that has a point mass under one prime, as "
        "in (k*u' + b*u)'";

    const EquationSet* set_;
    Facts facts_;
    std::array<NearEnd, 2> ends_;
    Jets jets_;
    FirstOrderSystem system_;
    std::map<std::size_t, Formula> stated_;  // the jet of each unknown, by the statement's variable
    std::map<std::size_t, Formula> primes_;  // the same for its primes
    Orders stated_orders_;                   // of the functions, counted through brackets
    Orders orders_;                          // of all unknowns, with the brackets among them
    std::map<std::size_t, Formula> in_components_;  // by jet
    Variables constants_;                           // among the components
};

}  // namespace reduction

/// Throws InvalidInput for a statement that is no problem, and Unsupported for one that is not
/// covered.
inline FirstOrderSystem reduced(const EquationSet& set) {
    return reduction::Reducer(set).run();
}

}  // namespace layerbound::detail
