// From the terms of one pair of sweeps to a bound for each quantity, and each cell's share in it.
#pragma once

#include <cstddef>
#include <layerbound/system/bound/closing.hpp>
#include <layerbound/system/bound/influence.hpp>
#include <layerbound/system/bound/quantity_errors.hpp>
#include <layerbound/system/bound/result.hpp>
#include <optional>
#include <string>
#include <vector>

namespace layerbound::detail {

template <class Number>
struct Findings {
    Closure closure = Closure::rough;
    bool is_wide = false;          // finer sweeps would do much better
    std::vector<Number> bounds{};  // one that is not finite is none
    Number noise{0};               // the part of them that rounding causes
    std::vector<Number> shares{};
    std::vector<Number> floors{};
    std::string reason{};
};

/// What samples and enclosures both offer. `rounding` is that of evaluating a component on a cell.
/// `add_derived` raises the bounds of the derived quantities by their errors on a piece.
template <class Source, class Number>
concept TermSource = Widening<Source, Number> &&
    requires(Source source, std::size_t index, const Number* errors, std::vector<Number> bounds) {
    { source.terms() } -> std::convertible_to<const BoundTerms<Number>&>;
    { source.least() } -> std::convertible_to<Number>;
    { source.is_affine() } -> std::same_as<bool>;
    { source.rounding(index, index) } -> std::convertible_to<Number>;
    { source.trouble() } -> std::convertible_to<std::string>;
    source.add_derived(index, errors, bounds);
};

template <class Number>
void share_out(const BoundTerms<Number>& terms, const std::vector<Number>& weights,
               Findings<Number>& findings) {
    const PieceTerms<Number>& pieces = terms.pieces;
    const Influence<Number> influence(terms, weights);
    findings.shares.assign(weights.size() / pieces.size(), Number(0));
    findings.floors = findings.shares;
    for (std::size_t piece = 0; piece < pieces.pieces(); ++piece) {
        const std::size_t cell = pieces.home(piece).cell;
        for (std::size_t i = 0; i < pieces.size(); ++i) {
            const RowStep<Number>& row = pieces.rows(piece)[i];
            findings.shares[cell] +=
                influence.of(piece, i, row.within, Number(magnitude(row.rise) + row.spread));
            findings.floors[cell] += influence.of(piece, i, row.noise);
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

template <class Number, TermSource<Number> Source>
void bound_quantities(Source& source, const FirstOrderSystem& system, const Tube<Number>& tube,
                      const std::vector<Number>& weights, Findings<Number>& findings) {
    const PieceTerms<Number>& pieces = source.terms().pieces;
    const std::size_t n = pieces.size();
    findings.bounds.assign(system.quantities.size(), Number(0));
    std::vector<Number> errors(n, Number(0));
    std::vector<Number> largest = errors;
    Number rounding(0);
    for (std::size_t piece = 0; piece < pieces.pieces(); ++piece) {
        const std::size_t cell = pieces.home(piece).cell;
        for (std::size_t j = 0; j < n; ++j) {
            errors[j] = upper_end(Number(tube.errors(piece)[j] + source.rounding(cell, j)));
            largest[j] = at_least(largest[j], errors[j]);
            rounding = at_least(rounding, Number(weights[cell * n + j] * source.rounding(cell, j)));
        }
        source.add_derived(piece, errors.data(), findings.bounds);
    }
    for (std::size_t q = 0; q < system.quantities.size(); ++q) {
        if (const std::optional<std::size_t> j = component_of(system.quantities[q].value)) {
            findings.bounds[q] = largest[*j];
        }
    }
    const Number error = tube.largest(weights);
    const Number noise = response_to_noise(source.terms(), weights);
    const Number first = tube.largest_at_first(weights);
    const Number part = noise < first ? Number(noise / first) : Number(1);
    if (Number(error + rounding) > Number(0)) {
        findings.noise = Number(error * part + rounding) / Number(error + rounding);
    }
}

/// `tube` has been through `close_linear`, which gave `linear`. There are n weights for each cell.
template <class Number, TermSource<Number> Source>
Findings<Number> conclude(Source& source, const FirstOrderSystem& system, Tube<Number>& tube,
                          Closure linear, const std::vector<Number>& weights) {
    Findings<Number> findings;
    if (linear == Closure::rough) {
        return findings;
    }
    const PieceTerms<Number>& pieces = source.terms().pieces;
    findings.is_wide = linear == Closure::wide;
    share_out(source.terms(), weights, findings);
    findings.closure = source.is_affine()
                           ? Closure::closed
                           : close_nonlinear(tube, weights, source, pieces.pieces(), pieces.size());
    if (findings.closure == Closure::closed) {
        bound_quantities(source, system, tube, weights, findings);
    }
    findings.reason = source.trouble();
    return findings;
}

}  // namespace layerbound::detail
