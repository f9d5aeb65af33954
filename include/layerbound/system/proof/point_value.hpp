// A quantity of a solution at an exactly given point.
#pragma once

#include <cstddef>
#include <layerbound/enclose/curve.hpp>
#include <layerbound/enclose/model_program.hpp>
#include <layerbound/enclose/one_sided.hpp>
#include <layerbound/system/solve/solution.hpp>
#include <vector>

namespace layerbound::detail {

/// Enough to place any point within its cell, and to evaluate the cell's polynomials in powers.
template <Scalar Real>
Bits reading_bits(const SystemSolution<Real>& solution) {
    return 3 * bits_of<Real>() + 64 + static_cast<Bits>(2 * solution.degree());
}

/// The quantity as it is just right of a point, or inside the interval at its ends.
inline Formula piece_at(const FirstOrderSystem& system, const Formula& quantity, const Formula& at,
                        Bits bits) {
    const Formula point = variable(0);
    if (OneSide(at, 1, bits).sign_of(point - system.right) == 1) {
        return OneSide(system.right, -1, bits)(quantity);
    }
    const bool is_outside = OneSide(at, 1, bits).sign_of(point - system.left) == -1;
    return OneSide(is_outside ? system.left : at, 1, bits)(quantity);
}

/// The quantity's formula at the exact values of the solution's polynomials, which its bound covers
/// as it does the rounded value. Where it cannot be told on which side of a jump x lies, it holds
/// both. x must be in the interval.
template <Scalar Real>
Ball exact_value(const SystemSolution<Real>& solution, std::size_t quantity, const Formula& at) {
    const Bits bits = reading_bits(solution);
    const Ball x = enclose_constant(at, bits);
    const Trajectory<Real>& y = solution.trajectory();
    const auto component = [&](std::size_t j) {
        return value_at(curve_of(y.nodes, y.components[j], bits), x);
    };
    const Quantity& wanted = solution.form().system.quantities.at(quantity);
    if (const std::optional<std::size_t> j = component_of(wanted.value)) {
        return component(*j);
    }
    const FirstOrderSystem& system = solution.form().system;
    const Formula formula = piece_at(system, wanted.value, at, bits);
    std::vector<Span> box{Span::around({x})};
    std::vector<Model<Ball>> models;
    for (std::size_t j = 0; j < y.size(); ++j) {
        models.emplace_back(component(j));
        box.push_back(Span::around({models.back().range()}));
    }
    Ball value = Encloser(formula, bits).range(box).span.ball();
    if (!is_finite(value)) {  // it may have a limit at an end
        const Span whole = Span::around(
            {enclose_constant(system.left, bits), enclose_constant(system.right, bits)});
        ModelProgram<Ball> program({formula}, bits, whole, {system.left, system.right});
        program.place({box[0], x, Ball(0), true}, {1, bits});
        program.run(models, {1, bits});
        value = program.output(0).range();
    }
    if (!is_finite(value)) {
        throw NoProof(wanted.name + " is not finite at " + system.variable + " = " + excerpt(at) +
                      ", or cannot be shown to be");
    }
    return value;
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
    return widened(exact_value(solution, quantity, at), bound);
}

}  // namespace layerbound::detail
