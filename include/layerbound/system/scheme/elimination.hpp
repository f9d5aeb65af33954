// Gaussian elimination of the first unknowns from a rectangular system, kept for many right sides.
// The rows that are left over relate the other unknowns.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <layerbound/approx/dense.hpp>
#include <layerbound/approx/kernels.hpp>
#include <layerbound/scalar/scalar.hpp>
#include <layerbound/system/scheme/pivot.hpp>
#include <layerbound/system/scheme/pool.hpp>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
class Elimination {
public:
    /// `count` unknowns are to be eliminated. There are no fewer columns than rows.
    Elimination(Pools<Real>& pools, std::size_t rows, std::size_t columns, std::size_t count)
        : entries_(pools.numbers, rows, columns, padded<Real>(columns)),
          swaps_(pools.indices.take(count)) {}

    /// To be filled before `factor`. Afterwards the rows and columns from `count` on are what is
    /// left over.
    [[nodiscard]] PooledMatrix<Real>& entries() { return entries_; }
    [[nodiscard]] const PooledMatrix<Real>& entries() const { return entries_; }

    /// Rows compete for the pivot with these weights, which it reorders. False if one is missing.
    /// It leaves -1 over each pivot in that pivot's place.
    [[nodiscard]] bool factor(std::vector<Real>& weights) {
        Pivot<Real> pivot;
        for (std::size_t i = 0; i < entries_.rows(); ++i) {
            pivot.consider(i, entries_[i][0], weights[i]);
        }
        for (std::size_t k = 0; k < swaps_.size(); ++k) {
            if (!pivot.is_found()) {
                return false;
            }
            const std::size_t row = swaps_[k] = pivot.row();
            if (row != k) {
                swap_rows(entries_[k], entries_[row], padded<Real>(entries_.columns()));
                std::swap(weights[k], weights[row]);
            }
            const Real inverse = Real(-1) / entries_[k][k];
            if (k + 1 < entries_.rows()) {
                pivot = clear_below(k, inverse, weights.data());
            }
            entries_[k][k] = inverse;
        }
        return true;
    }

    /// Does to a right side what `factor` did to the rows.
    void forward(Real* side) const {
        for (std::size_t k = 0; k < swaps_.size(); ++k) {
            std::swap(side[k], side[swaps_[k]]);
        }
        for (std::size_t i = 1; i < entries_.rows(); ++i) {
            const std::size_t count = std::min(i, swaps_.size());
            const std::size_t old = settled(count);
            Real sum = side[i] + dot_in_lanes(entries_[i], side, old);
            for (std::size_t j = old; j < count; ++j) {
                sum += entries_[i][j] * side[j];
            }
            side[i] = std::move(sum);
        }
    }

    /// Finds the first `count` unknowns, from the others and a right side that has been forward.
    void back(const Real* side, Real* unknowns) const {
        for (std::size_t k = swaps_.size(); k-- > 0;) {
            const std::size_t old = settled(entries_.columns() - k - 1);
            const std::size_t first = entries_.columns() - old;
            Real sum = dot_in_lanes(entries_[k] + first, unknowns + first, old) - side[k];
            for (std::size_t j = first - 1; j > k; --j) {
                sum += entries_[k][j] * unknowns[j];
            }
            unknowns[k] = sum * entries_[k][k];
        }
    }

private:
    using T = Lanes<Real>;

    /// How many of these results may be read as vectors. The newest would stall the load.
    static constexpr std::size_t settled(std::size_t count) {
        constexpr std::size_t newest = HasLanes<Real> ? 3 : 0;
        return (count - std::min(count, newest)) / lane_count<T> * lane_count<T>;
    }

    static void swap_rows(Real* a, Real* b, std::size_t count) {
        if constexpr (HasLanes<Real>) {
            for (std::size_t j = 0; j < count; j += lane_count<T>) {
                const T first = load_lanes<T>(a + j);
                store_lanes(a + j, load_lanes<T>(b + j));
                store_lanes(b + j, first);
            }
        } else {
            std::swap_ranges(a, a + count, b);
        }
    }

    /// Leaves the negated multipliers, and returns the next pivot. Equations such as u' = v fill
    /// most of a cell's rows with 0.
    Pivot<Real> clear_below(std::size_t k, const Real& inverse, const Real* weights) {
        const Real zero(0);
        const Real* const from = entries_[k];
        Real scratch(0);
        Pivot<Real> next;
        for (std::size_t i = k + 1; i < entries_.rows(); ++i) {
            Real* const row = entries_[i];
            if (!(row[k] == zero)) {
                row[k] *= inverse;
                for (std::size_t j = k + 1; j < entries_.columns(); ++j) {
                    if (!(from[j] == zero)) {
                        add_product(row[j], row[k], from[j], scratch);
                    }
                }
            }
            next.consider(i, row[k + 1], weights[i]);
        }
        return next;
    }

    /// The same in whole vectors, so that each load finds what one store has left.
    Pivot<Real> clear_below(std::size_t k, const Real& inverse,
                            const Real* weights) requires HasLanes<Real> {
        const std::size_t stride = padded<Real>(entries_.columns());
        const std::size_t first = k / lane_count<T> * lane_count<T>;
        const std::size_t rows = entries_.rows();
        const Real* const from = entries_[k];
        const Real factor = inverse;
        Pivot<Real> next;
        in_runs<Real>(
            stride - first, [&]<std::size_t... V>(std::size_t offset, std::index_sequence<V...>) {
                const std::size_t j = first + offset;
                std::array<T, sizeof...(V)> own{load_lanes<T>(from + j + V * lane_count<T>)...};
                const auto add = [&](Real* row, const T& multiplier) {
                    (store_lanes(row + V * lane_count<T>,
                                 load_lanes<T>(row + V * lane_count<T>) + multiplier * own[V]),
                     ...);
                };
                Real* row = entries_[k];
                if (offset > 0) {
                    for (std::size_t i = k + 1; i < rows; ++i) {
                        if (row += stride; row[k] != Real(0)) {
                            add(row + j, T(row[k]));
                        }
                    }
                    return;
                }
                own[0] = after_lane(k - first, own[0]);
                Pivot<Real> best;
                for (std::size_t i = k + 1; i < rows; ++i) {
                    row += stride;
                    const Real multiplier = row[k] * factor;
                    add(row + j, T(multiplier));
                    row[k] = multiplier;
                    best.consider(i, row[k + 1], weights[i]);
                }
                next = best;
            });
        return next;
    }

    /// With 0 in the lanes up to this one.
    static T after_lane(std::size_t lane, const T& values) {
        std::array<Real, lane_count<T>> places{};
        std::iota(places.begin(), places.end(), Real(0));
        return where_less(T(whole<Real>(lane)), load_lanes<T>(places.data()), values, T(Real(0)));
    }

    PooledMatrix<Real> entries_;
    std::span<std::size_t> swaps_;
};

}  // namespace layerbound::detail
