// Storage for the small arrays of many cells, in blocks that double in size, so that a cell costs
// no allocation of its own.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/scalar/buffer.hpp>
#include <span>
#include <vector>

namespace layerbound::detail {

/// What it hands out is unspecified until it is set, and lasts as long as the pool.
template <class T>
class Pool {
public:
    Pool() = default;
    Pool(const Pool&) = delete;
    Pool& operator=(const Pool&) = delete;
    ~Pool() = default;

    std::span<T> take(std::size_t count) {
        if (count > free_.size()) {
            blocks_.emplace_back(std::max(count, std::clamp(total_, least_block, most_block)));
            total_ += blocks_.back().size();
            free_ = blocks_.back();
        }
        const std::span<T> part = free_.first(count);
        free_ = free_.subspan(count);
        return part;
    }

private:
    static constexpr std::size_t least_block = 1024;
    static constexpr std::size_t most_block = std::size_t{1} << 20;  // bounds the waste

    std::vector<Buffer<T>> blocks_;
    std::span<T> free_;
    std::size_t total_ = 0;
};

/// A matrix in a pool. Copies share the entries.
template <class Real>
class PooledMatrix {
public:
    PooledMatrix(Pool<Real>& pool, std::size_t rows, std::size_t columns)
        : PooledMatrix(pool, rows, columns, columns) {}

    /// Each row is padded with zeros to the length `stride`.
    PooledMatrix(Pool<Real>& pool, std::size_t rows, std::size_t columns, std::size_t stride)
        : rows_(rows),
          columns_(columns),
          stride_(stride),
          entries_(pool.take(rows * stride).data()) {
        for (std::size_t i = 0; i < rows && stride > columns; ++i) {
            std::fill((*this)[i] + columns, (*this)[i + 1], Real(0));
        }
    }

    [[nodiscard]] std::size_t rows() const { return rows_; }
    [[nodiscard]] std::size_t columns() const { return columns_; }
    Real* operator[](std::size_t row) { return entries_ + row * stride_; }
    const Real* operator[](std::size_t row) const { return entries_ + row * stride_; }

private:
    std::size_t rows_;
    std::size_t columns_;
    std::size_t stride_;
    Real* entries_;
};

template <class Real>
struct Pools {
    Pool<Real> numbers;
    Pool<std::size_t> indices;
};

}  // namespace layerbound::detail
