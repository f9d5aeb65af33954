// The Legendre polynomials P_k on [-1, 1]: their values, and their Chebyshev series.
#pragma once

#include <cstddef>
#include <layerbound/approx/dense.hpp>
#include <layerbound/scalar/scalar.hpp>
#include <vector>

namespace layerbound::detail {

/// P_0(t) .. P_(count - 1)(t) in row i, for t = points[i].
template <Scalar Real>
Matrix<Real> legendre_values(const std::vector<Real>& points, std::size_t count) {
    Matrix<Real> values(points.size(), count);
    for (std::size_t k = 0; k < count; ++k) {
        const Real carry = k > 1 ? Real(whole<Real>(k - 1) / whole<Real>(k)) : Real(0);
        for (std::size_t i = 0; i < points.size(); ++i) {
            Real* const row = values[i];
            row[k] = k > 0 ? Real(points[i] * row[k - 1]) : Real(1);
            if (k > 1) {
                row[k] += carry * Real(row[k] - row[k - 2]);
            }
        }
    }
    return values;
}

/// Adds P_n to a Chebyshev series of at least n + 1 coefficients. P_n is the sum over k = 0 .. n of
/// g_k g_(n-k) T_|n-2k|, where g_k = (2k choose k) / 4^k.
template <Scalar Real>
void add_legendre(std::size_t n, Real* series) {
    std::vector<Real> g(n + 1, Real(1));
    for (std::size_t k = 1; k <= n; ++k) {
        g[k] = g[k - 1] * whole<Real>(2 * k - 1) / whole<Real>(2 * k);
    }
    for (std::size_t k = 0; 2 * k <= n; ++k) {
        series[n - 2 * k] += Real(2 * k < n ? 2 : 1) * g[k] * g[n - k];
    }
}

}  // namespace layerbound::detail
