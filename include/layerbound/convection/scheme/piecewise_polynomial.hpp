// The piecewise polynomials that users get, on a mesh that is measured from the outflow end.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/approx/pieces.hpp>
#include <layerbound/convection/mesh/mesh.hpp>
#include <layerbound/errors.hpp>
#include <layerbound/scalar/quote.hpp>
#include <layerbound/scalar/scalar.hpp>
#include <string>
#include <utility>
#include <vector>

namespace layerbound {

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
        const auto [cell, t] = detail::locate(mesh_.distances(), distance, Real(0));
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
        return detail::locate(mesh_.distances(), interval.distance(at),
                              interval.distance_remainder(at));
    }

    Mesh<Real> mesh_;
    detail::Pieces<Real> pieces_;
};

/// For the library's own use, in adapt/loop.hpp.
template <Scalar Real>
const std::vector<Real>& nodes_of(const PiecewisePolynomial<Real>& u) {
    return u.mesh().distances();
}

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
