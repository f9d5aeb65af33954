// A quantity of a solution at an exactly given point.
#pragma once

#include <cstddef>
#include <layerbound/enclose/curve.hpp>
#include <layerbound/system/solve/solution.hpp>
#include <layerbound/system/verify/reading.hpp>
#include <vector>

namespace layerbound::detail {

/// Enough to place any point within its cell, and to evaluate the cell's polynomials in powers.
template <Scalar Real>
Bits reading_bits(const SystemSolution<Real>& solution) {
    return 3 * bits_of<Real>() + 64 + static_cast<Bits>(2 * solution.degree());
}

/// They refer to the solution.
template <Scalar Real>
std::vector<Curve> component_curves(const SystemSolution<Real>& solution) {
    const Trajectory<Real>& y = solution.trajectory();
    std::vector<Curve> curves;
    curves.reserve(y.size());
    for (const Pieces<Real>& pieces : y.components) {
        curves.push_back(curve_of(y.nodes, pieces, reading_bits(solution)));
    }
    return curves;
}

template <Scalar Real>
Ball proven_bound(const SystemSolution<Real>& solution, std::size_t quantity) {
    const std::optional<Real>& bound = solution.bound(quantity);
    if (!bound) {
        throw NoProof("no bound could be given for " +
                      solution.form().system.quantities[quantity].name);
    }
    if (!solution.is_certified()) {
        throw InvalidInput("the bound " + quote(*bound, 3) +
                           " is only estimated, so it encloses nothing; use solve_certified first");
    }
    return exact_ball(*bound, 64);
}

/// Holds the true value.
template <Scalar Real>
Ball enclose_solution(const SystemSolution<Real>& solution, std::size_t quantity,
                      const Formula& at) {
    const Ball bound = proven_bound(solution, quantity);
    const FirstOrderSystem& system = solution.form().system;
    const Bits bits = reading_bits(solution);
    const Ball x = enclose_constant(at, bits);
    // A binary number within a rounding of an end stands for that end.
    const Ball margin = exact_ball(machine_epsilon<Real>(), bits) * magnitude(x);
    if (x + margin < enclose_constant(system.left, bits) ||
        x - margin > enclose_constant(system.right, bits)) {
        throw InvalidInput("the point " + system.variable + " = " + excerpt(at) +
                           " is outside the interval " + solution.form().interval_text());
    }
    return widened(exact_value(system, component_curves(solution), quantity, at), bound);
}

}  // namespace layerbound::detail
