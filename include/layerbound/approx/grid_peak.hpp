// The largest magnitude of a polynomial on a grid of points. It estimates a peak, and proves none.
#pragma once

#include <concepts>
#include <cstddef>
#include <layerbound/approx/chebyshev.hpp>
#include <layerbound/approx/pieces.hpp>
#include <layerbound/scalar/scalar.hpp>
#include <span>
#include <utility>
#include <vector>

namespace layerbound::detail {

template <class Real>
concept LongScalar = Scalar<Real> && !std::floating_point<Real> && requires(Real a, double rough) {
    Real{rough};
    static_cast<double>(a);
};

/// The largest size among the numbers, and each over that size, which is within double's range.
template <Scalar Real>
std::pair<Real, std::vector<double>> scaled_into_double(std::span<const Real> numbers) {
    Real size(0);
    for (const Real& number : numbers) {
        size = larger(size, magnitude(number));
    }
    const Real unit = size > Real(0) ? size : Real(1);
    std::vector<double> rough;
    rough.reserve(numbers.size());
    for (const Real& number : numbers) {
        rough.push_back(static_cast<double>(Real(number / unit)));
    }
    return {std::move(size), std::move(rough)};
}

/// Of a Chebyshev series in a long type, at the Lobatto points, to the digits of double. No more
/// are lost to cancellation, since the peak is at least about half of the largest coefficient.
class RoughGridPeak {
public:
    explicit RoughGridPeak(std::size_t pairs) : grid_(pairs) {}

    /// Not a number if a coefficient is not finite.
    template <LongScalar Real>
    Real operator()(const Real* series, std::size_t count) {
        const auto [size, rough] = scaled_into_double<Real>({series, count});
        return size * Real{grid_.largest_value(rough.data(), count)};
    }

private:
    LobattoGrid<double> grid_;
};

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

template <Scalar Real>
Pieces<double> rough_shape(const Pieces<Real>& pieces, std::size_t cell) {
    const std::span<const Real> bubbles = pieces.bubbles_of(cell);
    std::vector<Real> numbers{pieces.nodal[cell], pieces.nodal[cell + 1]};
    numbers.insert(numbers.end(), bubbles.begin(), bubbles.end());
    const std::vector<double> rough = scaled_into_double<Real>(numbers).second;
    return {pieces.degree, {rough[0], rough[1]}, {rough.begin() + 2, rough.end()}};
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
