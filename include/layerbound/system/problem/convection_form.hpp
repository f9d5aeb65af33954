// The paper's equation as a statement for the general engine, with the same meaning where b jumps.
// It takes plain formulas, since neither engine knows the other.
#pragma once

#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/operators.hpp>
#include <layerbound/expression/symbolic/rewrite.hpp>
#include <layerbound/system/problem/statement.hpp>
#include <string>

namespace layerbound::detail {

/// `problem` has the members of a FormulaProblem: -eps u'' - (b_inside u)' - b_outside u' + c u =
/// f, and at each end p u + q u' = g, or p u + q (eps u' + b u) = g.
template <class Formulas>
EquationSet convection_statement(const Formulas& problem, const std::string& unknown = "u",
                                 const std::string& variable = "x") {
    const auto& law = problem.equation;
    EquationSet set(variable);
    const Formula u = set.function(unknown);
    const Formula slope = set.prime(u);
    set.left = problem.left.position;
    set.right = problem.right.position;

    Formula sum;
    for (const Formula& term :
         {symbolic::negated(law.eps) * set.prime(slope), -set.prime(law.b_inside * u),
          symbolic::negated(law.b_outside) * slope, law.c * u}) {
        const bool subtracts = symbolic::has_minus(term) && !symbolic::is_zero(sum);
        sum = subtracts ? sum - symbolic::negated(term) : sum + term;
    }
    set.equations.push_back({sum, law.f});

    const Formula flux = law.eps * slope + (law.b_inside + law.b_outside) * u;
    for (const auto* end : {&problem.left, &problem.right}) {
        const auto& rule = end->condition;
        set.conditions.push_back(
            {rule.p * set.value(u, end->position) +
                 rule.q * set.value(rule.on_flux ? flux : slope, end->position),
             rule.g});
    }
    return set;
}

}  // namespace layerbound::detail
