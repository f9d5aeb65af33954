// Splits a formula into the terms that are unbounded at an end, and the rest. Sums are multiplied
// out only as far as that takes, so the rest keeps the form that the user gave it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/operators.hpp>
#include <layerbound/expression/symbolic/rewrite.hpp>
#include <layerbound/system/problem/monomial.hpp>
#include <layerbound/system/problem/near_end.hpp>
#include <map>
#include <optional>
#include <utility>
#include <vector>

namespace layerbound::detail::reduction {

/// What a rewritten formula no longer shows of where the original was defined.
struct LostDomain {
    std::vector<Formula> divisors;  // must not vanish, but at an end
    std::vector<Formula> guards;    // must be defined

    void add(const LostDomain& other) {
        divisors.insert(divisors.end(), other.divisors.begin(), other.divisors.end());
        guards.insert(guards.end(), other.guards.begin(), other.guards.end());
    }
};

class SingularPart {
public:
    struct Unbounded {
        Monomial term;
        LeadingTerm leading;  // of a negative order
    };

    std::vector<Unbounded> unbounded;
    Formula rest{};  // also holds the terms whose order is not known, such as log(t)
    LostDomain lost;

    SingularPart(NearEnd& end, const Formula& formula) : end_(&end) {
        split(Monomial(end, formula));
        Facts& facts = end.facts();
        for (const Unbounded& part : unbounded) {
            note_atoms(part.term, facts.is_zero(part.term.scale));
        }
        std::erase_if(unbounded,
                      [&](const Unbounded& part) { return facts.is_zero(part.term.scale); });
        for (Unbounded& part : unbounded) {
            part.leading = part.term.leading().value_or(part.leading);
        }
    }

private:
    void split(const Monomial& term) {
        Facts& facts = end_->facts();
        facts.spend(term.atoms.size() + term.cancelled.size());
        if (facts.is_zero(term.scale)) {
            lost.add({term.cancelled, {}});
            note_atoms(term, true);
            return;
        }
        const std::optional<LeadingTerm> leading = term.leading();
        const bool is_singular = leading && facts.sign(leading->order).value_or(0) < 0;
        if (!leading || facts.sign(leading->order).value_or(-1) < 0) {
            for (const auto& [shape, exponent] : term.atoms) {
                if (exponent == 1 && is_worth_opening(term.atom(shape))) {
                    multiply_out(term, shape);
                    return;
                }
            }
        }
        lost.add({term.cancelled, {}});
        if (is_singular) {
            collect({term, *leading});
        } else {
            rest = symbolic::plus(rest, term.formula());
            facts.check_depth(rest);
        }
    }

    /// For a term that is dropped, or that the caller rewrites while keeping its divisors.
    void note_atoms(const Monomial& term, bool is_dropped) {
        for (const auto& [shape, exponent] : term.atoms) {
            if (exponent > 0 || is_dropped) {
                (exponent > 0 ? lost.guards : lost.divisors).push_back(term.atom(shape));
            }
        }
    }

    /// A rational function of x alone is better left whole, since its quotient by t is exact.
    bool is_worth_opening(const Formula& atom) {
        const FormulaNode& node = atom.node();
        return (is_operation<op::Add>(node) || is_operation<op::Subtract>(node)) &&
               (node.inputs > 1 || !end_->quotient(atom));
    }

    void multiply_out(Monomial term, std::size_t shape) {
        const Formula sum = term.atom(shape);
        term.atoms.erase(shape);
        Monomial second = term;
        term.multiply(sum.node().children[0], 1);
        split(term);
        second.multiply(sum.node().children[1], 1);
        second.scale = is_operation<op::Subtract>(sum.node()) ? -second.scale : second.scale;
        split(second);
    }

    /// Like terms are added, so that they can cancel.
    void collect(Unbounded part) {
        Facts& facts = end_->facts();
        const auto [entry, is_new] = places_.try_emplace(
            {part.term.atoms, facts.algebra().of(part.term.order)}, unbounded.size());
        if (is_new) {
            unbounded.push_back(std::move(part));
        } else {
            Formula& scale = unbounded[entry->second].term.scale;
            scale = scale + part.term.scale;
        }
    }

    NearEnd* end_;
    std::map<std::pair<Monomial::Atoms, Algebra::Id>, std::size_t> places_;
};

}  // namespace layerbound::detail::reduction
