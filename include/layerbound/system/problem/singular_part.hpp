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

class SingularPart {
public:
    struct Unbounded {
        Monomial term;
        LeadingTerm leading;  // of a negative order
    };

    std::vector<Unbounded> unbounded;
    Formula rest{};  // also holds the terms whose order is not known, such as log(t)
    std::vector<Formula> cancelled;

    SingularPart(NearEnd& end, const Formula& formula) : end_(&end) {
        split(Monomial(end, formula));
        Facts& facts = end.facts();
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
        cancelled.insert(cancelled.end(), term.cancelled.begin(), term.cancelled.end());
        if (is_singular) {
            collect({term, *leading});
        } else {
            rest = symbolic::plus(rest, term.formula());
            facts.check_depth(rest);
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
