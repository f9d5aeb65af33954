// The almost block diagonal system for the values at the nodes, in linear time and memory. The k
// rows that have come from the left and the n of the next cell compete for the pivots of a node,
// and k go on. Pivoting within a cell's rows alone would be shooting, which growing modes ruin.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/approx/dense.hpp>
#include <layerbound/system/scheme/cell_equations.hpp>
#include <layerbound/system/scheme/elimination.hpp>
#include <layerbound/system/scheme/end_equations.hpp>
#include <span>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
class Staircase {
public:
    using Cells = std::span<const CellSystem<Real>>;

    Staircase(std::size_t size, std::size_t left_count)
        : n_(size), k_(left_count), last_(pools_, n_, n_, n_), weights_(n_ + k_, Real(0)) {}

    /// False if the system is singular.
    [[nodiscard]] bool factor(const EndEquations<Real>& left, Cells cells,
                              const EndEquations<Real>& right) {
        steps_.reserve(cells.size());
        while (steps_.size() < cells.size()) {
            steps_.emplace_back(pools_, k_ + n_, 2 * n_, n_);
        }
        for (std::size_t i = 0; i <= cells.size(); ++i) {
            const bool is_last = i == cells.size();
            Elimination<Real>& step = is_last ? last_ : steps_[i];
            PooledMatrix<Real>& block = step.entries();
            for (std::size_t r = 0; r < k_; ++r) {
                std::copy_n(i == 0 ? left.gradients[r] : steps_[i - 1].entries()[n_ + r] + n_, n_,
                            block[r]);
                std::fill(block[r] + n_, block[r] + block.columns(), Real(0));
            }
            for (std::size_t r = 0; k_ + r < block.rows(); ++r) {
                std::copy_n(is_last ? right.gradients[r] : relation(cells[i], r), block.columns(),
                            block[k_ + r]);
            }
            weigh(block, cells[is_last ? i - 1 : i].sizes);
            if (!step.factor(weights_)) {
                return false;
            }
        }
        return true;
    }

    /// The n values of each node in turn. The cells' right sides must have been forward.
    const std::vector<Real>& solve(const EndEquations<Real>& left, Cells cells,
                                   const EndEquations<Real>& right) {
        // A step's last k entries are the next one's first, so all share one array.
        side_.reserve((cells.size() + 1) * n_);
        side_.assign(left.side.begin(), left.side.end());
        for (const CellSystem<Real>& cell : cells) {
            side_.insert(side_.end(), cell.side.end() - static_cast<std::ptrdiff_t>(n_),
                         cell.side.end());
        }
        side_.insert(side_.end(), right.side.begin(), right.side.end());
        values_.resize(side_.size(), Real(0));
        for (std::size_t i = 0; i <= cells.size(); ++i) {
            (i == cells.size() ? last_ : steps_[i]).forward(&side_[i * n_]);
        }
        for (std::size_t i = cells.size() + 1; i-- > 0;) {
            (i == cells.size() ? last_ : steps_[i]).back(&side_[i * n_], &values_[i * n_]);
        }
        return values_;
    }

private:
    [[nodiscard]] const Real* relation(const CellSystem<Real>& cell, std::size_t r) const {
        const PooledMatrix<Real>& matrix = cell.equations.entries();
        return matrix[matrix.rows() - n_ + r] + (matrix.columns() - 2 * n_);
    }

    /// Gives each row the size 1 when the components have these sizes.
    void weigh(const PooledMatrix<Real>& block, std::span<const Real> sizes) {
        for (std::size_t r = 0; r < block.rows(); ++r) {
            Real sum(0);
            for (std::size_t j = 0; j < block.columns(); ++j) {
                sum += magnitude(block[r][j]) * sizes[j < n_ ? j : j - n_];
            }
            weights_[r] = sum > Real(0) ? Real(Real(1) / sum) : Real(0);
        }
    }

    std::size_t n_;
    std::size_t k_;
    Pools<Real> pools_;
    std::vector<Elimination<Real>> steps_;
    Elimination<Real> last_;
    std::vector<Real> weights_;
    std::vector<Real> side_;
    std::vector<Real> values_;
};

}  // namespace layerbound::detail
