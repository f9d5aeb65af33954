// Bounds the entries of T^-1 over a piece, by Gauss and Jordan's elimination on models. Where the
// two sweeps nearly meet, the last pivot is a small difference of polynomials, which models keep.
#pragma once

#include <cstddef>
#include <layerbound/enclose/model_functions.hpp>
#include <optional>
#include <vector>

namespace layerbound::detail {

template <AnyBall Number>
class ModelInverter {
    using M = Model<Number>;

public:
    ModelInverter(std::size_t size, const Fineness& fineness)
        : n_(size), work_(2 * size * size), pivots_(size) {
        functions_.fineness = fineness;
    }

    /// Sets the n * n bounds of `out`, and says whether T is shown to be invertible all over the
    /// piece. `scales` are the sizes of the components, by which pivots are chosen.
    bool operator()(const std::vector<M>& rows, const Number* scales, Number* out) {
        if (n_ == 2) {
            return by_adjugate(rows, out);
        }
        for (std::size_t i = 0; i < n_; ++i) {
            for (std::size_t j = 0; j < n_; ++j) {
                entry(i, j) = rows[i * n_ + j];
                entry(i, n_ + j) = M(Number(i == j ? 1 : 0));
            }
        }
        for (std::size_t k = 0; k < n_; ++k) {
            const std::optional<std::size_t> pivot = pivot_of(k, scales);
            if (!pivot) {
                return false;
            }
            eliminate(k, pivots_[k] = *pivot);
        }
        bool all_finite = true;
        for (std::size_t k = 0; k < n_ * n_; ++k) {
            const M& model = entry(k / n_, n_ + k % n_);
            out[pivots_[k / n_] * n_ + k % n_] = model.size();
            all_finite = all_finite && is_finite(model);
        }
        return all_finite;
    }

private:
    M& entry(std::size_t row, std::size_t column) { return work_[row * 2 * n_ + column]; }

    /// The commonest case, in a few products.
    bool by_adjugate(const std::vector<M>& rows, Number* out) {
        const M determinant =
            functions_.times(rows[0], rows[3]) - functions_.times(rows[1], rows[2]);
        const M positive = determinant[0] < Number(0) ? -determinant : determinant;
        const Number least = -(-positive).top();
        if (!(least > Number(0))) {
            return false;
        }
        for (std::size_t k = 0; k < 4; ++k) {
            out[k] = upper_end(rows[k == 0 || k == 3 ? 3 - k : k].size() / least);
        }
        return true;
    }

    /// The entry that stays farthest from 0. The earlier pivots' columns hold 0.
    std::optional<std::size_t> pivot_of(std::size_t row, const Number* scales) {
        std::optional<std::size_t> best;
        Number largest(0);
        Number widest(0);
        for (std::size_t j = 0; j < n_; ++j) {
            const Number values = entry(row, j).range();
            const Number least = lower_end(size_of(midpoint(values)) - radius(values));
            widest = upper_end(larger(widest, size_of(values) * scales[j]));
            if (least > Number(0) && (!best || least * scales[j] > largest)) {
                best = j;
                largest = upper_end(least * scales[j]);
            }
        }
        // A shorter piece has a better pivot than one that is this far below another entry.
        return scaled(largest, 10) < widest ? std::nullopt : best;
    }

    void eliminate(std::size_t k, std::size_t pivot) {
        const M factor = functions_.reciprocal(entry(k, pivot));
        entry(k, pivot) = M();  // its column is now exactly known, and not needed again
        for (std::size_t j = 0; j < 2 * n_; ++j) {
            entry(k, j) = functions_.times(factor, entry(k, j));
        }
        for (std::size_t i = 0; i < n_; ++i) {
            const M multiple = std::exchange(entry(i, pivot), M());
            for (std::size_t j = 0; j < 2 * n_ && !multiple.is_zero(); ++j) {
                if (!entry(k, j).is_zero()) {
                    entry(i, j) -= functions_.times(multiple, entry(k, j));
                }
            }
        }
    }

    std::size_t n_;
    ModelFunctions<Number> functions_;
    std::vector<M> work_;  // T, and beside it what becomes its inverse
    std::vector<std::size_t> pivots_;
};

}  // namespace layerbound::detail
