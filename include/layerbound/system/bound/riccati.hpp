// One Radau step for one row z of T:  z' = kappa z - z A, with kappa = (z A)[pivot].
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/approx/chebyshev.hpp>
#include <layerbound/approx/dense.hpp>
#include <layerbound/approx/radau_points.hpp>
#include <layerbound/scalar/scalar.hpp>
#include <layerbound/system/bound/rungs.hpp>
#include <vector>

namespace layerbound::detail {

/// A step runs from t = -1 to 1. Its samples are the Radau points, and then as many probes: the
/// start, and the middles between the points. A polynomial is given by its rises from the start.
template <Scalar Real>
struct RiccatiGrid {
    std::size_t degree;
    std::vector<Real> samples;
    Matrix<Real> values;  // at each sample, from the rises at the Radau points
    Matrix<Real> slopes;
    Matrix<Real> series;

    RiccatiGrid(std::size_t order, const Real& epsilon)
        : degree(order),
          samples(right_radau_points(order, epsilon)),
          values(2 * order, order),
          slopes(2 * order, order),
          series(order + 1, order) {
        std::vector<Real> points{Real(-1)};
        points.insert(points.end(), samples.begin(), samples.end());
        samples.emplace_back(-1);
        for (std::size_t q = 1; q < degree; ++q) {
            samples.push_back(Real(points[q] + points[q + 1]) / Real(2));
        }
        const Matrix<Real> fit = interpolation_matrix(points);
        const Matrix<Real> basis = chebyshev_values(samples, degree + 1);
        std::vector<Real> cardinal(degree + 1, Real(0));
        std::vector<Real> slope = cardinal;
        for (std::size_t l = 0; l < degree; ++l) {
            for (std::size_t k = 0; k <= degree; ++k) {
                series[k][l] = cardinal[k] = fit[k][l + 1];
            }
            differentiate_series(cardinal.data(), degree + 1, slope.data());
            for (std::size_t q = 0; q < samples.size(); ++q) {
                values[q][l] =
                    q <= degree ? Real(q == l ? 1 : 0) : dot(basis[q], cardinal.data(), degree + 1);
                slopes[q][l] = dot(basis[q], slope.data(), degree + 1);
            }
        }
    }
};

template <Scalar Real>
class RiccatiStep {
public:
    struct Quality {
        Real error;     // the defect over what is allowed. It may be NaN
        Real steepest;  // the largest h kappa, in the direction of the step
        Real mean;
    };

    RiccatiStep(const Rung& rung, std::size_t size, const Real& epsilon)
        : grid_(rung.degree, epsilon),
          level_(rung.level<Real>()),
          noise_(Real(8) * epsilon / level_),
          size_(size),
          magnitudes_(2 * rung.degree, size * size),
          rises_(size, rung.degree),
          row_(size, Real(0)),
          image_(row_) {
        for (std::size_t count = 0; count < size; ++count) {
            systems_.emplace_back();
        }
    }

    [[nodiscard]] const RiccatiGrid<Real>& grid() const { return grid_; }

    /// `jacobians` has h A / 2 at each sample, with the sign of the step. The row's part is taken
    /// out of them, for the next row. Only the entries in `free` change, and `least[j]` is a defect
    /// in t that is too small to matter.
    Quality take(Matrix<Real>& jacobians, const Real* start, std::size_t pivot,
                 const std::vector<std::size_t>& free, const std::vector<Real>& least) {
        const std::size_t k = grid_.degree;
        std::fill_n(rises_[0], size_ * k, Real(0));
        if (free.size() + 1 == size_) {
            std::transform(jacobians[0], jacobians[0] + 2 * k * size_ * size_, magnitudes_[0],
                           [](const Real& entry) { return magnitude(entry); });
        }
        for (int step = 0; step < most_newton_steps && !free.empty(); ++step) {
            if (!improve(jacobians, start, pivot, free)) {
                break;
            }
        }
        Quality quality{Real(0), Real(0), Real(0)};
        for (std::size_t q = 0; q < 2 * k; ++q) {
            Real* const a = jacobians[q];
            evaluate(q, a, start, pivot, free);
            const Real kappa = image_[pivot];
            quality.steepest = larger(quality.steepest, Real(2) * kappa);
            quality.mean += kappa / whole<Real>(k);
            for (const std::size_t j : free) {
                const Real error = magnitude(defect(q, j, kappa)) /
                                   Real(level_ * Real(terms_of(q, j, pivot, free) + least[j]));
                quality.error = error > quality.error || is_nan(error) ? error : quality.error;
            }
            for (const std::size_t i : free) {
                for (const std::size_t j : free) {
                    const Real part = a[i * size_ + pivot] * row_[j];
                    a[i * size_ + j] -= part;
                    magnitudes_[q][i * size_ + j] += magnitude(part);
                }
            }
        }
        return quality;
    }

    /// Of the last row that was taken, in the step's own t.
    void series(std::size_t column, const Real& start, Real* out) const {
        for (std::size_t k = 0; k <= grid_.degree; ++k) {
            out[k] = dot(grid_.series[k], rises_[column], grid_.degree);
        }
        out[0] += start;
    }

private:
    /// A step that needs more is too long anyway.
    static constexpr int most_newton_steps = 8;
    /// What Newton's method leaves must be too small to keep the next step from growing.
    static constexpr int newton_margin = 300;

    /// Sets z and z A at a sample.
    void evaluate(std::size_t q, const Real* a, const Real* start, std::size_t pivot,
                  const std::vector<std::size_t>& free) {
        std::copy_n(a + pivot * size_, size_, image_.begin());
        for (const std::size_t i : free) {
            row_[i] = start[i] + (q < grid_.degree ? rises_[i][q]
                                                   : dot(grid_.values[q], rises_[i], grid_.degree));
            add_multiple(image_.data(), a + i * size_, row_[i], size_);
        }
    }

    [[nodiscard]] Real defect(std::size_t q, std::size_t j, const Real& kappa) const {
        return dot(grid_.slopes[q], rises_[j], grid_.degree) + image_[j] - kappa * row_[j];
    }

    /// The sum of the sizes of the defect's terms, at the last sample that was evaluated.
    /// kappa counts with its own size, and with the rounding of its terms.
    [[nodiscard]] Real terms_of(std::size_t q, std::size_t j, std::size_t pivot,
                                const std::vector<std::size_t>& free) const {
        const Real* const a = magnitudes_[q];
        Real terms = a[pivot * size_ + j];
        Real kappa = a[pivot * size_ + pivot];
        for (const std::size_t i : free) {
            terms += magnitude(row_[i]) * a[i * size_ + j];
            kappa += magnitude(row_[i]) * a[i * size_ + pivot];
        }
        return terms + Real(magnitude(image_[pivot]) + noise_ * kappa) * magnitude(row_[j]);
    }

    /// Takes one of Newton's steps, unless the defects at the Radau points are negligible. An
    /// entry that is too small to matter is solved for too, since it may be on its way up.
    bool improve(const Matrix<Real>& jacobians, const Real* start, std::size_t pivot,
                 const std::vector<std::size_t>& free) {
        const std::size_t k = grid_.degree;
        const std::size_t f = free.size();
        Matrix<Real>& system = systems_[f];
        if (system.rows() == 0) {
            system = Matrix<Real>(k * f, k * f + 1);
        }
        bool is_needed = false;
        std::fill_n(system[0], system.rows() * system.columns(), Real(0));
        for (std::size_t q = 0; q < k; ++q) {
            const Real* const a = jacobians[q];
            evaluate(q, a, start, pivot, free);
            for (std::size_t c = 0; c < f; ++c) {
                Real* const equation = system[q * f + c];
                for (std::size_t l = 0; l < k; ++l) {
                    equation[l * f + c] = grid_.slopes[q][l];
                }
                for (std::size_t b = 0; b < f; ++b) {
                    const Real* const from = a + free[b] * size_;
                    equation[q * f + b] += from[free[c]] - from[pivot] * row_[free[c]];
                }
                equation[q * f + c] -= image_[pivot];
                equation[k * f] = defect(q, free[c], image_[pivot]);
                is_needed = is_needed || Real(magnitude(equation[k * f]) * Real(newton_margin)) >
                                             Real(level_ * terms_of(q, free[c], pivot, free));
            }
        }
        if (is_needed) {
            solve_in_place(system);
            for (std::size_t row = 0; row < k * f; ++row) {
                rises_[free[row % f]][row / f] -= system[row][k * f];
            }
        }
        return is_needed;
    }

    RiccatiGrid<Real> grid_;
    Real level_;
    Real noise_;  // rounding, as a part of the level
    std::size_t size_;
    Matrix<Real> magnitudes_;  // of the terms in each entry of A, as the rows are taken out
    Matrix<Real> rises_;       // of each entry, at the Radau points
    std::vector<Real> row_;
    std::vector<Real> image_;
    std::vector<Matrix<Real>> systems_;  // one for each number of free entries
};

}  // namespace layerbound::detail
