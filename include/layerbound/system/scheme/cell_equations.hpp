// The collocation equations of one cell, linearised and condensed to a relation between its ends.
//
// Of the Legendre coefficients of R = Y' - F, all below s - 1 vanish, and R_(s-1) = -Sigma R_s.
// So at each of the s + 1 Gauss points R = (P_s - P_(s-1) Sigma) c, with n more unknowns c.
// Eliminating c and the bubbles leaves n equations in the two end values. No propagator is formed,
// since a mode that grows fast would make it singular.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/approx/dense.hpp>
#include <layerbound/approx/kernels.hpp>
#include <layerbound/scalar/shared_tables.hpp>
#include <layerbound/system/problem/form.hpp>
#include <layerbound/system/scheme/balance.hpp>
#include <layerbound/system/scheme/elimination.hpp>
#include <layerbound/system/scheme/gauss.hpp>
#include <layerbound/system/scheme/right_side.hpp>
#include <layerbound/system/scheme/trajectory.hpp>
#include <layerbound/system/scheme/upwinding.hpp>
#include <memory>
#include <span>
#include <vector>

namespace layerbound::detail {

/// Why a linear system could not be set up.
enum class Defect { none, undefined, singular };

/// Row i (s + 1) + q is the equation of component i at point q, times h / 2. The columns are each
/// component's bubbles, c, the values at the left end and those at the right.
template <Scalar Real>
struct CellSystem {
    Real from = Real(0);
    Real to = Real(0);
    PooledMatrix<Real> magnitudes;  // the mean of |F_Y|
    PooledMatrix<Real> sigma;
    std::span<Real> sizes;
    std::span<Real> side;
    std::span<Real> terms;  // for each component, the largest term of the last residual
    Elimination<Real> equations;
    bool has_side = false;  // for the trajectory that it was just linearised on

    CellSystem(Pools<Real>& pools, std::size_t n, std::size_t s)
        : magnitudes(pools.numbers, n, n),
          sigma(pools.numbers, n, n),
          sizes(pools.numbers.take(n)),
          side(pools.numbers.take((s + 1) * n)),
          terms(pools.numbers.take(n)),
          equations(pools, (s + 1) * n, (s + 2) * n, s * n) {}
};

/// Fills cell systems. It holds the workspace for all of them.
template <Scalar Real>
class CellEquations {
public:
    CellEquations(const SystemForm<Real>& form, std::size_t degree)
        : form_(&form),
          n_(form.size),
          s_(degree),
          gauss_(shared_tables<GaussTables, Real>(degree)),
          right_side_(form),
          balance_(n_),
          upwinding_(n_),
          basis_(s_ + 1, padded<Real>(s_ + 1)),
          basis_slopes_(s_ + 1, basis_.columns()),
          offsets_(basis_.columns(), Real(0)),
          values_(n_, basis_.columns()),
          slopes_(n_ + 1, basis_.columns()),
          jacobians_(right_side_.entries().size(), basis_.columns()),
          couplings_(n_, basis_.columns()),
          mean_(n_, n_),
          magnitudes_(n_, n_),
          factors_(n_, s_ + 1),
          weights_((s_ + 1) * n_, Real(0)) {
        for (std::size_t column = 0; column < basis_.columns(); ++column) {
            const std::size_t q = std::min(column, s_);  // the padding repeats the last point
            basis_[0][column] = Real(1);
            basis_[1][column] = gauss_->from_left[q];
            basis_slopes_[1][column] = ratio<Real>(1, 2);
            for (std::size_t k = 2; k <= s_; ++k) {
                basis_[k][column] = gauss_->bubble[q][k - 2];
                basis_slopes_[k][column] = gauss_->bubble_slope[q][k - 2];
            }
        }
    }

    void ease(const Real& theta) { right_side_.ease(theta); }

    /// It sets the right side too.
    [[nodiscard]] Defect linearise(const Trajectory<Real>& y, std::size_t cell, bool keeps_sigma,
                                   CellSystem<Real>& system) {
        system.from = y.nodes[cell];
        system.to = y.nodes[cell + 1];
        const Real half = y.width(cell) / Real(2);
        right_side_.jacobian(sample(y, cell), values_, slopes_, jacobians_);
        system.has_side = set_side(half, system);
        if (!average()) {
            return Defect::undefined;
        }
        const Real fastest = balance_(magnitudes_, Real(Real(1) / half), sizes_);
        std::copy_n(magnitudes_[0], n_ * n_, system.magnitudes[0]);
        std::ranges::copy(sizes_, system.sizes.begin());
        if (!keeps_sigma) {
            upwinding_(mean_, sizes_, fastest, Real(half / whole<Real>(s_)), system.sigma);
        }
        assemble(half, system);
        for (std::size_t i = 0; i < n_; ++i) {
            const Real size =
                system.sizes[i] + half * dot(system.magnitudes[i], system.sizes.data(), n_);
            std::fill_n(&weights_[i * (s_ + 1)], s_ + 1, Real(Real(1) / size));
        }
        return system.equations.factor(weights_) ? Defect::none : Defect::singular;
    }

    /// Sets the right side to (h / 2) (F - Y'). False if that is not finite.
    [[nodiscard]] bool residual(const Trajectory<Real>& y, std::size_t cell,
                                CellSystem<Real>& system) {
        right_side_.slopes(sample(y, cell), values_, slopes_);
        return set_side(y.width(cell) / Real(2), system);
    }

private:
    bool set_side(const Real& half, CellSystem<Real>& system) {
        Real total(0);
        for (std::size_t i = 0; i < n_; ++i) {
            combine_rows(basis_slopes_, factors_[i], s_ + 1, slopes_[n_]);
            Real largest(0);
            for (std::size_t q = 0; q <= s_; ++q) {
                Real& side = system.side[i * (s_ + 1) + q];
                side = half * slopes_[i][q];
                largest = larger(largest, magnitude(side));
                side -= slopes_[n_][q];
                total += side;
            }
            system.terms[i] = largest;
        }
        return is_finite(total);
    }

    SamplePoints<Real> sample(const Trajectory<Real>& y, std::size_t cell) {
        for (std::size_t i = 0; i < n_; ++i) {
            const Pieces<Real>& pieces = y.components[i];
            factors_[i][0] = pieces.nodal[cell];
            factors_[i][1] = pieces.nodal[cell + 1] - pieces.nodal[cell];
            std::ranges::copy(pieces.bubbles_of(cell), factors_[i] + 2);
            combine_rows(basis_, factors_[i], s_ + 1, values_[i]);
        }
        const Real width = y.width(cell);
        for (std::size_t q = 0; q < offsets_.size(); ++q) {
            offsets_[q] = width * basis_[1][q];
        }
        return {form_->stretch_at(y.nodes[cell]), y.nodes[cell], offsets_};
    }

    /// The means of F_Y and of |F_Y|. False if they are not finite.
    bool average() {
        std::fill_n(mean_[0], n_ * n_, Real(0));
        std::fill_n(magnitudes_[0], n_ * n_, Real(0));
        Real total(0);
        for (std::size_t k = 0; k < right_side_.entries().size(); ++k) {
            const auto [i, j] = right_side_.entries()[k];
            Real mean(0);
            Real size(0);
            for (std::size_t q = 0; q <= s_; ++q) {
                const Real part = gauss_->weights[q] * jacobians_[k][q];
                mean += part;
                size += magnitude(part);
            }
            mean_[i][j] += mean;
            magnitudes_[i][j] += size;
            total += magnitudes_[i][j];
        }
        return is_finite(total);
    }

    void assemble(const Real& half, CellSystem<Real>& system) {
        PooledMatrix<Real>& matrix = system.equations.entries();
        const std::size_t c = (s_ - 1) * n_;
        for (std::size_t i = 0; i < n_; ++i) {
            std::fill(couplings_[0], couplings_[0] + n_ * couplings_.columns(), Real(0));
            for (std::size_t k = 0; k < right_side_.entries().size(); ++k) {
                if (const auto [row, j] = right_side_.entries()[k]; row == i) {
                    add_multiple(couplings_[j], jacobians_[k], Real(-half), couplings_.columns());
                }
            }
            // A block's last vector may reach into the next block, which is set later.
            for (std::size_t j = 0; j < n_; ++j) {
                set_bubbles(matrix, i, j);
            }
            for (std::size_t j = 0; j < n_; ++j) {
                const Real own(i == j ? 1 : 0);
                const Real half_own = own / Real(2);
                const Real sigma = system.sigma[i][j];
                for (std::size_t q = 0; q <= s_; ++q) {
                    Real* const row = matrix[i * (s_ + 1) + q] + c + j;
                    row[0] = sigma * gauss_->below_top[q] - own * gauss_->top[q];
                    row[n_] = couplings_[j][q] * gauss_->from_right[q] - half_own;
                    row[2 * n_] = couplings_[j][q] * gauss_->from_left[q] + half_own;
                }
            }
        }
    }

    /// The columns of component j's bubbles, in the equations of component i.
    void set_bubbles(PooledMatrix<Real>& matrix, std::size_t i, std::size_t j) const {
        using T = Lanes<Real>;
        const T zero(Real(0));
        const std::size_t first = j * (s_ - 1);
        const std::size_t room = padded<Real>(matrix.columns()) - first;
        // Copies, since a vector's store may change anything for all the compiler knows.
        const std::size_t count = s_ - 1;
        const std::size_t stride = padded<Real>(matrix.columns());
        const std::size_t table_stride = gauss_->bubble.columns();
        const Real* const couplings = couplings_[j];
        for (std::size_t k = 0; k < count; k += lane_count<T>) {
            const Real* const bubbles = gauss_->bubble[0] + k;
            const Real* const slopes = gauss_->bubble_slope[0] + k;
            Real* const top = matrix[i * (s_ + 1)] + first + k;
            for (std::size_t q = 0; q < count + 2; ++q) {
                T entries = i == j ? load_lanes<T>(slopes + q * table_stride) : zero;
                if (HasLanes<Real> || !(couplings[q] == Real(0))) {
                    entries +=
                        in_each_lane(couplings[q]) * load_lanes<T>(bubbles + q * table_stride);
                }
                if (k + lane_count<T> <= room) {
                    store_lanes(top + q * stride, entries);
                } else {
                    std::copy_n(split_lanes(entries).begin(), room - k, top + q * stride);
                }
            }
        }
    }

    const SystemForm<Real>* form_;
    std::size_t n_;
    std::size_t s_;
    std::shared_ptr<const GaussTables<Real>> gauss_;
    RightSide<Real> right_side_;
    Balancer<Real> balance_;
    Upwinding<Real> upwinding_;
    Matrix<Real> basis_;  // 1, (1 + t) / 2 and the bubbles, with a column for each point
    Matrix<Real> basis_slopes_;
    std::vector<Real> offsets_;
    Matrix<Real> values_;
    Matrix<Real> slopes_;  // F, and a row for one component's d/dt
    Matrix<Real> jacobians_;
    Matrix<Real> couplings_;  // -h / 2 times one row of F_Y
    Matrix<Real> mean_;
    Matrix<Real> magnitudes_;
    Matrix<Real> factors_;  // of the basis, for each component
    std::vector<Real> sizes_;
    std::vector<Real> weights_;
};

}  // namespace layerbound::detail
