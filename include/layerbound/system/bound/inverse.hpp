// Inverts T at a point, by Gauss and Jordan's elimination with pivots chosen along the rows. The
// choice then needs no scaling of the rows, only the sizes of the components.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/approx/dense.hpp>
#include <layerbound/system/bound/layout.hpp>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
class RowInverter {
public:
    explicit RowInverter(std::size_t size) : n_(size), work_(size, 2 * size), pivots_(size) {}

    /// The caller sets T's entries before each call.
    Real& entry(std::size_t row, std::size_t column) { return work_[row][column]; }

    /// Chooses the pivots as it goes. `scale(j)` is the size of a component.
    template <class Scale>
    void choose_and_invert(const Scale& scale) {
        is_used_.assign(n_, false);
        eliminate([&](std::size_t row) {
            std::size_t best = n_;
            Real largest(-1);
            for (std::size_t j = 0; j < n_; ++j) {
                if (const Real weight = magnitude(work_[row][j]) * scale(j);
                    !is_used_[j] && (best == n_ || weight > largest)) {
                    best = j;
                    largest = weight;
                }
            }
            is_used_[best] = true;
            return best;
        });
    }

    /// With the last pivots, so that a change of `is_negative` shows a singular T between.
    void invert() {
        eliminate([this](std::size_t row) { return pivots_[row]; });
    }

    /// Whether the product of the pivots is.
    [[nodiscard]] bool is_negative() const { return is_negative_; }

    /// The entry of T^-1 in the row of the k-th pivot.
    [[nodiscard]] const Real& inverse(std::size_t k, std::size_t column) const {
        return work_[k][n_ + column];
    }
    [[nodiscard]] std::size_t pivot(std::size_t k) const { return pivots_[k]; }

private:
    template <class Choose>
    void eliminate(const Choose& choose) {
        for (std::size_t i = 0; i < n_; ++i) {
            std::fill_n(work_[i] + n_, n_, Real(0));
            work_[i][n_ + i] = Real(1);
        }
        is_negative_ = false;
        for (std::size_t k = 0; k < n_; ++k) {
            const std::size_t pivot = pivots_[k] = choose(k);
            const Real factor = Real(1) / work_[k][pivot];
            is_negative_ = is_negative_ != (factor < Real(0));
            for (std::size_t j = 0; j < 2 * n_; ++j) {
                work_[k][j] *= factor;
            }
            for (std::size_t i = 0; i < n_; ++i) {
                if (i != k) {
                    add_multiple(work_[i], work_[k], Real(-work_[i][pivot]), 2 * n_);
                    work_[i][pivot] = Real(0);
                }
            }
        }
    }

    std::size_t n_;
    Matrix<Real> work_;
    std::vector<std::size_t> pivots_;
    std::vector<bool> is_used_;
    bool is_negative_ = false;
};

}  // namespace layerbound::detail
