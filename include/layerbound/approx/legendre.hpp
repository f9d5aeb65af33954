// The Legendre polynomials P_k on [-1, 1]: their values, and their Chebyshev series.
#pragma once

#include <cstddef>
#include <layerbound/scalar/scalar.hpp>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// P_(n-1)(t) and P_n(t) for any t, with the divisions done once.
template <Scalar Real>
class LegendrePair {
public:
    explicit LegendrePair(std::size_t n) {
        carries_.reserve(n);
        for (std::size_t k = 2; k <= n; ++k) {
            carries_.emplace_back(whole<Real>(k - 1) / whole<Real>(k));
        }
    }

    /// `lower`, if it is given, gets P_0(t) .. P_(n-1)(t).
    std::pair<Real, Real> operator()(const Real& t, Real* lower = nullptr) const {
        Real before(1);
        Real current = t;
        for (std::size_t k = 0;; ++k) {
            if (lower != nullptr) {
                lower[k] = before;
            }
            if (k == carries_.size()) {
                return {before, current};
            }
            const Real product = t * current;
            before = product + carries_[k] * Real(product - before);
            std::swap(before, current);
        }
    }

private:
    std::vector<Real> carries_;  // P_k = t P_(k-1) + carry_k (t P_(k-1) - P_(k-2))
};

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
