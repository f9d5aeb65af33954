// From a tube that closes without the nonlinear term to a bound for each quantity.
#pragma once

#include <cstddef>
#include <layerbound/system/bound/closing.hpp>
#include <layerbound/system/bound/quantity_errors.hpp>
#include <optional>
#include <string>
#include <vector>

namespace layerbound::detail {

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
struct Conclusion {
    Closure closure = Closure::rough;
    std::vector<Number> bounds{};  // if it is closed. One that is not finite is none
};

template <class Number, TermSource<Number> Source>
std::vector<Number> bound_quantities(Source& source, const FirstOrderSystem& system,
                                     const Tube<Number>& tube) {
    const PieceTerms<Number>& pieces = source.terms().pieces;
    const std::size_t n = pieces.size();
    std::vector<Number> bounds(system.quantities.size(), Number(0));
    std::vector<Number> errors(n, Number(0));
    std::vector<Number> largest = errors;
    for (std::size_t piece = 0; piece < pieces.pieces(); ++piece) {
        const std::size_t cell = pieces.home(piece).cell;
        for (std::size_t j = 0; j < n; ++j) {
            errors[j] = upper_end(Number(tube.errors(piece)[j] + source.rounding(cell, j)));
            largest[j] = at_least(largest[j], errors[j]);
        }
        source.add_derived(piece, errors.data(), bounds);
    }
    for (std::size_t q = 0; q < system.quantities.size(); ++q) {
        if (const std::optional<std::size_t> j = component_of(system.quantities[q].value)) {
            bounds[q] = largest.at(*j);
        }
    }
    return bounds;
}

/// `tube` has been through `close_linear`, which gave `linear`. There are n weights for each cell.
template <class Number, TermSource<Number> Source>
Conclusion<Number> conclude(Source& source, const FirstOrderSystem& system, Tube<Number>& tube,
                            Closure linear, const std::vector<Number>& weights) {
    if (linear == Closure::rough) {
        return {};
    }
    const PieceTerms<Number>& pieces = source.terms().pieces;
    const Closure closure =
        source.is_affine() ? Closure::closed
                           : close_nonlinear(tube, weights, source, pieces.pieces(), pieces.size());
    if (closure != Closure::closed) {
        return {closure};
    }
    return {closure, bound_quantities(source, system, tube)};
}

}  // namespace layerbound::detail
