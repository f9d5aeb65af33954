// One block of the rows of T, as polynomials on the steps of a sweep. The left end's conditions
// start the block that runs to the right, and the right end's the other. Nothing here is trusted:
// any numbers give a true bound or none.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

namespace layerbound::detail {

/// The sweep that starts at the left end, and the one that starts at the right.
inline constexpr std::size_t from_left = 0;
inline constexpr std::size_t from_right = 1;

/// The steps are in the order in which they were taken.
template <class Number>
struct Sweep {
    std::size_t rows = 0;
    std::size_t size = 0;   // n
    std::size_t terms = 0;  // of each series
    std::size_t steps = 0;
    std::vector<std::size_t> pivots{};  // a row is 1 there, and the later rows are 0
    std::vector<Number> coefficients{};
    std::vector<Number> turns{};   // J: it makes a step's first rows from those that arrive
    std::vector<Number> scales{};  // the sizes of the components in the fastest mode

    void reserve(std::size_t count) {
        pivots.reserve(count * rows);
        coefficients.reserve(count * rows * size * terms);
        turns.reserve(count * rows * rows);
        scales.reserve(count * size);
    }

    /// The Chebyshev series of an entry, in a variable that grows with x.
    [[nodiscard]] std::span<const Number> series(std::size_t step, std::size_t row,
                                                 std::size_t column) const {
        return {&coefficients[((step * rows + row) * size + column) * terms], terms};
    }

    [[nodiscard]] Number at_end(std::size_t step, std::size_t row, std::size_t column,
                                bool at_left) const {
        const std::span<const Number> list = series(step, row, column);
        Number sum(0);
        for (std::size_t k = terms; k-- > 0;) {
            if (at_left && k % 2 == 1) {
                sum -= list[k];
            } else {
                sum += list[k];
            }
        }
        return sum;
    }

    [[nodiscard]] std::size_t pivot(std::size_t step, std::size_t row) const {
        return pivots[step * rows + row];
    }
    [[nodiscard]] const Number* turn(std::size_t step, std::size_t row) const {
        return &turns[(step * rows + row) * rows];
    }
};

template <class Number>
using Sweeps = std::array<Sweep<Number>, 2>;

/// The side of a row of T, and its place in that side's block.
struct BlockRow {
    std::size_t side;
    std::size_t row;
};

template <class Number>
BlockRow block_row(const Sweeps<Number>& sweeps, std::size_t row) {
    const std::size_t left_rows = sweeps[from_left].rows;
    return row < left_rows ? BlockRow{from_left, row} : BlockRow{from_right, row - left_rows};
}

/// The ends whose poles a piece treats apart, so that they are no part of its A.
struct EndsApart {
    bool left = false;
    bool right = false;

    [[nodiscard]] bool has(bool at_left) const { return at_left ? left : right; }
};

/// Where a piece lies.
struct PieceHome {
    std::size_t cell = 0;
    std::array<std::size_t, 2> steps{};  // of each sweep
    EndsApart apart{};
};

/// The sizes of the components on a piece.
template <class Number>
const Number* scales_at(const Sweeps<Number>& sweeps, const PieceHome& home) {
    const std::size_t side = sweeps[from_left].rows > 0 ? from_left : from_right;
    return &sweeps[side].scales[home.steps[side] * sweeps[side].size];
}

}  // namespace layerbound::detail
