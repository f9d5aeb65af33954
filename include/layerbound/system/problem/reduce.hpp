// From any equations to a first-order system with the same solutions, or to a refusal that says
// why not. docs/equations.md gives the rules.
#pragma once

#include <layerbound/compiled.hpp>
#include <layerbound/system/problem/first_order.hpp>
#include <layerbound/system/problem/statement.hpp>

namespace layerbound::detail {

/// Throws InvalidInput for a statement that is no problem, and Unsupported for one that is not
/// covered.
LAYERBOUND_ONCE FirstOrderSystem reduced(const EquationSet& set);

}  // namespace layerbound::detail

#ifdef LAYERBOUND_HAS_BODIES
#include <layerbound/system/problem/components.hpp>
#include <layerbound/system/problem/conditions.hpp>
#include <layerbound/system/problem/parameter.hpp>
#include <layerbound/system/problem/point_masses.hpp>
#include <layerbound/system/problem/poles.hpp>
#include <layerbound/system/problem/short_passes.hpp>
#include <utility>

namespace layerbound::detail {

LAYERBOUND_ONCE FirstOrderSystem reduced(const EquationSet& set) {
    using namespace reduction;
    Draft draft(set);
    check_interval(draft);
    check_unknowns(set);

    // The equations, in jets.
    add_unknowns(draft);
    expand_primes(draft);
    gather_point_masses(draft);
    define_brackets(draft);

    // Y and F.
    choose_components(draft);
    isolate_highest_derivatives(draft);
    add_slopes(draft);
    keep_domains_of_primes(draft);
    separate_poles(draft);

    // The quantities and g, which may add constant components.
    Meanings meanings = meanings_of(draft);
    ConditionSorter sorter(draft.system, draft.constants, draft.ends[0]);
    add_quantities(draft, meanings);
    add_conditions(draft, meanings, sorter);
    require_pole_conditions(draft);
    check_condition_count(draft);
    add_probes(draft, sorter);
    draft.keep({.divisors = {}, .guards = meanings.differentiated});

    drop_repeated_guards(draft);
    decide_if_affine(draft);
    ease_first_order(draft.system);
    if (set.parameter) {
        free_parameter(draft.system, *set.parameter);
    }
    return std::move(draft.system);
}

}  // namespace layerbound::detail
#endif
