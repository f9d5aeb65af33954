// One step of a sweep: for each row in turn, a pivot and then a Riccati step.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/system/bound/riccati.hpp>
#include <layerbound/system/bound/sweep.hpp>
#include <layerbound/system/scheme/balance.hpp>
#include <numeric>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
class BlockStep {
public:
    using Quality = typename RiccatiStep<Real>::Quality;

    BlockStep(const SweepLevel& level, std::size_t size, const Real& epsilon)
        : size_(size),
          riccati_(level, size, epsilon),
          jacobians_(size * size, riccati_.grid().samples.size()),
          balancer_(size),
          magnitudes_(size, size),
          starts_(size, size),
          turn_(size, size),
          series_(size * size, padded<Real>(level.degree + 1)),
          pivots_(size),
          least_(size, Real(0)),
          gains_(least_) {}

    [[nodiscard]] const std::vector<Real>& samples() const { return riccati_.grid().samples; }

    /// The caller sets h A / 2 before a step, with the step's sign: a row for each entry, and a
    /// column for each sample.
    Matrix<Real>& jacobians() { return jacobians_; }

    /// About the largest eigenvalue of the last step's h A / 2.
    [[nodiscard]] const Real& fastest() const { return fastest_; }

    /// The logarithm of the factor by which the last step and its J carry a row's error.
    [[nodiscard]] Real gain(std::size_t row) const {
        const Real factor = magnitude(turn_[row][row]);
        return factor == Real(1) ? gains_[row] : Real(gains_[row] + math::log(factor));
    }

    /// Starts from the rows of `arriving`. `slowest` is the step's half width over the interval's
    /// length. Returns the error over what is allowed, which may be NaN.
    Real take(const Matrix<Real>& arriving, const Sweep<Real>& sweep, const Real& slowest) {
        begin(arriving);
        Real worst(0);
        for (std::size_t r = 0; r < sweep.rows && worst <= Real(1); ++r) {
            measure(slowest, r == 0);
            choose_pivot(r, sweep.steps > 0 ? sweep.pivot(sweep.steps - 1, r) : size_);
            const Real negligible = larger(slowest, Real(1) / Real(negligible_steps));
            for (const std::size_t j : free_) {
                least_[j] = negligible * sizes_[pivots_[r]] / sizes_[j];
            }
            const Quality quality =
                riccati_.take(jacobians_, starts_[r], pivots_[r], free_, least_);
            for (std::size_t j = 0; j < size_; ++j) {
                riccati_.series(j, starts_[r][j], series_[r * size_ + j]);
            }
            // As an error of the degree's order, so that one rule sets the next step.
            const Real rise =
                integer_power(Real(quality.steepest / Real(most_rise)), riccati_.grid().degree);
            worst = quality.error <= worst ? larger(worst, rise) : larger(quality.error, rise);
            gains_[r] = quality.mean;
        }
        return worst;
    }

    /// Constant rows for the piece at a pole, which are 0 in the columns of its components. The
    /// pole's own end starts with those components' conditions, which stay as they are.
    void keep_constant(const Matrix<Real>& arriving, const std::vector<std::size_t>& columns,
                       bool is_own, const Real& slowest) {
        begin(arriving);
        measure(slowest, true);
        for (std::size_t r = 0; r < arriving.rows(); ++r) {
            for (const std::size_t column : columns) {
                starts_[r][column] = is_own ? starts_[r][column] : Real(0);
            }
            choose_pivot(r, size_);
            for (std::size_t j = 0; j < size_; ++j) {
                std::fill_n(series_[r * size_ + j], series_.columns(), Real(0));
                series_[r * size_ + j][0] = starts_[r][j];
            }
        }
    }

    /// Appends the last step, and sets the rows with which it ends.
    void append_to(Sweep<Real>& sweep, bool runs_left, Matrix<Real>& leaving) const {
        for (std::size_t r = 0; r < sweep.rows; ++r) {
            sweep.pivots.push_back(pivots_[r]);
            sweep.turns.insert(sweep.turns.end(), turn_[r], turn_[r] + sweep.rows);
            for (std::size_t j = 0; j < size_; ++j) {
                for (std::size_t k = 0; k < sweep.terms; ++k) {
                    const Real& term = series_[r * size_ + j][k];
                    sweep.coefficients.push_back(runs_left && k % 2 == 1 ? Real(-term) : term);
                }
                leaving[r][j] = sweep.at_end(sweep.steps, r, j, runs_left);
            }
        }
        sweep.scales.insert(sweep.scales.end(), first_sizes_.begin(), first_sizes_.end());
        ++sweep.steps;
    }

private:
    /// A row grows by at most e^3 in a step, since the bound takes its largest rate for all of it.
    static constexpr int most_rise = 3;
    /// Any step may err by this part of the level in all. So steps can cross a jump in A.
    static constexpr int negligible_steps = 2048;
    /// Changing the pivot costs a little of the bound each time.
    static constexpr int preference = 3;

    void begin(const Matrix<Real>& arriving) {
        free_.resize(size_);
        std::iota(free_.begin(), free_.end(), 0);
        for (std::size_t r = 0; r < arriving.rows(); ++r) {
            std::copy_n(arriving[r], size_, starts_[r]);
            std::fill_n(turn_[r], size_, Real(0));
            turn_[r][r] = Real(1);
        }
    }

    /// The sizes of the components that are no pivots yet.
    void measure(const Real& slowest, bool is_first) {
        const std::size_t count = riccati_.grid().degree;
        std::fill_n(magnitudes_[0], size_ * size_, Real(0));
        for (const std::size_t i : free_) {
            for (const std::size_t j : free_) {
                Real sum(0);
                for (std::size_t q = 0; q < count; ++q) {
                    sum += magnitude(jacobians_[i * size_ + j][q]);
                }
                magnitudes_[i][j] = sum / whole<Real>(count);
            }
        }
        const Real rate = balancer_(magnitudes_, slowest, sizes_);
        if (is_first) {
            fastest_ = rate;
            first_sizes_ = sizes_;
        }
    }

    /// Takes the earlier rows out of row r, and scales its largest entry to 1.
    void choose_pivot(std::size_t r, std::size_t old) {
        Real* const row = starts_[r];
        for (std::size_t q = 0; q < r; ++q) {
            const Real factor = -row[pivots_[q]];
            add_multiple(row, starts_[q], factor, size_);
            add_multiple(turn_[r], turn_[q], factor, size_);
            row[pivots_[q]] = Real(0);
        }
        const auto weight = [&](std::size_t j) {
            return Real(magnitude(row[j]) * sizes_[j] * Real(j == old ? preference : 1));
        };
        const auto best = std::ranges::max_element(
            free_, [&](std::size_t i, std::size_t j) { return weight(i) < weight(j); });
        pivots_[r] = *best;
        free_.erase(best);
        const Real entry = row[pivots_[r]];
        if (!(magnitude(entry) > Real(0))) {
            throw Blocked{NoBoundCause::singular, "the conditions at one end are not independent"};
        }
        for (std::size_t j = 0; j < size_; ++j) {
            row[j] /= entry;
            turn_[r][j] /= entry;
        }
    }

    std::size_t size_;
    RiccatiStep<Real> riccati_;
    Matrix<Real> jacobians_;
    Balancer<Real> balancer_;
    Matrix<Real> magnitudes_;
    Matrix<Real> starts_;
    Matrix<Real> turn_;
    Matrix<Real> series_;
    std::vector<std::size_t> pivots_;
    std::vector<std::size_t> free_;
    std::vector<Real> least_;
    std::vector<Real> gains_;
    std::vector<Real> sizes_;
    std::vector<Real> first_sizes_;
    Real fastest_{0};
};

}  // namespace layerbound::detail
