// Inner loops over short rows, in vector lanes where the type has them. A compiler may not
// reorder a sum by itself, and at -O2 leaves even the other loop alone.
#pragma once

#include <array>
#include <cstddef>
#include <layerbound/approx/dense.hpp>
#include <layerbound/scalar/lanes.hpp>
#include <optional>
#include <utility>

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

/// The number in each lane. A scalar is not copied.
template <Scalar Real>
inline decltype(auto) in_each_lane(const Real& number) {
    if constexpr (HasLanes<Real>) {
        return Lanes<Real>(number);
    } else {
        return number;
    }
}

/// The first lane that is not finite.
template <class T>
std::optional<std::size_t> undefined_lane(const T& values) {
    const auto lanes = split_lanes(values);
    for (std::size_t lane = 0; lane < lanes.size(); ++lane) {
        if (!is_finite(lanes[lane])) {
            return lane;
        }
    }
    return std::nullopt;
}

// From here on, each row is padded to whole vectors.

/// Calls visit(first, std::index_sequence of the vectors) for runs of vectors that cover `count`
/// numbers. A run's loops are then unrolled, which matters where they are this short.
template <Scalar Real, class Visit>
inline void in_runs(std::size_t count, const Visit& visit) {
    constexpr std::size_t width = lane_count<Lanes<Real>>;
    constexpr std::size_t longest = HasLanes<Real> ? 6 : 1;  // its sums fit in the registers
    std::size_t first = 0;
    for (; first + longest * width <= count; first += longest * width) {
        visit(first, std::make_index_sequence<longest>());
    }
    [&]<std::size_t... Rest>(std::index_sequence<Rest...>) {
        const auto take = [&](auto run) {
            if constexpr (run.size() > 0) {
                visit(first, run);
            }
            return true;
        };
        static_cast<void>(
            ((first + Rest * width == count && take(std::make_index_sequence<Rest>())) || ...));
    }
    (std::make_index_sequence<longest>());
}

/// A run of vectors of the sum of factors[k] * table[k], for the k < terms that `Step`
/// divides. The last terms go first, since those of a series are the smallest.
template <std::size_t Step = 1, Scalar Real, std::size_t... V>
[[gnu::always_inline]] inline auto combined(const Real* table, std::size_t columns,
                                            const Real* factors, std::size_t terms,
                                            std::index_sequence<V...> /*run*/) {
    using T = Lanes<Real>;
    std::array<T, sizeof...(V)> sums{(static_cast<void>(V), T(Real(0)))...};
    T scratch(Real(0));
    for (std::size_t k = (terms + Step - 1) / Step; k-- > 0;) {
        const T& factor = in_each_lane(factors[k * Step]);
        const Real* const row = table + k * Step * columns;
        (add_product<T>(sums[V], factor, load_lanes<T>(row + V * lane_count<T>), scratch), ...);
    }
    return sums;
}

/// The same for one vector.
template <Scalar Real>
inline Lanes<Real> combined(const Matrix<Real>& table, const Real* factors, std::size_t terms,
                            std::size_t column) {
    return combined(table[0] + column, table.columns(), factors, terms,
                    std::make_index_sequence<1>())[0];
}

/// out = the sum of factors[k] * table[k], for k < terms.
template <Scalar Real>
void combine_rows(const Matrix<Real>& table, const Real* factors, std::size_t terms, Real* out) {
    in_runs<Real>(
        table.columns(), [&]<std::size_t... V>(std::size_t first, std::index_sequence<V...> run) {
            const auto sums = combined(table[0] + first, table.columns(), factors, terms, run);
            (store_lanes(out + first + V * lane_count<Lanes<Real>>, sums[V]), ...);
        });
}

/// to += a b, or to -= a b, entry by entry.
template <int Sign, Scalar Real>
inline void add_products(Real* to, const Real* a, const Real* b, std::size_t count) {
    using T = Lanes<Real>;
    for (std::size_t i = 0; i < count; i += lane_count<T>) {
        const T product = load_lanes<T>(a + i) * load_lanes<T>(b + i);
        store_lanes(to + i, Sign > 0 ? T(load_lanes<T>(to + i) + product)
                                     : T(load_lanes<T>(to + i) - product));
    }
}

/// The largest of values that are not negative, or NaN if one is not finite. A vector's maximum
/// alone would forget all that came before a NaN.
template <Scalar Real>
class LargestOfLanes {
public:
    void include(const Lanes<Real>& values) {
        most_ = larger(most_, values);
        if (HasLanes<Real> || !is_finite(lane_sum(values))) {
            poison_ += values * Lanes<Real>(Real(0));
        }
    }

    [[nodiscard]] Real value() const { return largest_lane(most_) + lane_sum(poison_); }

private:
    Lanes<Real> most_ = Lanes<Real>(Real(0));
    Lanes<Real> poison_ = most_;
};

template <Scalar Real>
inline Real largest_size(const Real* values, std::size_t count) {
    using T = Lanes<Real>;
    LargestOfLanes<Real> most;
    for (std::size_t i = 0; i < count; i += lane_count<T>) {
        most.include(magnitude(load_lanes<T>(values + i)));
    }
    return most.value();
}

}  // namespace layerbound::detail
