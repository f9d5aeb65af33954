// The largest magnitude of a Chebyshev series at the points of a Lobatto grid.
#pragma once

#include <concepts>
#include <cstddef>
#include <layerbound/approx/chebyshev.hpp>
#include <layerbound/scalar/scalar.hpp>
#include <vector>

namespace layerbound::detail {

template <class Real>
concept LongScalar = Scalar<Real> && !std::floating_point<Real> && requires(Real a, double rough) {
    Real{rough};
    static_cast<double>(a);
};

/// For a long type, to the digits of double. No more are lost to cancellation, since the peak is at
/// least about half of the largest coefficient.
class RoughGridPeak {
public:
    explicit RoughGridPeak(std::size_t pairs) : grid_(pairs) {}

    /// Not a number if a coefficient is not finite.
    template <LongScalar Real>
    Real operator()(const Real* series, std::size_t count) {
        Real size(0);
        for (std::size_t k = 0; k < count; ++k) {
            size = larger(size, magnitude(series[k]));
        }
        const Real unit = size > Real(0) ? size : Real(1);
        std::vector<double> rough(count);
        for (std::size_t k = 0; k < count; ++k) {
            rough[k] = static_cast<double>(Real(series[k] / unit));
        }
        return size * Real{grid_.largest_value(rough.data(), count)};
    }

private:
    LobattoGrid<double> grid_;
};

}  // namespace layerbound::detail
