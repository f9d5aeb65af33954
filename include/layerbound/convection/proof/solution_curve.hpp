// A solution of this engine as an exact curve.
#pragma once

#include <layerbound/convection/scheme/piecewise_polynomial.hpp>
#include <layerbound/enclose/curve.hpp>

namespace layerbound::detail {

template <Scalar Real>
Curve curve_of(const PiecewisePolynomial<Real>& u, Bits bits) {
    const Mesh<Real>& mesh = u.mesh();
    return curve_of(mesh.distances(), u.pieces(), bits, mesh.interval().outflow(),
                    mesh.outflow_is_right() ? -1 : 1);
}

}  // namespace layerbound::detail
