// The true solution at an exactly given point.
#pragma once

#include <layerbound/convection/proof/solution_curve.hpp>
#include <layerbound/convection/solve/solution.hpp>
#include <layerbound/enclose/encloser.hpp>

namespace layerbound::detail {

/// u with enough bits to place any point within its cell.
template <Scalar Real>
Curve exact_curve(const PiecewisePolynomial<Real>& u) {
    const Mesh<Real>& mesh = u.mesh();
    const Bits bits = 2 * bits_of<Real>() + 64 + static_cast<Bits>(2 * u.degree()) +
                      bits_to_place(mesh.interval().outflow(), mesh.distances()[1]);
    return curve_of(u, bits);
}

/// The exact value of a solution's polynomials at x, which its bound covers as it does the rounded
/// one. x must be in the interval.
inline Ball exact_value(const Curve& u, const Formula& at) {
    return value_at(u, enclose_constant(at, u.origin.bits()));
}

template <Scalar Real>
Ball enclose_solution(const Solution<Real>& u, const Formula& at) {
    if (!u.is_certified()) {
        throw InvalidInput("the bound " + quote(u.bound(), 3) +
                           " is only estimated, so it encloses " +
                           "nothing; use solve_certified or with_proof first");
    }
    const Mesh<Real>& mesh = u.mesh();
    const Bits bits = 2 * bits_of<Real>() + 64;
    const Ball x = enclose_constant(at, bits);
    // The true ends are within a few roundings of the mesh's.
    const Ball margin = scaled(exact_ball(machine_epsilon<Real>(), bits) * magnitude(x), 2);
    if (x + margin < exact_ball(mesh.left(), bits) || x - margin > exact_ball(mesh.right(), bits)) {
        throw InvalidInput("the point x = " + excerpt(at) + " is outside the interval " +
                           mesh.interval().text());
    }
    return widened(exact_value(exact_curve(u), at), exact_ball(u.bound(), 64));
}

}  // namespace layerbound::detail
