// The passes of the reduction that are too short for a file of their own.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/expression/constant.hpp>
#include <layerbound/expression/regroup.hpp>
#include <layerbound/system/problem/components.hpp>
#include <layerbound/system/problem/draft.hpp>
#include <optional>
#include <set>
#include <vector>

namespace layerbound::detail::reduction {

inline void check_interval(Draft& draft) {
    const EquationSet& set = draft.set;
    require_constant(set.left);
    require_constant(set.right);
    if (const std::optional<int> sign = draft.facts.sign(set.right - set.left); sign != 1) {
        throw InvalidInput("the interval [" + excerpt(set.left) + ", " + excerpt(set.right) +
                           (sign ? "] is empty" : "] cannot be shown to have a length") +
                           "; its ends must be real numbers, the smaller one first");
    }
}

/// A derivative is left out if it has a point mass, or the term of a pole.
inline void add_quantities(Draft& draft, Meanings& meanings) {
    using Derivatives = EquationSet::Derivatives;
    std::vector<Quantity>& quantities = draft.system.quantities;
    const auto has_plain_slope = [&](const Formula& value) {
        const Variables used = draft.facts.variables_in(value);
        const auto is_used = [&](const Pole& pole) { return used.contains(1 + pole.component); };
        return !draft.facts.may_jump(value) &&
               std::ranges::none_of(draft.system.ends[0].poles, is_used) &&
               std::ranges::none_of(draft.system.ends[1].poles, is_used);
    };
    for (const auto& [index, jet] : draft.unknowns) {
        const auto stated = draft.stated_orders.find(draft.jets.at(jet.node().index).unknown);
        const bool has_none =
            stated == draft.stated_orders.end() || draft.set.derivatives == Derivatives::none;
        const std::size_t highest = has_none ? 0 : stated->second;
        const std::size_t first = draft.set.derivatives == Derivatives::below_order ? 1 : 0;
        Quantity quantity{jet.node().text, in_components(draft, jet), true};
        quantities.push_back(quantity);
        for (std::size_t k = first; k < highest && has_plain_slope(quantity.value); ++k) {
            quantity = {quantity.name + '\'', meanings.slope_of(quantity.value)};
            quantities.push_back(quantity);
        }
    }
    for (const Quantity& extra : draft.set.extras) {
        if (std::ranges::count(quantities, extra.name, &Quantity::name) == 0) {
            quantities.push_back({extra.name, meanings.of(extra.value)});
        }
    }
}

inline void drop_repeated_guards(Draft& draft) {
    for (std::vector<Formula>* list : {&draft.system.divisors, &draft.system.guards}) {
        std::set<std::size_t> seen;
        std::erase_if(*list, [&](const Formula& formula) {
            return !seen.insert(draft.facts.shape_of(formula)).second;
        });
    }
}

inline void decide_if_affine(Draft& draft) {
    FirstOrderSystem& system = draft.system;
    const auto is_affine = [&](const Formula& formula) {
        return draft.facts.is_affine(formula, draft.facts.variables_in(formula));
    };
    // u*u'' = 0 has the slope 0, and yet it is not linear.
    system.is_affine = system.is_affine &&
                       std::ranges::all_of(system.components, is_affine, &Component::slope) &&
                       std::ranges::all_of(system.ends[0].conditions, is_affine) &&
                       std::ranges::all_of(system.ends[1].conditions, is_affine) &&
                       std::ranges::none_of(system.divisors, has_unknowns) &&
                       std::ranges::all_of(system.guards, is_affine);
}

/// With no unknown of a higher order, continuation eases all of F.
inline void ease_first_order(FirstOrderSystem& system) {
    if (std::ranges::none_of(system.components, &Component::is_eased)) {
        for (Component& component : system.components) {
            component.is_eased = !symbolic::is_zero(component.slope);
        }
    }
}

}  // namespace layerbound::detail::reduction
