// In eps*u'' + (b*u)' with a b that jumps, each term has a point mass and only their sum has none.
// So such terms are gathered under one prime, by a*E' = (a*E)' - a'*E. That is an identity if a is
// continuous: a may not jump of itself, and a' keeps each jet in a below the highest.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/expression/differentiate.hpp>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/operators.hpp>
#include <layerbound/system/problem/draft.hpp>
#include <map>
#include <utility>
#include <vector>

namespace layerbound::detail::reduction {

class PointMasses {
public:
    PointMasses(Facts& facts, Jets& jets, const std::vector<Row>& rows)
        : facts_(&facts), jets_(&jets) {
        std::vector<Orders> reaches;
        for (const Row& row : rows) {
            reaches.push_back(jets.reach_of(row.residual));
            for (const auto& [function, order] : reaches.back()) {
                raise_to(orders_, function, order);
            }
        }
        for (const Orders& reach : reaches) {
            for (const auto& [function, order] : reach) {
                equations_at_top_[function] += order == orders_.at(function) ? 1 : 0;
            }
        }
    }

    /// The order of each stated function.
    [[nodiscard]] const Orders& orders() const { return orders_; }

    /// The formula stands under `depth` primes. It stays as it is if its terms cannot be gathered.
    Formula gathered(const Formula& formula, std::size_t depth = 0) {
        const std::vector<Jets::Jet> chosen = to_gather(formula, depth);
        Variables highest;
        std::map<std::size_t, Formula> zeros;
        for (const auto& [unknown, order] : chosen) {
            highest.insert(index_of(unknown, order));
            zeros.emplace(index_of(unknown, order), 0);
        }
        if (chosen.size() < 2 || !facts_->is_affine(formula, highest)) {
            return formula;
        }
        Formula inside;
        Formula rest = facts_->with_values(formula, zeros);
        std::map<std::size_t, Formula> opened;  // brackets that the new one replaces
        for (const auto& [unknown, order] : chosen) {
            const Formula factor = partial(formula, index_of(unknown, order));
            if (!is_continuous(factor, chosen)) {
                return formula;
            }
            const Formula lower = jets_->jet(unknown, order - 1);
            inside = inside + factor * lower;
            rest = rest - jets_->chain_rule(factor) * lower;
            if (jets_->is_bracket(unknown) && order == 1) {
                opened.emplace(lower.node().index, jets_->unknowns()[unknown].operand);
            }
        }
        inside = gathered(facts_->with_values(inside, opened), depth + 1);
        return jets_->chain_rule(jets_->bracket(inside)) + facts_->with_values(rest, opened);
    }

private:
    std::size_t index_of(std::size_t unknown, std::size_t order) {
        return jets_->jet(unknown, order).node().index;
    }

    /// The differentiated brackets, and the highest derivatives that balance their point masses.
    std::vector<Jets::Jet> to_gather(const Formula& formula, std::size_t depth) {
        const Orders present = jets_->orders_in(formula);
        std::vector<Jets::Jet> chosen;
        Orders within;
        bool holds_highest = false;
        for (const auto& [unknown, order] : present) {
            if (jets_->is_bracket(unknown) && order > 0) {
                chosen.push_back({unknown, order});
                for (const auto& [function, inner] : jets_->unknowns()[unknown].reach) {
                    raise_to(within, function, inner);
                    holds_highest = holds_highest || depth + order + inner == orders_.at(function);
                }
            }
        }
        if (chosen.empty()) {
            return chosen;
        }
        for (const auto& [unknown, order] : present) {
            const auto top = orders_.find(unknown);
            if (top != orders_.end() && order > 0 && depth + order == top->second &&
                (!holds_highest || within.contains(unknown) || equations_at_top_[unknown] == 1)) {
                chosen.push_back({unknown, order});
            }
        }
        return chosen;
    }

    /// What is gathered may jump, one order below its highest.
    bool is_continuous(const Formula& factor, const std::vector<Jets::Jet>& chosen) {
        const Variables used = facts_->variables_in(factor);
        return !facts_->may_jump(factor) && std::ranges::none_of(chosen, [&](const Jets::Jet& jet) {
            return used.contains(index_of(jet.unknown, jet.order - 1));
        });
    }

    Facts* facts_;
    Jets* jets_;
    Orders orders_;
    std::map<std::size_t, std::size_t> equations_at_top_;  // how many reach each function's order
};

inline void gather_point_masses(Draft& draft) {
    PointMasses masses(draft.facts, draft.jets, draft.rows);
    draft.stated_orders = masses.orders();
    for (Row& row : draft.rows) {
        row.residual = masses.gathered(row.residual);
    }
}

}  // namespace layerbound::detail::reduction
