// A problem on its way to a first-order system. Each pass of reduce.hpp takes it one step further.
#pragma once

#include <array>
#include <cstddef>
#include <layerbound/system/problem/divisors.hpp>
#include <layerbound/system/problem/jets.hpp>
#include <layerbound/system/problem/statement.hpp>
#include <map>
#include <vector>

namespace layerbound::detail::reduction {

struct Draft {
    const EquationSet& set;
    Facts facts{set.variable, set.left, set.right};
    std::array<NearEnd, 2> ends{NearEnd(facts, true), NearEnd(facts, false)};
    Jets jets{facts, ends};

    std::map<std::size_t, Formula> unknowns;  // the jet of each, by the statement's variable
    std::vector<Row> rows;                    // the equations, in jets
    Orders stated_orders;                     // of the functions, counted through brackets
    Orders orders;                            // of all unknowns, with the brackets among them
    std::vector<Jets::Jet> components;
    std::map<std::size_t, Formula> jet_values;  // in x and the components
    Variables constants;                        // among the components
    /// It counts as affine until a pass sees otherwise.
    FirstOrderSystem system{
        .variable = set.variable, .left = set.left, .right = set.right, .is_affine = true};

    /// The statement must outlive it.
    explicit Draft(const EquationSet& stated) : set(stated) {}

    void add_divisor(const Divisor& divisor) {
        if (const auto checked = checked_divisor(divisor, ends)) {
            system.divisors.push_back(*checked);
        }
    }

    /// So that no solution is claimed where the problem as stated has no meaning.
    void keep(const LostDomain& lost) {
        for (const Formula& factor : lost.divisors) {
            add_divisor({factor, "a factor that cancels"});
        }
        for (const Formula& guard : lost.guards) {
            if (facts.may_be_undefined(guard)) {
                system.guards.push_back(guard);
            }
        }
    }
};

}  // namespace layerbound::detail::reduction
