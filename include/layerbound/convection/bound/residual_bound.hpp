// The residual bound of docs/bound.md, from what is known of the residual R on each cell. It is the
// same code for every method, and for samples (in a scalar type) and enclosures (in balls).
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/convection/problem/stability.hpp>
#include <layerbound/scalar/scalar.hpp>
#include <optional>
#include <utility>
#include <vector>

namespace layerbound::detail {

template <class T>
struct CellResidual {
    T width;
    T mean;      // m
    T swing;     // max |R - m|
    T integral;  // max |integral of R - m from the cell's left end|
};

template <class T>
struct Residual {
    std::vector<CellResidual<T>> cells;
    std::optional<T> at_outflow;  // R with the prescribed flux in place of the approximation's
    std::optional<T> at_inflow;
};

/// The two terms of the bound, without K.
template <class T>
struct ResidualTerms {
    T global;
    T local;
    std::vector<T> local_by_cell;
};

/// A step of a running maximum that stays not finite once a term is. `larger` passes over a NaN.
template <class T>
T with_term(const T& most, const T& term) {
    return is_finite(term) ? larger(most, term) : term;
}

template <class T>
struct WeightedMean {
    T mean;
    T weight;  // |G(right) - G(left)| <= weight / beta
};

/// The level to cut the means off at from above. Any level is valid; at this one the cost of those
/// above it, whose weights sum to less than `left_out`, is just less than the gain.
template <class T>
T cut_level(const std::vector<WeightedMean<T>>& means, int sign, T left_out) {
    std::vector<std::pair<T, const T*>> tops;
    tops.reserve(means.size());
    for (const WeightedMean<T>& entry : means) {
        tops.emplace_back(upper_end(T(T(sign) * entry.mean)), &entry.weight);
    }
    const auto lower = [](const auto& a, const auto& b) { return a.first < b.first; };
    std::make_heap(tops.begin(), tops.end(), lower);

    for (; tops.size() > 1; tops.pop_back()) {
        left_out -= *tops.front().second;
        if (!(left_out > T(0))) {
            break;
        }
        std::pop_heap(tops.begin(), tops.end(), lower);
    }
    return T(sign) * tops.front().first;
}

template <class T>
ResidualTerms<T> residual_terms(const Residual<T>& residual, const CoefficientFacts<T>& facts,
                                const Stability<T>& constants) {
    const T& speed = constants.b_most;
    ResidualTerms<T> terms{T(0), T(0), {}};
    terms.local_by_cell.reserve(residual.cells.size());
    std::vector<WeightedMean<T>> means;
    means.reserve(residual.cells.size() + 2);
    const T factor = T(2) * constants.local_factor;
    for (const CellResidual<T>& cell : residual.cells) {
        // The integral of max|b| |G_s| + c G + delta is at most 2 C', and covers either choice.
        terms.local_by_cell.push_back(factor *
                                      smaller(T(cell.swing / speed), T(cell.integral / facts.eps)));
        terms.local = with_term(terms.local, terms.local_by_cell.back());
        // 0 <= G <= 1 / beta, and eps |G_s| <= max b / beta.
        means.push_back({cell.mean, smaller(T(1), T(cell.width * speed / facts.eps))});
    }
    // At an end, |lambda| G = eps |G_s|.
    if (residual.at_outflow) {
        means.push_back({*residual.at_outflow, T(speed / larger(speed, *facts.lambda_out))});
    }
    if (residual.at_inflow) {
        means.push_back({*residual.at_inflow, T(speed / larger(speed, T(-*facts.lambda_in)))});
    }
    // G has one peak, so means within [low, high] cost (high - low) / beta. The rest pay by weight.
    T total(0);
    for (const WeightedMean<T>& entry : means) {
        total += entry.weight;
    }
    const bool one_level = total < T(2);  // when diffusion dominates
    const T low = cut_level(means, -1, one_level ? T(total / T(2)) : T(1));
    const T high = one_level ? low : larger(low, cut_level(means, 1, T(1)));
    terms.global = high - low;
    for (const WeightedMean<T>& entry : means) {
        terms.global +=
            entry.weight * positive_part(larger(T(entry.mean - high), T(low - entry.mean)));
    }
    terms.global /= constants.beta;
    return terms;
}

}  // namespace layerbound::detail
