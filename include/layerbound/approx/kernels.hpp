// The inner loops of the scheme, in vector lanes where the type has them. A compiler may not
// reorder a sum by itself, and at -O2 leaves even the other loop alone.
#pragma once

#include <cstddef>
#include <layerbound/approx/dense.hpp>
#include <layerbound/scalar/lanes.hpp>

namespace layerbound::detail {

/// The least whole number of vectors that holds this many numbers, counted in numbers.
template <Scalar Real>
constexpr std::size_t padded(std::size_t count) {
    constexpr std::size_t width = lane_count<Lanes<Real>>;
    return (count + width - 1) / width * width;
}

template <Scalar Real>
inline Real dot_in_lanes(const Real* a, const Real* b, std::size_t count) {
    if constexpr (HasLanes<Real>) {
        using T = Lanes<Real>;
        const std::size_t rest = count % lane_count<T>;
        T sum(Real(0));
        for (std::size_t i = rest; i < count; i += lane_count<T>) {
            sum += load_lanes<T>(a + i) * load_lanes<T>(b + i);
        }
        return lane_sum(sum) + dot(a, b, rest);
    } else {
        return dot(a, b, count);
    }
}

/// to += factor * from. The vectors are counted from the end, so that they stay in the same places
/// as elimination shortens a row.
template <Scalar Real>
inline void add_in_lanes(Real* to, const Real* from, const Real& factor, std::size_t count) {
    if constexpr (HasLanes<Real>) {
        using T = Lanes<Real>;
        const std::size_t rest = count % lane_count<T>;
        const T factors(factor);
        add_multiple(to, from, factor, rest);
        for (std::size_t i = rest; i < count; i += lane_count<T>) {
            store_lanes(to + i, load_lanes<T>(to + i) + factors * load_lanes<T>(from + i));
        }
    } else {
        add_multiple(to, from, factor, count);
    }
}

/// out = the sum of factors[k] * table[k], where the rows are padded.
template <Scalar Real>
inline void combine_rows(const Matrix<Real>& table, const Real* factors, Real* out) {
    using T = Lanes<Real>;
    T scratch(Real(0));
    for (std::size_t i = 0; i < table.columns(); i += lane_count<T>) {
        T sum(Real(0));
        for (std::size_t k = 0; k < table.rows(); ++k) {
            if constexpr (Vector<T>) {
                sum += T(factors[k]) * load_lanes<T>(table[k] + i);
            } else {
                add_product(sum, factors[k], table[k][i], scratch);
            }
        }
        store_lanes(out + i, sum);
    }
}

}  // namespace layerbound::detail
