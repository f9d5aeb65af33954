// Gaussian elimination of the first unknowns from a rectangular system, kept for many right sides.
// The rows that are left over relate the other unknowns.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <layerbound/approx/dense.hpp>
#include <layerbound/approx/kernels.hpp>
#include <layerbound/scalar/scalar.hpp>
#include <layerbound/system/scheme/pool.hpp>
#include <span>
#include <utility>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
class Elimination {
public:
    /// `count` unknowns are to be eliminated.
    Elimination(Pools<Real>& pools, std::size_t rows, std::size_t columns, std::size_t count)
        : entries_(pools.numbers, rows, columns), swaps_(pools.indices.take(count)) {}

    /// To be filled before `factor`. Afterwards the rows and columns from `count` on are what is
    /// left over.
    [[nodiscard]] PooledMatrix<Real>& entries() { return entries_; }
    [[nodiscard]] const PooledMatrix<Real>& entries() const { return entries_; }

    /// Rows compete for the pivot with these weights, which it reorders. False if one is missing.
    [[nodiscard]] bool factor(std::vector<Real>& weights) {
        const std::size_t rows = entries_.rows();
        const Real zero(0);
        for (std::size_t k = 0; k < swaps_.size(); ++k) {
            Real largest(0);
            for (std::size_t i = k; i < rows; ++i) {
                if (entries_[i][k] == zero) {
                    continue;
                }
                if (Real size = magnitude(entries_[i][k]) * weights[i]; size > largest) {
                    largest = std::move(size);
                    swaps_[k] = i;
                }
            }
            if (!(largest > zero && is_finite(largest))) {
                return false;
            }
            if (swaps_[k] != k) {
                std::swap_ranges(entries_[k], entries_[k] + entries_.columns(),
                                 entries_[swaps_[k]]);
                std::swap(weights[k], weights[swaps_[k]]);
            }
            clear_below(k);
        }
        return true;
    }

    /// Does to a right side what `factor` did to the rows.
    void forward(Real* side) const {
        for (std::size_t k = 0; k < swaps_.size(); ++k) {
            std::swap(side[k], side[swaps_[k]]);
        }
        for (std::size_t i = 1; i < entries_.rows(); ++i) {
            side[i] += dot_in_lanes(entries_[i], side, std::min(i, swaps_.size()));
        }
    }

    /// Finds the first `count` unknowns, from the others and a right side that has been forward.
    void back(const Real* side, Real* unknowns) const {
        for (std::size_t k = swaps_.size(); k-- > 0;) {
            const Real known =
                dot_in_lanes(entries_[k] + k + 1, unknowns + k + 1, entries_.columns() - k - 1);
            unknowns[k] = Real(side[k] - known) / entries_[k][k];
        }
    }

private:
    /// Leaves the negated multipliers. Equations such as u' = v fill most of a cell's rows with 0.
    void clear_below(std::size_t k) {
        const Real zero(0);
        const Real* const pivot_row = entries_[k];
        const Real inverse = Real(-1) / pivot_row[k];
        for (std::size_t i = k + 1; i < entries_.rows(); ++i) {
            Real* const row = entries_[i];
            if (row[k] == zero) {
                continue;
            }
            row[k] *= inverse;
            if constexpr (std::floating_point<Real>) {
                add_in_lanes(row + k + 1, pivot_row + k + 1, row[k], entries_.columns() - k - 1);
            } else {
                Real scratch(0);
                for (std::size_t j = k + 1; j < entries_.columns(); ++j) {
                    if (!(pivot_row[j] == zero)) {
                        add_product(row[j], row[k], pivot_row[j], scratch);
                    }
                }
            }
        }
    }

    PooledMatrix<Real> entries_;
    std::span<std::size_t> swaps_;
};

}  // namespace layerbound::detail
