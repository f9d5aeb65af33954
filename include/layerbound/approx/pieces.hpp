// Continuous piecewise polynomials. On a cell, with t from -1 at its first node to 1,
//
//     u = u_left (1 - t)/2 + u_right (1 + t)/2 + sum over k = 2..degree of a_k (T_k - T_{k mod 2})
//
// with the Chebyshev polynomials T_k. The sum vanishes at both ends of the cell, so the function is
// exactly continuous however its coefficients were rounded.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/errors.hpp>
#include <layerbound/scalar/buffer.hpp>
#include <layerbound/scalar/scalar.hpp>
#include <span>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// The stored numbers, in the order of the nodes.
template <Scalar Real>
struct Pieces {
    std::size_t degree = 1;
    Buffer<Real> nodal;    // one for each mesh point
    Buffer<Real> bubbles;  // a_2 .. a_degree for each cell in turn

    [[nodiscard]] std::span<const Real> bubbles_of(std::size_t cell) const {
        return std::span<const Real>(bubbles).subspan(cell * (degree - 1), degree - 1);
    }

    /// `evaluation_roundings` counts the operations here: change both or neither. T may be a vector
    /// of lanes.
    template <class T = Real>
    [[nodiscard]] T value(std::size_t cell, const std::type_identity_t<T>& t) const {
        const T one(Real(1));
        const T two(Real(2));
        T sum(Real(0));
        T before = one;
        T current = t;
        bool even = true;
        for (const Real& coefficient : bubbles_of(cell)) {
            before = two * t * current - before;
            std::swap(before, current);
            sum += coefficient * T(current - (even ? one : t));
            even = !even;
        }
        const T left_weight = (one - t) / two;
        const T right_weight = (one + t) / two;
        return nodal[cell] * left_weight + nodal[cell + 1] * right_weight + sum;
    }

    /// d/dt, from T_k' = k U_{k-1}.
    [[nodiscard]] Real slope(std::size_t cell, const Real& t) const {
        Real sum = (nodal[cell + 1] - nodal[cell]) / Real(2);
        Real before(1);
        Real current = Real(2) * t;
        int k = 2;
        for (const Real& coefficient : bubbles_of(cell)) {
            sum += coefficient * Real(Real(k) * current - Real(k % 2));
            before = Real(2) * t * current - before;
            std::swap(before, current);
            ++k;
        }
        return sum;
    }

    /// The coefficients of T_0 .. T_degree.
    void chebyshev(std::size_t cell, Real* series) const {
        series[0] = (nodal[cell + 1] + nodal[cell]) / Real(2);
        series[1] = (nodal[cell + 1] - nodal[cell]) / Real(2);
        for (std::size_t k = 2; k <= degree; ++k) {
            series[k] = bubbles[cell * (degree - 1) + k - 2];
            series[k % 2] -= series[k];
        }
    }
};

/// At least max |du/dt| on a cell, as |T_k'| <= k^2.
template <Scalar Number>
Number steepness(const Number& left, const Number& right, std::span<const Number> bubbles) {
    Number sum = magnitude(right - left) / Number(2);
    int k = 2;
    for (const Number& bubble : bubbles) {
        sum += Number(k * k + 1) * magnitude(bubble);
        ++k;
    }
    return sum;
}

/// A bound allows for rounding, and not for overflow. Throws unless each sum in `Pieces::value`,
/// which is at most the larger end plus twice the other coefficients, is well within range.
template <Scalar Real>
void require_no_overflow(const Pieces<Real>& pieces) {
    for (std::size_t cell = 0; cell + 1 < pieces.nodal.size(); ++cell) {
        Real sum = larger(magnitude(pieces.nodal[cell]), magnitude(pieces.nodal[cell + 1]));
        for (const Real& coefficient : pieces.bubbles_of(cell)) {
            sum += Real(2) * magnitude(coefficient);
        }
        if (!is_finite(Real(sum + sum))) {
            throw InvalidInput("the values on cell " + std::to_string(cell) +
                               " would overflow in this type");
        }
    }
}

/// The rounding in `locate` and `Pieces::value`, in epsilons.
template <Scalar Number>
Number evaluation_roundings(const Number& left, const Number& right,
                            std::span<const Number> bubbles) {
    const auto degree = static_cast<int>(bubbles.size()) + 1;
    // t takes five operations, and is off by at most 10 epsilon. The linear part takes four.
    Number sum = Number(10) * steepness(left, right, bubbles) +
                 Number(5) * larger(magnitude(left), magnitude(right));
    int k = 2;
    for (const Number& bubble : bubbles) {
        // Each step of the recurrence errs by 3 epsilon, which |U_j| <= j + 1 carries on: that
        // makes 2 k^2. The term is at most 2 |a_k|, and passes through degree + 3 more operations.
        sum += Number(2 * k * k + 2 * (degree + 4)) * magnitude(bubble);
        ++k;
    }
    return sum;
}

template <Scalar Real>
struct CellPoint {
    std::size_t cell;
    Real t;
};

/// The place of the point `at + remainder`, where the remainder is below one rounding.
template <Scalar Real>
CellPoint<Real> locate(const std::vector<Real>& nodes, const Real& at, const Real& remainder) {
    auto cell = static_cast<std::size_t>(std::upper_bound(nodes.begin() + 1, nodes.end() - 1, at) -
                                         nodes.begin() - 1);
    if (cell > 0 && nodes[cell] == at && remainder < Real(0)) {
        --cell;
    }
    const Real offset = Real(at - nodes[cell]) + remainder;
    const Real t = Real(2) * Real(offset / Real(nodes[cell + 1] - nodes[cell])) - Real(1);
    return {cell, clamped(t, Real(-1), Real(1))};
}

}  // namespace layerbound::detail
