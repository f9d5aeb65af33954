// The terms of one piece, estimated from its samples.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/scalar/range.hpp>
#include <layerbound/system/bound/layout.hpp>
#include <layerbound/system/bound/piece_samples.hpp>
#include <layerbound/system/bound/terms.hpp>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
class SampledPiece {
public:
    SampledPiece(const SystemForm<Real>& form, const Trajectory<Real>& y,
                 const PlacedSweeps<Real>& placed, const SweepLevel& level)
        : form_(form),
          y_(y),
          placed_(placed),
          n_(form.size),
          samples_(form, y.degree(), level),
          fine_(samples_.count),
          loss_(Real(1) / math::cos(math::pi<Real>() * whole<Real>(y.degree() + 2) /
                                    whole<Real>(2 * (fine_.size() - 1)))),
          system_(n_, 2 * n_),
          kappa_(samples_.length, Real(0)),
          source_(kappa_),
          series_(samples_.count, Real(0)),
          climb_(samples_.count + 1, Real(0)),
          mean_weights_(kappa_),
          noises_(n_, Real(0)),
          sizes_(noises_) {
        // Clenshaw and Curtis: the mean of T_k is 1 / (1 - k^2) for an even k.
        const std::size_t cells = samples_.count - 1;
        for (std::size_t k = 0; k < cells; k += 2) {
            series_[k] =
                Real(k == 0 ? 1 : 2) / whole<Real>(cells) / Real(Real(1) - whole<Real>(k * k));
        }
        samples_.grid.to_values(series_.data(), cells, mean_weights_.data());
        mean_weights_[0] /= Real(2);
        mean_weights_[cells] /= Real(2);
    }

    /// Appends the piece's terms. Says whether T seems invertible on it.
    bool add_to(PieceTerms<Real>& terms, const PieceHome& home, const Real& from, const Real& to) {
        samples_.take(y_, placed_, home, from, to);
        const std::size_t piece = terms.add(home);
        measure_noise(home.cell);
        for (std::size_t i = 0; i < n_; ++i) {
            eliminate(terms, piece, i);
            terms.rows(piece)[i] = row_step(terms, piece, i, to - from);
        }
        return invert(home, terms.matrix(piece, Part::inverse));
    }

private:
    using T = Lanes<Real>;

    /// T is of low degree, so fewer samples serve for its inverse.
    static constexpr std::size_t inverse_samples = 5;

    Real largest(const Real* values) const { return largest_size(values, samples_.length); }

    [[nodiscard]] Real peak(const std::vector<Real>& series) {
        return loss_ * fine_.largest_value(series.data(), series.size());
    }

    /// Rounding hides this much of each residual from the samples.
    void measure_noise(std::size_t cell) {
        for (std::size_t j = 0; j < n_; ++j) {
            sizes_[j] = largest(samples_.y[j]);
        }
        for (std::size_t j = 0; j < n_; ++j) {
            Real sum = Real(2) * y_.extent(j, cell) / y_.width(cell);
            for (std::size_t l = 0; l < n_; ++l) {
                sum += largest(samples_.jacobian[j * n_ + l]) * sizes_[l];
            }
            noises_[j] = form_.epsilon * sum;
        }
    }

    /// Makes row i of M and D from T' + T A, and leaves M_ii in `kappa_`.
    void eliminate(PieceTerms<Real>& terms, std::size_t piece, std::size_t i) {
        const auto [side, row] = block_row(placed_.sweeps, i);
        Matrix<Real>& defect = samples_.defect;
        for (std::size_t l = 0; l < n_; ++l) {
            Real& size = terms.matrix(piece, Part::rows)[i * n_ + l];
            size = largest(samples_.rows[i * n_ + l]);
            for (std::size_t j = 0; j < n_ && size > Real(0); ++j) {
                add_products<1>(defect[i * n_ + j], samples_.rows[i * n_ + l],
                                samples_.jacobian[l * n_ + j], samples_.length);
            }
        }
        for (std::size_t q = 0; q <= row; ++q) {
            const std::size_t l = i - row + q;
            const std::size_t pivot = placed_.sweeps[side].pivot(terms.home(piece).steps[side], q);
            std::copy_n(defect[i * n_ + pivot], samples_.length, kappa_.begin());
            if (q < row) {
                terms.matrix(piece, Part::coupling)[i * n_ + l] = largest(kappa_.data());
            }
            for (std::size_t j = 0; j < n_; ++j) {
                add_products<-1>(defect[i * n_ + j], kappa_.data(), samples_.rows[l * n_ + j],
                                 samples_.length);
            }
        }
        for (std::size_t j = 0; j < n_; ++j) {
            terms.matrix(piece, Part::defect)[i * n_ + j] = largest(defect[i * n_ + j]);
        }
    }

    /// Leaves the series of the integral in t in `climb_`.
    Real integrate_source() {
        samples_.grid.to_series(source_.data(), series_.data());
        return integrate_series(series_.data(), series_.size(), climb_.data());
    }

    RowStep<Real> row_step(const PieceTerms<Real>& terms, std::size_t piece, std::size_t i,
                           const Real& width) {
        const auto [side, row] = block_row(placed_.sweeps, i);
        const Real sign(side == from_left ? 1 : -1);
        std::ranges::fill(source_, Real(0));
        for (std::size_t j = 0; j < n_; ++j) {
            add_products<1>(source_.data(), samples_.rows[i * n_ + j], samples_.residual[j],
                            samples_.length);
        }
        const Real total = integrate_source();
        if (side == from_right) {
            climb_[0] -= total;
        }
        const auto [low, high] = range_in_lanes<T>(kappa_.data(), samples_.length);
        const Real half = width / Real(2);
        const PieceHome& home = terms.home(piece);
        const bool holds_term =
            home.apart.has(side == from_left) &&
            form_.ends[side].pins(placed_.sweeps[side].pivot(home.steps[side], row));
        RowStep<Real> step(
            {.width = width,
             .top = side == from_left ? high : Real(-low),
             .rate = larger(high, -low),
             .mean = sign * dot_in_lanes(mean_weights_.data(), kappa_.data(), samples_.length),
             .size = peak(series_),
             .climb = half * peak(climb_),
             .total = sign * half * total,
             .is_at_pole = holds_term});
        step.noise = step.reach * dot(terms.matrix(piece, Part::rows) + i * n_, noises_.data(), n_);
        step.within += step.noise;
        step.spread += step.noise;
        return step;
    }

    /// The commonest case, by the adjugate at all samples at once.
    bool invert_pair(Real* out) {
        const Matrix<Real>& rows = samples_.rows;
        std::vector<Real>& inverses = source_;
        for (std::size_t q = 0; q < samples_.length; q += lane_count<T>) {
            const auto entry = [&](std::size_t k) -> T { return load_lanes<T>(rows[k] + q); };
            const T inverse = T(Real(1)) / T(entry(0) * entry(3) - entry(1) * entry(2));
            store_lanes(&inverses[q], inverse);
        }
        for (std::size_t k = 0; k < 4; ++k) {
            std::ranges::fill(kappa_, Real(0));
            add_products<1>(kappa_.data(), rows[k == 0 || k == 3 ? 3 - k : k], inverses.data(),
                            samples_.length);
            out[k] = largest(kappa_.data());
        }
        const auto [low, high] = range_in_lanes<T>(inverses.data(), samples_.length);
        return low > Real(0) || high < Real(0);
    }

    /// Takes T^-1 at one sample into the maxima, and returns the sign of T's determinant. In the
    /// transpose a pivot is chosen by the sizes of the components, whatever those of the rows.
    int invert_at(std::size_t q, const Real* scales, Real* out) {
        for (std::size_t j = 0; j < n_; ++j) {
            for (std::size_t i = 0; i < n_; ++i) {
                system_[j][i] = scales[j] * samples_.rows[i * n_ + j][q];
                system_[j][n_ + i] = i == j ? scales[j] : Real(0);
            }
        }
        int sign = solve_in_place(system_);
        for (std::size_t i = 0; i < n_; ++i) {
            sign = system_[i][i] < Real(0) ? -sign : sign;
            for (std::size_t j = 0; j < n_; ++j) {
                out[j * n_ + i] = at_least(out[j * n_ + i], magnitude(system_[i][n_ + j]));
            }
        }
        return sign;
    }

    /// A change in the determinant's sign shows a singular T between two samples.
    bool invert(const PieceHome& home, Real* out) {
        if (HasLanes<Real> && n_ == 2) {
            return invert_pair(out) && all_finite(out);
        }
        const Real* const scales = scales_at(placed_.sweeps, home);
        const int sign = invert_at(0, scales, out);
        for (std::size_t k = 1; k < inverse_samples; ++k) {
            if (invert_at(k * (samples_.count - 1) / (inverse_samples - 1), scales, out) != sign) {
                return false;
            }
        }
        return all_finite(out);
    }

    bool all_finite(const Real* matrix) const {
        return std::all_of(matrix, matrix + n_ * n_, [](const Real& a) { return is_finite(a); });
    }

    const SystemForm<Real>& form_;
    const Trajectory<Real>& y_;
    const PlacedSweeps<Real>& placed_;
    std::size_t n_;
    PieceSamples<Real> samples_;
    LobattoGrid<Real> fine_;  // twice as many points
    Real loss_;  // a polynomial of the residual's degree peaks at most this far above them (Riesz)
    Matrix<Real> system_;  // the transpose of T, and then of its inverse beside it
    std::vector<Real> kappa_;
    std::vector<Real> source_;
    std::vector<Real> series_;
    std::vector<Real> climb_;
    std::vector<Real> mean_weights_;
    std::vector<Real> noises_;
    std::vector<Real> sizes_;
};

}  // namespace layerbound::detail
