// A formula as a sum of terms with constant weights. The jump of the sum at a point is that of the
// few terms which switch there, so n pieces are checked in n steps and not in n^2.
#pragma once

#include <cstddef>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/symbolic/algebra.hpp>
#include <layerbound/expression/tape.hpp>
#include <map>
#include <set>
#include <vector>

namespace layerbound::detail::symbolic {

class Summands {
public:
    using Weights = std::map<std::size_t, Algebra::Id>;  // by step

    /// `value_of` gives the value of a step that is constant.
    template <class Values>
    Summands(const std::vector<Tape::Step>& steps, Algebra& algebra, const Values& value_of)
        : users_(steps.size()) {
        weights_[steps.size() - 1] = Algebra::one;
        for (std::size_t k = steps.size(); k-- > 0;) {
            const FormulaNode& node = steps[k].formula.node();
            if (node.is_constant()) {
                continue;
            }
            if (const auto term = weights_.find(k);
                term != weights_.end() && spread(steps[k], term->second, algebra, value_of)) {
                weights_.erase(term);
            }
            if (weights_.contains(k) || !users_[k].empty()) {
                for (std::size_t child = 0; child < node.children.size(); ++child) {
                    users_[steps[k].arguments[child]].push_back(k);
                }
            }
        }
    }

    /// The terms that hold one of these steps.
    [[nodiscard]] Weights holding(std::vector<std::size_t> waiting) const {
        Weights terms;
        std::set<std::size_t> seen;
        while (!waiting.empty()) {
            const std::size_t step = waiting.back();
            waiting.pop_back();
            if (!seen.insert(step).second) {
                continue;
            }
            if (const auto term = weights_.find(step); term != weights_.end()) {
                terms.insert(*term);
            }
            waiting.insert(waiting.end(), users_[step].begin(), users_[step].end());
        }
        return terms;
    }

private:
    /// Hands a step's weight on to its arguments, if it is linear in them.
    template <class Values>
    bool spread(const Tape::Step& step, Algebra::Id weight, Algebra& algebra,
                const Values& value_of) {
        const FormulaNode& node = step.formula.node();
        const auto give = [&](std::size_t child, Algebra::Id share) {
            const auto [term, is_new] = weights_.try_emplace(step.arguments[child], share);
            term->second = is_new ? share : algebra.combine<op::Add>(term->second, share);
        };
        const auto is_constant = [&](std::size_t k) {
            return node.children[k].node().is_constant();
        };
        if (is_operation<op::Add>(node) || is_operation<op::Subtract>(node)) {
            give(0, weight);
            give(1, is_operation<op::Add>(node) ? weight : algebra.subtract(Algebra::zero, weight));
        } else if (is_operation<op::Negate>(node)) {
            give(0, algebra.subtract(Algebra::zero, weight));
        } else if (is_operation<op::Multiply>(node) && (is_constant(0) || is_constant(1))) {
            const std::size_t factor = is_constant(0) ? 0 : 1;
            give(1 - factor,
                 algebra.combine<op::Multiply>(weight, value_of(step.arguments[factor])));
        } else if (is_operation<op::Divide>(node) && is_constant(1)) {
            give(0, algebra.combine<op::Divide>(weight, value_of(step.arguments[1])));
        } else {
            return false;
        }
        return true;
    }

    Weights weights_;
    std::vector<std::vector<std::size_t>> users_;  // of each step, among the terms and their parts
};

}  // namespace layerbound::detail::symbolic
