// The matrix sign function by Roberts' iteration S <- (S + 1/S) / 2. It tells the modes that decay
// from those that grow, without eigenvectors, which may not exist.
#pragma once

#include <cstddef>
#include <layerbound/approx/dense.hpp>
#include <layerbound/scalar/scalar.hpp>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
class MatrixSign {
public:
    explicit MatrixSign(std::size_t size) : sign_(size, size), system_(size, 2 * size) {}

    /// Computes sign(factor D^-1 A D + shift I) with D = diag(sizes). False if the iteration does
    /// not settle, as for an eigenvalue on the imaginary axis.
    [[nodiscard]] bool compute(const Matrix<Real>& a, const std::vector<Real>& sizes,
                               const Real& factor, const Real& shift) {
        for (std::size_t i = 0; i < sizes.size(); ++i) {
            for (std::size_t j = 0; j < sizes.size(); ++j) {
                sign_[i][j] = factor * a[i][j] * Real(sizes[j] / sizes[i]);
            }
            sign_[i][i] += shift;
        }
        if (sizes.size() == 2 && take_sign_of_pair()) {
            return true;
        }
        // The error squares in each step, so this change leaves 8 digits, which is plenty.
        const Real settled = ratio<Real>(1, 10'000);
        Real change(1);
        for (int step = 0; step < most_steps && change > settled; ++step) {
            change = improve(change > ratio<Real>(1, 10));
        }
        return change <= settled;
    }

    [[nodiscard]] const Matrix<Real>& result() const { return sign_; }

private:
    static constexpr int most_steps = 60;

    /// In closed form. False, with nothing changed, if an eigenvalue is imaginary or on overflow.
    bool take_sign_of_pair() {
        const Real trace = sign_[0][0] + sign_[1][1];
        const Real determinant = sign_[0][0] * sign_[1][1] - sign_[0][1] * sign_[1][0];
        const Real gap_squared = trace * trace - Real(4) * determinant;
        const bool is_mixed = determinant < Real(0);
        if (!is_finite(gap_squared) ||
            !(is_mixed || Real(determinant * magnitude(trace)) > Real(0))) {
            return false;
        }
        // With eigenvalues of both signs it is (2 S - trace) / their gap.
        const Real scale = is_mixed ? Real(Real(2) / math::sqrt(gap_squared)) : Real(0);
        const Real corner = scale * Real(sign_[0][0] - sign_[1][1]) / Real(2);
        const Real common(is_mixed ? 0 : trace > Real(0) ? 1 : -1);
        sign_[0][0] = common + corner;
        sign_[1][1] = common - corner;
        sign_[0][1] *= scale;
        sign_[1][0] *= scale;
        return true;
    }

    /// Returns how far the eigenvalues moved. A norm of the matrix would hide the slow ones where
    /// the rates differ widely. Scaling brings eigenvalues from 1e12 to 1 in a few steps.
    Real improve(bool is_scaled) {
        const std::size_t n = sign_.rows();
        for (std::size_t i = 0; i < n; ++i) {
            for (std::size_t j = 0; j < n; ++j) {
                system_[i][j] = sign_[i][j];
                system_[i][n + j] = Real(i == j ? 1 : 0);
            }
        }
        solve_in_place(system_);
        const Real size = is_scaled ? mean_pivot() : Real(1);
        const Real own = ratio<Real>(1, 2) / size;
        const Real inverse = size / Real(2);
        for (std::size_t i = 0; i < n; ++i) {
            for (std::size_t j = 0; j < n; ++j) {
                const Real next = own * sign_[i][j] + inverse * system_[i][n + j];
                system_[i][j] = next - sign_[i][j];
                sign_[i][j] = next;
            }
        }
        Real squares(0);  // no diagonal scaling changes these products
        for (std::size_t i = 0; i < n; ++i) {
            for (std::size_t j = 0; j < n; ++j) {
                squares += magnitude(system_[i][j] * system_[j][i]);
            }
        }
        return math::sqrt(squares);
    }

    /// The geometric mean of the sizes of the eigenvalues.
    [[nodiscard]] Real mean_pivot() const {
        Real sum(0);
        for (std::size_t k = 0; k < sign_.rows(); ++k) {
            sum += math::log(magnitude(system_[k][k]));
        }
        return math::exp(sum / whole<Real>(sign_.rows()));
    }

    Matrix<Real> sign_;
    Matrix<Real> system_;
};

}  // namespace layerbound::detail
