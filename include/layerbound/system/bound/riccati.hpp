// One Radau step for one row z of T:  z' = kappa z - z A, with kappa = (z A)[pivot].
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/approx/chebyshev.hpp>
#include <layerbound/approx/dense.hpp>
#include <layerbound/approx/kernels.hpp>
#include <layerbound/approx/radau_points.hpp>
#include <layerbound/scalar/scalar.hpp>
#include <layerbound/scalar/shared_tables.hpp>
#include <layerbound/system/bound/sweep_levels.hpp>
#include <memory>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// A step runs from t = -1 to 1. Its samples are the Radau points, and then as many probes: the
/// start, and the middles between the points. Each half repeats its last sample to fill a vector.
/// A polynomial is given by its rises from the start, and a table has a row for each of those.
template <Scalar Real>
struct RiccatiGrid {
    std::size_t degree;
    std::size_t half;  // the first probe's place
    std::vector<Real> samples;
    Matrix<Real> values;  // at each sample
    Matrix<Real> slopes;
    Matrix<Real> series;

    explicit RiccatiGrid(std::size_t order)
        : degree(order),
          half(padded<Real>(order)),
          samples(right_radau_points(order, machine_epsilon<Real>())),
          values(order, 2 * half),
          slopes(values),
          series(order, padded<Real>(order + 1)) {
        std::vector<Real> points{Real(-1)};
        points.insert(points.end(), samples.begin(), samples.end());
        samples.resize(half, Real(1));
        samples.emplace_back(-1);
        for (std::size_t q = 1; q < half; ++q) {
            const std::size_t k = std::min(q, degree - 1);
            samples.push_back(Real(points[k] + points[k + 1]) / Real(2));
        }
        const Matrix<Real> fit = interpolation_matrix(points);
        const Matrix<Real> basis = chebyshev_values(samples, degree + 1);
        std::vector<Real> slope(degree + 1, Real(0));
        for (std::size_t l = 0; l < degree; ++l) {
            for (std::size_t k = 0; k <= degree; ++k) {
                series[l][k] = fit[k][l + 1];
            }
            differentiate_series(series[l], degree + 1, slope.data());
            for (std::size_t q = 0; q < samples.size(); ++q) {
                values[l][q] = q <= half ? Real(q < half && std::min(q, degree - 1) == l ? 1 : 0)
                                         : dot(basis[q], series[l], degree + 1);
                slopes[l][q] = dot(basis[q], slope.data(), degree + 1);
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

    RiccatiStep(const SweepLevel& level, std::size_t size, const Real& epsilon)
        : grid_(shared_tables<RiccatiGrid, Real>(level.degree)),
          level_(level.defect<Real>()),
          noise_(Real(8) * epsilon / level_),
          size_(size),
          magnitudes_(size * size, grid_->samples.size()),
          rises_(size, level.degree),
          row_(size, grid_->samples.size()),
          defects_(row_),
          terms_(row_),
          kappa_(grid_->samples),
          systems_(size) {}

    [[nodiscard]] const RiccatiGrid<Real>& grid() const { return *grid_; }

    /// `jacobians` has h A / 2 at the samples, with the sign of the step. The row's part is taken
    /// out of them, for the next row. Only the entries in `free` change, and `least[j]` is a defect
    /// in t that is too small to matter.
    Quality take(Matrix<Real>& jacobians, const Real* start, std::size_t pivot,
                 const std::vector<std::size_t>& free, const std::vector<Real>& least) {
        const Row row{jacobians, start, pivot, free};
        std::fill_n(rises_[0], size_ * grid_->degree, Real(0));
        if (free.size() + 1 == size_) {
            std::transform(jacobians[0], jacobians[0] + size_ * size_ * jacobians.columns(),
                           magnitudes_[0], [](const Real& entry) { return magnitude(entry); });
        }
        for (int step = 0; evaluate(row, 0) && step < most_newton_steps; ++step) {
            improve(row);
        }
        evaluate(row, grid_->half);
        Quality quality = judge(free, least);
        take_out(jacobians, pivot, free);
        return quality;
    }

    /// Of the last row that was taken, in the step's own t. `out` is padded.
    void series(std::size_t column, const Real& start, Real* out) const {
        combine_rows(grid_->series, rises_[column], grid_->degree, out);
        out[0] += start;
    }

private:
    using T = Lanes<Real>;

    struct Row {
        const Matrix<Real>& jacobians;
        const Real* start;
        std::size_t pivot;
        const std::vector<std::size_t>& free;
    };

    /// A step that needs more is too long anyway.
    static constexpr int most_newton_steps = 8;
    /// What Newton's method leaves must be too small to keep the next step from growing.
    static constexpr int newton_margin = 300;

    /// Entry j of z A, and the sum of its terms' sizes, at the samples from q on.
    [[nodiscard]] std::pair<T, T> image(const Row& row, std::size_t j, std::size_t q) const {
        std::pair<T, T> sums{load_lanes<T>(row.jacobians[row.pivot * size_ + j] + q),
                             load_lanes<T>(magnitudes_[row.pivot * size_ + j] + q)};
        for (const std::size_t i : row.free) {
            const T& z = load_lanes<T>(row_[i] + q);
            sums.first += z * load_lanes<T>(row.jacobians[i * size_ + j] + q);
            sums.second += T(magnitude(z)) * load_lanes<T>(magnitudes_[i * size_ + j] + q);
        }
        return sums;
    }

    /// Sets z, kappa, the defects and the sizes of their terms, on the half of the samples that
    /// starts at `first`. Says whether a defect calls for one of Newton's steps. An entry that is
    /// too small to matter is solved for too, since it may be on its way up.
    bool evaluate(const Row& row, std::size_t first) {
        T excess(Real(0));
        for (std::size_t q = first; q < first + grid_->half; q += lane_count<T>) {
            for (const std::size_t i : row.free) {
                store_lanes(row_[i] + q, T(in_each_lane(row.start[i]) + rise_at(i, q)));
            }
            const auto [kappa, kappa_terms] = image(row, row.pivot, q);
            store_lanes(&kappa_[q], kappa);
            // kappa counts with its own size, and with the rounding of its terms.
            const T rate = T(magnitude(kappa)) + in_each_lane(noise_) * kappa_terms;
            for (const std::size_t j : row.free) {
                const auto [value, sizes] = image(row, j, q);
                const T& z = load_lanes<T>(row_[j] + q);
                const T defect =
                    combined(grid_->slopes, rises_[j], grid_->degree, q) + value - kappa * z;
                const T terms = sizes + rate * T(magnitude(z));
                store_lanes(defects_[j] + q, defect);
                store_lanes(terms_[j] + q, terms);
                excess = larger(excess, T(T(magnitude(defect)) * T(Real(newton_margin)) -
                                          in_each_lane(level_) * terms));
            }
        }
        return largest_lane(excess) > Real(0);
    }

    [[nodiscard]] T rise_at(std::size_t i, std::size_t q) const {
        return HasLanes<Real> || q >= grid_->half
                   ? combined(grid_->values, rises_[i], grid_->degree, q)
                   : T(rises_[i][q]);
    }

    /// One of Newton's steps, on the defects at the Radau points.
    void improve(const Row& row) {
        const std::size_t k = grid_->degree;
        const std::size_t f = row.free.size();
        Matrix<Real>& system = systems_[f];
        if (system.rows() == 0) {
            system = Matrix<Real>(k * f, k * f + 1);
        }
        if (f > 1) {
            std::fill_n(system[0], system.rows() * system.columns(), Real(0));
        }
        for (std::size_t q = 0; q < k; ++q) {
            for (std::size_t c = 0; c < f; ++c) {
                const std::size_t j = row.free[c];
                Real* const equation = system[q * f + c];
                for (std::size_t l = 0; l < k; ++l) {
                    equation[l * f + c] = grid_->slopes[l][q];
                }
                for (std::size_t b = 0; b < f; ++b) {
                    const std::size_t from = row.free[b] * size_;
                    equation[q * f + b] += row.jacobians[from + j][q] -
                                           row.jacobians[from + row.pivot][q] * row_[j][q];
                }
                equation[q * f + c] -= kappa_[q];
                equation[k * f] = defects_[j][q];
            }
        }
        constexpr std::size_t commonest = sweep_levels[0].degree;
        if (HasLanes<Real> && k * f == commonest) {
            FixedRows<Real, commonest, commonest + 1> fixed{system[0]};
            solve_in_place(fixed);
        } else {
            solve_in_place(system);
        }
        for (std::size_t q = 0; q < k; ++q) {
            for (std::size_t c = 0; c < f; ++c) {
                rises_[row.free[c]][q] -= system[q * f + c][k * f];
            }
        }
    }

    [[nodiscard]] Quality judge(const std::vector<std::size_t>& free,
                                const std::vector<Real>& least) const {
        LargestOfLanes<Real> worst;
        T steepest(Real(0));
        for (std::size_t q = 0; q < kappa_.size(); q += lane_count<T>) {
            steepest = larger(steepest, load_lanes<T>(&kappa_[q]));
            for (const std::size_t j : free) {
                const T error = T(magnitude(load_lanes<T>(defects_[j] + q))) /
                                T(load_lanes<T>(terms_[j] + q) + in_each_lane(least[j]));
                worst.include(error);
            }
        }
        Real sum(0);
        for (std::size_t q = 0; q < grid_->degree; ++q) {
            sum += kappa_[q] + kappa_[grid_->half + q];
        }
        return {Real(worst.value() / level_), Real(Real(2) * largest_lane(steepest)),
                Real(sum / whole<Real>(grid_->degree))};
    }

    void take_out(Matrix<Real>& jacobians, std::size_t pivot,
                  const std::vector<std::size_t>& free) {
        for (const std::size_t i : free) {
            for (const std::size_t j : free) {
                for (std::size_t q = 0; q < kappa_.size(); q += lane_count<T>) {
                    Real* const entry = jacobians[i * size_ + j] + q;
                    Real* const size = magnitudes_[i * size_ + j] + q;
                    const T part = load_lanes<T>(jacobians[i * size_ + pivot] + q) *
                                   load_lanes<T>(row_[j] + q);
                    store_lanes(entry, T(load_lanes<T>(entry) - part));
                    store_lanes(size, T(load_lanes<T>(size) + T(magnitude(part))));
                }
            }
        }
    }

    std::shared_ptr<const RiccatiGrid<Real>> grid_;
    Real level_;
    Real noise_;  // rounding, as a part of the level
    std::size_t size_;
    Matrix<Real> magnitudes_;  // of the terms in each entry of A, as the rows are taken out
    Matrix<Real> rises_;       // of each entry, at the Radau points
    Matrix<Real> row_;         // these three have a row for each entry of z
    Matrix<Real> defects_;
    Matrix<Real> terms_;
    std::vector<Real> kappa_;
    std::vector<Matrix<Real>> systems_;  // one for each number of free entries
};

}  // namespace layerbound::detail
