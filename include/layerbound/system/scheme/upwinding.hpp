// Upwinding for a system. With B = (h / 2s) times a cell's mean of F_Y,
//
//     Sigma = -(sign(B - I) + sign(B + I)) / 2
//
// is 1 on the modes that decay fast, -1 on those that grow fast, and 0 on slow ones. Collocation
// then has Radau points on the upwind side of each stiff mode, and Gauss's accuracy for the rest.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/approx/dense.hpp>
#include <layerbound/system/scheme/matrix_sign.hpp>
#include <layerbound/system/scheme/pool.hpp>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
class Upwinding {
public:
    explicit Upwinding(std::size_t size) : sign_(size) {}

    /// Sets `sigma` for B = factor * mean. `sizes` and `fastest` are the balancer's.
    void operator()(const Matrix<Real>& mean, const std::vector<Real>& sizes, const Real& fastest,
                    const Real& factor, PooledMatrix<Real>& sigma) {
        const std::size_t n = sizes.size();
        std::fill_n(sigma[0], n * n, Real(0));
        if (Real(factor * fastest) < Real(1)) {
            return;
        }
        // Round problems on round meshes have eigenvalues of exactly 1, so the shifts are not.
        for (const int shift : {1013, 1171}) {
            if (add_sign(mean, sizes, factor, ratio<Real>(shift, 1000), sigma) &&
                add_sign(mean, sizes, factor, ratio<Real>(-shift, 1000), sigma)) {
                return;
            }
            std::fill_n(sigma[0], n * n, Real(0));
        }
    }

private:
    bool add_sign(const Matrix<Real>& mean, const std::vector<Real>& sizes, const Real& factor,
                  const Real& shift, PooledMatrix<Real>& sigma) {
        if (!sign_.compute(mean, sizes, factor, shift)) {
            return false;
        }
        for (std::size_t i = 0; i < sizes.size(); ++i) {
            for (std::size_t j = 0; j < sizes.size(); ++j) {
                sigma[i][j] -= sign_.result()[i][j] * Real(sizes[i] / sizes[j]) / Real(2);
            }
        }
        return true;
    }

    MatrixSign<Real> sign_;
};

}  // namespace layerbound::detail
