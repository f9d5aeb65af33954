// Continuous piecewise polynomials. On a cell, with t from -1 at its outflow side to 1,
//
//     u = u_left (1 - t)/2 + u_right (1 + t)/2 + sum over k = 2..degree of a_k (T_k - T_{k mod 2})
//
// with the Chebyshev polynomials T_k. The sum vanishes at both ends of the cell, so the function is
// exactly continuous however its coefficients were rounded.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/convection/mesh/mesh.hpp>
#include <layerbound/errors.hpp>
#include <layerbound/scalar/buffer.hpp>
#include <layerbound/scalar/quote.hpp>
#include <layerbound/scalar/scalar.hpp>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace layerbound {
namespace detail {

/// The stored numbers, ordered by distance from the outflow end.
template <Scalar Real>
struct Pieces {
    std::size_t degree = 1;
    Buffer<Real> nodal;    // one for each mesh point
    Buffer<Real> bubbles;  // a_2 .. a_degree for each cell in turn

    [[nodiscard]] std::span<const Real> bubbles_of(std::size_t cell) const {
        return std::span<const Real>(bubbles).subspan(cell * (degree - 1), degree - 1);
    }

    /// The proof's allowance for rounding counts the operations here: change both or neither.
    [[nodiscard]] Real value(std::size_t cell, const Real& t) const {
        Real sum(0);
        Real before(1);
        Real current = t;
        bool even = true;
        for (const Real& coefficient : bubbles_of(cell)) {
            before = Real(2) * t * current - before;
            std::swap(before, current);
            sum += coefficient * Real(current - (even ? Real(1) : t));
            even = !even;
        }
        const Real left_weight = (Real(1) - t) / Real(2);
        const Real right_weight = (Real(1) + t) / Real(2);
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

template <Scalar Real>
struct CellPoint {
    std::size_t cell;
    Real t;
};

/// The place of the point at `distance + remainder`, where the remainder is below one rounding.
template <Scalar Real>
CellPoint<Real> locate(const Mesh<Real>& mesh, const Real& distance, const Real& remainder) {
    const std::vector<Real>& nodes = mesh.distances();
    auto cell = static_cast<std::size_t>(
        std::upper_bound(nodes.begin() + 1, nodes.end() - 1, distance) - nodes.begin() - 1);
    if (cell > 0 && nodes[cell] == distance && remainder < Real(0)) {
        --cell;
    }
    const Real offset = Real(distance - nodes[cell]) + remainder;
    const Real t = Real(2) * Real(offset / Real(nodes[cell + 1] - nodes[cell])) - Real(1);
    return {cell, clamped(t, Real(-1), Real(1))};
}

}  // namespace detail

template <Scalar Real>
class PiecewisePolynomial {
public:
    /// For the library's own use. `interpolate` makes one from values.
    PiecewisePolynomial(Mesh<Real> mesh, detail::Pieces<Real> pieces)
        : mesh_(std::move(mesh)), pieces_(std::move(pieces)) {}

    [[nodiscard]] Real operator()(const Real& at) const {
        const auto [cell, t] = locate(at);
        return pieces_.value(cell, t);
    }

    /// du/dx. At a mesh point it is that of the cell upstream.
    [[nodiscard]] Real derivative(const Real& at) const {
        const auto [cell, t] = locate(at);
        const Real width = mesh_.distances()[cell + 1] - mesh_.distances()[cell];
        return Real(2) * mesh_.interval().direction() * pieces_.slope(cell, t) / width;
    }

    /// The value at a distance from the outflow end, for layers too thin for x to resolve.
    [[nodiscard]] Real at_distance(const Real& distance) const {
        if (!(Real(0) <= distance && distance <= mesh_.distances().back())) {
            throw InvalidInput("the distance " + detail::quote(distance) +
                               " leads outside the interval " + mesh_.interval().text());
        }
        const auto [cell, t] = detail::locate(mesh_, distance, Real(0));
        return pieces_.value(cell, t);
    }

    /// The values at the mesh points, from left to right.
    [[nodiscard]] std::vector<Real> values() const {
        return detail::reordered(mesh_, pieces_.nodal);
    }

    [[nodiscard]] const Mesh<Real>& mesh() const { return mesh_; }
    [[nodiscard]] std::size_t degree() const { return pieces_.degree; }

    /// For the library's own use.
    [[nodiscard]] const detail::Pieces<Real>& pieces() const { return pieces_; }

private:
    [[nodiscard]] detail::CellPoint<Real> locate(const Real& at) const {
        const detail::Interval<Real>& interval = mesh_.interval();
        interval.require_inside(at);
        if (at == interval.inflow()) {
            return {mesh_.cells() - 1, Real(1)};
        }
        return detail::locate(mesh_, interval.distance(at), interval.distance_remainder(at));
    }

    Mesh<Real> mesh_;
    detail::Pieces<Real> pieces_;
};

/// The piecewise linear function with these values at the mesh points, from left to right.
template <Scalar Real>
PiecewisePolynomial<Real> interpolate(const Mesh<Real>& mesh, const std::vector<Real>& values) {
    if (values.size() != mesh.cells() + 1) {
        throw InvalidInput("the mesh has " + std::to_string(mesh.cells() + 1) +
                           " points, but there are " + std::to_string(values.size()) + " values");
    }
    for (std::size_t i = 0; i < values.size(); ++i) {
        if (!detail::is_finite(values[i])) {
            throw InvalidInput("value " + std::to_string(i) + " is " + detail::quote(values[i]));
        }
    }
    const std::vector<Real> nodal = detail::reordered(mesh, values);
    return {mesh, {1, {nodal.begin(), nodal.end()}, {}}};
}

}  // namespace layerbound
