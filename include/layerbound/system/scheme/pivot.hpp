// The choice of a pivot: the first row whose entry is largest, by the rows' weights.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <layerbound/scalar/lanes.hpp>
#include <limits>
#include <utility>

namespace layerbound::detail {

template <Scalar Real>
class Pivot {
public:
    void consider(std::size_t row, const Real& entry, const Real& weight) {
        if (entry == Real(0)) {
            return;
        }
        if (Real size = magnitude(entry) * weight; size > size_) {
            size_ = std::move(size);
            row_ = row;
        }
    }

    [[nodiscard]] bool is_found() const { return size_ > Real(0) && is_finite(size_); }
    [[nodiscard]] std::size_t row() const { return row_; }

private:
    std::size_t row_ = 0;
    Real size_ = Real(0);
};

/// Without a branch, which no processor could predict. Positive numbers are ordered as their bits
/// are, and the row takes the place of the last of those.
template <Scalar Real>
requires HasLanes<Real>
class Pivot<Real> {
public:
    void consider(std::size_t row, Real entry, Real weight) {
        const auto size = static_cast<double>(magnitude(entry * weight));
        key_ = std::max(key_, (std::bit_cast<std::uint64_t>(size) | row_bits) - row);
    }

    [[nodiscard]] bool is_found() const {
        constexpr double infinity = std::numeric_limits<double>::infinity();
        return row_bits < key_ && key_ < std::bit_cast<std::uint64_t>(infinity);
    }
    [[nodiscard]] std::size_t row() const { return ~key_ & row_bits; }

private:
    /// A matrix with more rows would not fit in memory.
    static constexpr std::uint64_t row_bits = (1U << 20) - 1;

    std::uint64_t key_ = 0;
};

}  // namespace layerbound::detail
