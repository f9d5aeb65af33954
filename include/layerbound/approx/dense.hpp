// Small dense matrices in any scalar type.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <layerbound/scalar/scalar.hpp>
#include <type_traits>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
class Matrix {
public:
    Matrix() = default;
    Matrix(std::size_t rows, std::size_t columns)
        : rows_(rows), columns_(columns), entries_(rows * columns, Real(0)) {}

    [[nodiscard]] std::size_t rows() const { return rows_; }
    [[nodiscard]] std::size_t columns() const { return columns_; }
    Real* operator[](std::size_t row) { return &entries_[row * columns_]; }
    const Real* operator[](std::size_t row) const { return &entries_[row * columns_]; }

private:
    std::size_t rows_ = 0;
    std::size_t columns_ = 0;
    std::vector<Real> entries_;
};

template <Scalar Real>
Real dot(const Real* a, const Real* b, std::size_t count) {
    if constexpr (std::floating_point<Real>) {
        if (count == 2) {  // the commonest, and shorter than the prologue of a vector loop
            return a[0] * b[0] + a[1] * b[1];
        }
    }
    Real sum(0);
    Real scratch(0);
    for (std::size_t i = 0; i < count; ++i) {
        add_product(sum, a[i], b[i], scratch);
    }
    return sum;
}

/// to += factor * from.
template <Scalar Real>
void add_multiple(Real* to, const Real* from, const Real& factor, std::size_t count) {
    Real scratch(0);
    // A copy, since for all the compiler knows the factor lies in `to`.
    const std::conditional_t<std::floating_point<Real>, Real, const Real&> own_factor = factor;
    for (std::size_t i = 0; i < count; ++i) {
        add_product(to[i], own_factor, from[i], scratch);
    }
}

/// The rows of a matrix whose size the compiler knows, so that it unrolls their loops.
template <Scalar Real, std::size_t Rows, std::size_t Columns>
struct FixedRows {
    Real* entries;

    static constexpr std::size_t rows() { return Rows; }
    static constexpr std::size_t columns() { return Columns; }
    Real* operator[](std::size_t row) const { return entries + row * Columns; }
};

/// Gaussian elimination with partial pivoting. The columns past the square part are right sides,
/// and become the solutions. A singular matrix leaves values that are not finite. The pivots stay
/// on the diagonal, and the result is 1 or -1: the determinant over their product.
template <class Rows>
int solve_in_place(Rows& system) {
    using Real = std::remove_reference_t<decltype(*system[0])>;
    const std::size_t size = system.rows();
    const std::size_t width = system.columns();
    int sign = 1;
    for (std::size_t k = 0; k < size; ++k) {
        std::size_t pivot = k;
        Real largest = magnitude(system[k][k]);
        for (std::size_t i = k + 1; i < size; ++i) {
            if (const Real entry = magnitude(system[i][k]); entry > largest) {
                largest = entry;
                pivot = i;
            }
        }
        if (pivot != k) {
            std::swap_ranges(system[k] + k, system[k] + width, system[pivot] + k);
            sign = -sign;
        }
        const Real inverse = Real(1) / system[k][k];
        for (std::size_t j = k + 1; j < width; ++j) {
            system[k][j] *= inverse;
        }
        for (std::size_t i = k + 1; i < size; ++i) {
            add_multiple(system[i] + k + 1, system[k] + k + 1, Real(-system[i][k]), width - k - 1);
        }
    }
    for (std::size_t k = size; k-- > 0;) {
        for (std::size_t i = 0; i < k; ++i) {
            add_multiple(system[i] + size, system[k] + size, Real(-system[i][k]), width - size);
        }
    }
    return sign;
}

}  // namespace layerbound::detail
