// The largest magnitude of a piecewise polynomial among evenly spaced samples.
#pragma once

#include <concepts>
#include <cstddef>
#include <layerbound/approx/pieces.hpp>
#include <layerbound/scalar/scalar.hpp>
#include <utility>

namespace layerbound::detail {

/// The k from 0 to parts - 1 for which |u| is largest at t = 2k / parts - 1, and that value.
template <std::floating_point Real>
std::pair<int, Real> highest_sample(const Pieces<Real>& pieces, std::size_t cell, int parts) {
    std::pair<int, Real> best{0, Real(0)};
    for (int k = 0; k < parts; ++k) {
        const Real size = magnitude(pieces.value(cell, ratio<Real>(2 * k - parts, parts)));
        if (size > best.second) {
            best = {k, size};
        }
    }
    return best;
}

/// One cell in double, divided by its largest coefficient so that it is within range.
template <Scalar Real>
Pieces<double> rough_shape(const Pieces<Real>& pieces, std::size_t cell) {
    Real size = larger(magnitude(pieces.nodal[cell]), magnitude(pieces.nodal[cell + 1]));
    for (const Real& bubble : pieces.bubbles_of(cell)) {
        size = larger(size, magnitude(bubble));
    }
    const auto rough = [&size](const Real& number) {
        return size > Real(0) ? static_cast<double>(Real(number / size)) : 0.0;
    };
    Pieces<double> shape{pieces.degree, {}, {}};
    shape.nodal.push_back(rough(pieces.nodal[cell]));
    shape.nodal.push_back(rough(pieces.nodal[cell + 1]));
    for (const Real& bubble : pieces.bubbles_of(cell)) {
        shape.bubbles.push_back(rough(bubble));
    }
    return shape;
}

/// A value that |u| takes, from about two samples for each degree. A long type finds the place in
/// double, since all the samples would cost more than the solve.
template <Scalar Real>
Real sampled_peak(const Pieces<Real>& pieces) {
    const int parts = 2 * static_cast<int>(pieces.degree) - 1;
    Real most = magnitude(pieces.nodal.back());
    for (std::size_t i = 0; i + 1 < pieces.nodal.size(); ++i) {
        if constexpr (std::floating_point<Real>) {
            most = larger(most, highest_sample(pieces, i, parts).second);
        } else {
            const int k = parts > 1 ? highest_sample(rough_shape(pieces, i), 0, parts).first : 0;
            most = larger(most, magnitude(pieces.value(i, ratio<Real>(2 * k - parts, parts))));
        }
    }
    return most;
}

}  // namespace layerbound::detail
