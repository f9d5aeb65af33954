// The bounds from one pair of sweeps, with what steers the mesh: each cell's share, and the part
// that rounding causes.
#pragma once

#include <cstddef>
#include <layerbound/system/bound/conclusion.hpp>
#include <layerbound/system/bound/influence.hpp>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail {

template <class Number>
struct TubeReport {
    Closure closure = Closure::rough;
    bool is_wide = false;          // finer sweeps would do much better
    std::vector<Number> bounds{};  // one that is not finite is none
    Number noise{0};               // the part of them that rounding causes
    std::vector<Number> shares{};
    std::vector<Number> floors{};
    std::string reason{};
};

template <class Number>
void share_out(const BoundTerms<Number>& terms, const std::vector<Number>& weights,
               TubeReport<Number>& outcome) {
    const PieceTerms<Number>& pieces = terms.pieces;
    const Influence<Number> influence(terms, weights);
    outcome.shares.assign(weights.size() / pieces.size(), Number(0));
    outcome.floors = outcome.shares;
    for (std::size_t piece = 0; piece < pieces.pieces(); ++piece) {
        const std::size_t cell = pieces.home(piece).cell;
        for (std::size_t i = 0; i < pieces.size(); ++i) {
            const RowStep<Number>& row = pieces.rows(piece)[i];
            outcome.shares[cell] +=
                influence.of(piece, i, row.within, Number(magnitude(row.rise) + row.spread));
            outcome.floors[cell] += influence.of(piece, i, row.noise);
        }
    }
}

/// The largest weighted error that the rows' `noise` alone would make.
template <class Number>
Number response_to_noise(BoundTerms<Number> terms, const std::vector<Number>& weights) {
    for (std::size_t piece = 0; piece < terms.pieces.pieces(); ++piece) {
        for (std::size_t i = 0; i < terms.pieces.size(); ++i) {
            RowStep<Number>& row = terms.pieces.rows(piece)[i];
            row.within = row.spread = row.noise;
            row.rise = Number(0);
        }
    }
    for (Entries<Number>& entries : terms.entries) {
        entries.set_conditions(std::vector(entries.sweep().rows, Number(0)));
    }
    return Tube<Number>(terms, Number(0)).largest(weights);
}

/// About the part of the weighted bounds that rounding causes.
template <class Number, TermSource<Number> Source>
Number part_of_noise(const Source& source, const Tube<Number>& tube,
                     const std::vector<Number>& weights) {
    const std::size_t n = source.terms().pieces.size();
    Number rounding(0);
    for (std::size_t k = 0; k < weights.size(); ++k) {
        rounding = at_least(rounding, Number(weights[k] * source.rounding(k / n, k % n)));
    }
    const Number error = tube.largest(weights);
    const Number noise = response_to_noise(source.terms(), weights);
    const Number first = tube.largest_at_first(weights);
    const Number part = noise < first ? Number(noise / first) : Number(1);
    return Number(error + rounding) > Number(0)
               ? Number(Number(error * part + rounding) / Number(error + rounding))
               : Number(0);
}

/// `linear` is what `close_linear` gave. There are n weights for each cell.
template <class Number, TermSource<Number> Source>
TubeReport<Number> tube_report(const Source& source, const Tube<Number>& tube, Closure linear,
                               Conclusion<Number> conclusion, const std::vector<Number>& weights) {
    TubeReport<Number> outcome{conclusion.closure, linear == Closure::wide,
                               std::move(conclusion.bounds)};
    if (linear != Closure::rough) {
        share_out(source.terms(), weights, outcome);
        outcome.reason = source.trouble();
    }
    if (outcome.closure == Closure::closed) {
        outcome.noise = part_of_noise(source, tube, weights);
    }
    return outcome;
}

}  // namespace layerbound::detail
