// Singular ends. The one kind that is covered is a term -m v/(x - end) in the equation of v itself,
// with a constant m > 0 and the condition v = 0, as at the centre of a sphere or a cylinder. Both
// are proven here: a cylinder with v = 1e-3 at its centre has no solution, yet would get a bound.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/errors.hpp>
#include <layerbound/expression/differentiate.hpp>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/operators.hpp>
#include <layerbound/expression/print.hpp>
#include <layerbound/system/problem/draft.hpp>
#include <layerbound/system/problem/monomial.hpp>
#include <layerbound/system/problem/singular_part.hpp>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace layerbound::detail::reduction {

/// The constant c, if the formula is c times this variable.
inline std::optional<Formula> multiple_of(const Formula& formula, std::size_t index, Facts& facts) {
    const Variables used = facts.variables_in(formula);
    if (!facts.is_affine(formula, used)) {
        return std::nullopt;
    }
    std::map<std::size_t, Formula> zeros;
    for (const std::size_t other : used) {
        zeros.emplace(other, 0);
        if (other != index && !facts.is_zero(partial(formula, other))) {
            return std::nullopt;
        }
    }
    return facts.is_zero(facts.with_values(formula, zeros)) ? std::optional(partial(formula, index))
                                                            : std::nullopt;
}

/// Moves the pole of a component's slope at this end, if it has one, to the end's poles.
inline LostDomain separate_pole(FirstOrderSystem& system, std::size_t j, NearEnd& end) {
    Component& component = system.components[j];
    Facts& facts = end.facts();
    if (!facts.may_be_undefined(component.slope) || end.limit(component.slope)) {
        return {};
    }
    const SingularPart parts(end, component.slope);
    const auto refuse = [&](const Formula& term, const std::string& fault) {
        const std::string& v = component.name;
        throw Unsupported("the equation is singular at " + end.name() + ": solved for " + v +
                          "', it has the term " + excerpt(term) + ", " + fault +
                          ". A singular end must be like the centre of a sphere, " + v + "' + " +
                          excerpt(symbolic::symbol("m*" + v) / (facts.x() - end.point())) +
                          " = ... with a constant m > 0; otherwise end the interval a little "
                          "short of it");
    };
    Formula slope = parts.rest;
    Formula residue;
    Formula singular;
    for (const auto& [term, leading] : parts.unbounded) {
        if (const std::optional<int> excess = facts.sign(leading.order + 1); excess != 0) {
            refuse(term.formula(), excess == -1 ? "a pole of higher order" : "which is unbounded");
        }
        residue = residue + leading.factor;
        singular = symbolic::plus(singular, term.formula());
        const auto exact = facts.is_zero(term.order + 1) ? end.quotient(term.rest()) : std::nullopt;
        slope = slope + exact.value_or(term.formula() - leading.factor / end.distance());
    }
    const std::optional<Formula> factor = multiple_of(residue, 1 + j, facts);
    if (!factor) {
        refuse(singular, "a pole of another kind");
    }
    const Formula m = -end.direction() * factor.value_or(Formula());
    if (facts.sign(m).value_or(-1) < 0) {
        refuse(singular, "so m is " + excerpt(m) + ", which is not shown to be positive");
    }
    if (!facts.is_zero(m)) {
        system.end(end.is_left()).poles.push_back({j, m});
    }
    component.slope = slope;
    return parts.lost;
}

inline void separate_poles(Draft& draft) {
    for (std::size_t j = 0; j < draft.system.components.size(); ++j) {
        for (NearEnd& end : draft.ends) {
            draft.keep(separate_pole(draft.system, j, end));
        }
    }
}

/// Finds the condition that says just v = 0, and puts v itself in its place.
inline void require_pole_condition(FirstOrderSystem& system, const Pole& pole, NearEnd& end) {
    Facts& facts = end.facts();
    const std::size_t index = 1 + pole.component;
    const auto says_zero = [&](const Formula& condition) {
        const Monomial product(end, condition);
        Formula numerator = product.scale;
        for (const auto& [shape, exponent] : product.atoms) {
            numerator = exponent > 0 ? numerator * pow(product.atom(shape), exponent) : numerator;
        }
        const std::optional<Formula> factor = multiple_of(numerator, index, facts);
        return factor && facts.is_nonzero(*factor);
    };
    std::vector<Formula>& conditions = system.end(end.is_left()).conditions;
    const auto found = std::ranges::find_if(conditions, says_zero);
    const std::string& name = system.components[pole.component].name;
    if (found == conditions.end()) {
        throw Unsupported("the equation is singular at " + end.name() +
                          ", as at the centre of a sphere or a cylinder, so one condition must be "
                          "exactly " +
                          name + '(' + excerpt(end.point()) + ") = 0");
    }
    system.is_affine = system.is_affine && facts.is_affine(*found, facts.variables_in(*found));
    if (facts.may_be_undefined(*found)) {
        system.end(end.is_left()).guards.push_back(*found);
    }
    *found = variable(index, name);
}

inline void require_pole_conditions(Draft& draft) {
    for (NearEnd& end : draft.ends) {
        for (const Pole& pole : draft.system.end(end.is_left()).poles) {
            require_pole_condition(draft.system, pole, end);
        }
    }
}

}  // namespace layerbound::detail::reduction
