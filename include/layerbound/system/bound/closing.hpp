// Looks for a tube that closes, and tells from its terms why none does.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <functional>
#include <layerbound/system/bound/tube.hpp>
#include <vector>

namespace layerbound::detail {

enum class Closure {
    closed,
    wide,       // it closed, but the defect of the sweeps makes most of it
    rough,      // the sweeps are too rough, or the problem is singular
    nonlinear,  // it closes only without the nonlinear term
    undefined,  // a formula is not defined, or jumps, on its box
};

/// Makes the terms hold on a box around the trajectory, or says that it cannot.
template <class Terms, class Number>
concept Widening = requires(Terms terms, std::size_t index, const Number* box) {
    { terms.widen_piece(index, box) } -> std::same_as<bool>;
    { terms.widen_end(index, box) } -> std::same_as<bool>;
};

/// The tubes tried before giving up. Each is wider by a tenth than it need be, so one that closes
/// at all does so within a few.
inline constexpr int most_tubes = 30;

/// With the terms as they are. The tube is left at its last finite try.
template <class Number>
Closure close_linear(Tube<Number>& tube, const std::vector<Number>& weights) {
    constexpr int settling = 3;  // tries until the sweeps have passed each other their errors
    const Number first = tube.largest(weights);
    Number limit(0);
    for (int tries = 0; tries < most_tubes && is_finite(first); ++tries) {
        tube.widen();
        const bool has_closed = tube.apply();
        const Number largest = tube.largest(weights);
        if (has_closed && is_finite(largest)) {
            return largest > Number(Number(2) * first) ? Closure::wide : Closure::closed;
        }
        if (tries == settling) {
            limit = largest * Number(1 << 30);
        } else if (!is_finite(largest) || (tries > settling && largest > limit)) {
            break;
        }
    }
    return Closure::rough;
}

/// From a tube that closed with the terms of the trajectory itself.
template <class Number, Widening<Number> Terms>
Closure close_nonlinear(Tube<Number>& tube, const std::vector<Number>& weights, Terms& terms,
                        std::size_t pieces, std::size_t n) {
    // If w = a + b w^2 has a solution, the least is below 2 a. The rest is for the boxes' room.
    const Number limit = Number(64) * tube.largest(weights);
    std::vector<Number> boxes(pieces * n, Number(0));
    for (int tries = 0; tries < most_tubes; ++tries) {
        tube.widen();
        for (std::size_t piece = 0; piece < pieces; ++piece) {
            Number* const box = &boxes[piece * n];
            const Number* const errors = tube.errors(piece);
            if (tries > 0 && std::equal(errors, errors + n, box, std::less_equal<>())) {
                continue;
            }
            // Half as much again saves enclosing the piece anew for the next tube.
            for (std::size_t j = 0; j < n; ++j) {
                box[j] = upper_end(Number(errors[j] + errors[j] / Number(2)));
            }
            if (!terms.widen_piece(piece, box) ||
                (piece == 0 && !terms.widen_end(from_left, box)) ||
                (piece + 1 == pieces && !terms.widen_end(from_right, box))) {
                return tries == 0 ? Closure::undefined : Closure::nonlinear;
            }
        }
        const bool has_closed = tube.apply();
        const Number largest = tube.largest(weights);
        if (has_closed && is_finite(largest)) {
            return Closure::closed;
        }
        if (!(largest <= limit)) {
            break;
        }
    }
    return Closure::nonlinear;
}

}  // namespace layerbound::detail
