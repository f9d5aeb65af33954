// The sizes that the components take in the fastest mode of Y' = A Y. In a layer u' may be 1/eps
// times u, and SI units spread the components further, so pivots are compared in these sizes.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/approx/dense.hpp>
#include <layerbound/scalar/scalar.hpp>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
class Balancer {
public:
    explicit Balancer(std::size_t size) : grown_(size, Real(0)) {}

    /// Sets `sizes` from |A| and the slowest rate that matters, with 1 for the largest. Returns an
    /// upper bound on the size of A's eigenvalues.
    Real operator()(const Matrix<Real>& magnitudes, const Real& slowest, std::vector<Real>& sizes) {
        const std::size_t n = grown_.size();
        sizes.assign(n, Real(1));
        if (n != 2 || !balance_pair(magnitudes, slowest, sizes)) {
            iterate(magnitudes, slowest, sizes);
        }
        Real fastest(0);
        for (std::size_t i = 0; i < n; ++i) {
            fastest = larger(fastest, rate_of(magnitudes, sizes, i));
        }
        return fastest;
    }

private:
    /// The eigenvector in closed form, from the row with the smaller diagonal entry. False if that
    /// row does not settle it.
    static bool balance_pair(const Matrix<Real>& a, const Real& slowest, std::vector<Real>& sizes) {
        const std::size_t i = a[0][0] <= a[1][1] ? 0 : 1;
        const std::size_t j = 1 - i;
        const Real spread = Real(a[j][j] - a[i][i]) / Real(2);
        const Real gap =
            spread + math::sqrt(Real(spread * spread + a[i][j] * a[j][i])) + slowest / Real(2);
        const bool is_smaller = a[i][j] < gap;
        const Real size = is_smaller ? Real(a[i][j] / gap) : Real(gap / a[i][j]);
        if (!(Real(size * size) > Real(0))) {
            return false;
        }
        sizes[is_smaller ? i : j] = size;
        return true;
    }

    void iterate(const Matrix<Real>& magnitudes, const Real& slowest, std::vector<Real>& sizes) {
        const std::size_t n = grown_.size();
        // Plain power steps oscillate for u'' = u / eps, so each goes half way, in the logarithm.
        for (std::size_t step = 0; step < 2 * n + 2; ++step) {
            for (std::size_t i = 0; i < n; ++i) {
                grown_[i] = sizes[i] * math::sqrt(rate_of(magnitudes, sizes, i) + slowest);
            }
            const Real largest = *std::max_element(grown_.begin(), grown_.end());
            for (std::size_t i = 0; i < n; ++i) {
                grown_[i] /= largest;
                if (Real(grown_[i] * grown_[i]) > Real(0)) {  // stay clear of underflow
                    sizes[i] = grown_[i];
                }
            }
        }
    }

    static Real rate_of(const Matrix<Real>& magnitudes, const std::vector<Real>& sizes,
                        std::size_t i) {
        return dot(magnitudes[i], sizes.data(), sizes.size()) / sizes[i];
    }

    std::vector<Real> grown_;
};

}  // namespace layerbound::detail
