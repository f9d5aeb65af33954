// The estimated residual bound for a piecewise polynomial from anywhere.
#pragma once

#include <cstddef>
#include <layerbound/approx/chebyshev.hpp>
#include <layerbound/convection/mesh/layer_meshes.hpp>
#include <layerbound/convection/solve/estimator.hpp>
#include <utility>
#include <vector>

namespace layerbound {
namespace detail {

/// The same function on a finer mesh, which may be measured from the other end.
template <Scalar Real>
Pieces<Real> restricted(const PiecewisePolynomial<Real>& u, const Mesh<Real>& mesh) {
    if (&mesh.distances() == &u.mesh().distances()) {
        return u.pieces();
    }
    const std::vector<Real>& nodes = mesh.distances();
    const bool turned = mesh.outflow_is_right() != u.mesh().outflow_is_right();
    const auto value = [&](const Real& distance) {
        return u.at_distance(turned ? Real(nodes.back() - distance) : distance);
    };
    const std::size_t degree = u.degree();
    const std::vector<Real> points = lobatto_points<Real>(degree);
    const Matrix<Real> to_series = interpolation_matrix(points);
    Pieces<Real> pieces{degree, {value(nodes[0])}, {}};
    std::vector<Real> rise(degree + 1);
    for (std::size_t i = 0; i < mesh.cells(); ++i) {
        const Real half = (nodes[i + 1] - nodes[i]) / Real(2);
        for (std::size_t j = 0; j <= degree; ++j) {
            const Real at = nodes[i] + half * Real(Real(1) + points[j]);
            rise[j] = value(smaller(at, nodes[i + 1])) - pieces.nodal[i];
        }
        for (std::size_t k = 2; k <= degree; ++k) {
            pieces.bubbles.push_back(dot(to_series[k], rise.data(), degree + 1));
        }
        pieces.nodal.push_back(value(nodes[i + 1]));
    }
    return pieces;
}

template <Scalar Real>
Real estimate_error(const NormalForm<Real>& form, const PiecewisePolynomial<Real>& u) {
    const Mesh<Real> mesh = with_break_points(form, fitted(form, u.mesh()));
    Pieces<Real> pieces = restricted(u, mesh);
    // Add the linear function that meets the given boundary values, and pay for it.
    const Real near = form.outflow.lambda ? Real(0) : Real(form.outflow.g - pieces.nodal.front());
    const Real far = form.inflow.lambda ? Real(0) : Real(form.inflow.g - pieces.nodal.back());
    for (std::size_t i = 0; i <= mesh.cells(); ++i) {
        pieces.nodal[i] += near + Real(far - near) * Real(mesh.distances()[i] / form.length());
    }
    Estimator<Real> estimator(form, analyse(form), u.degree());
    return estimator({mesh, std::move(pieces)}).bound + larger(magnitude(near), magnitude(far));
}

}  // namespace detail

/// An estimated bound on the maximum error of `u`, whatever made it.
template <Scalar Real, Problem P>
Real estimate(const P& problem, const PiecewisePolynomial<Real>& u) {
    return detail::estimate_error(detail::NormalForm<Real>(problem), u);
}

}  // namespace layerbound
