// A quantity of a proven solution as a curve, for other curves to be measured against.
#pragma once

#include <cstddef>
#include <layerbound/enclose/gauge.hpp>
#include <layerbound/system/proof/point_value.hpp>
#include <vector>

namespace layerbound::detail {

/// From left to right. They are looked for at the break points.
template <Scalar Real>
std::vector<Jump> quantity_jumps(const SystemSolution<Real>& solution, std::size_t quantity) {
    const SystemForm<Real>& form = solution.form();
    if (!form.system.quantities.at(quantity).value.node().mentions_x) {
        return {};
    }
    const auto ball = [bits = reading_bits(solution)](const Real& place) {
        return exact_ball(place, bits);
    };
    // The search for break points may miss a tie at a rounded end, so it is looked at in any case.
    const auto around = [&](const Real& end, const Real& inner) {
        const Ball epsilon = ball(form.epsilon);
        const Ball least =
            scaled(epsilon * (magnitude(ball(end)) + epsilon * ball(form.length())), 2);
        return Span::around({widened(ball(end), larger(size_of(ball(inner) - ball(end)), least))});
    };
    std::vector<Span> stretches{around(form.left, form.stretches.front().x_low)};
    for (std::size_t k = 1; k < form.stretches.size(); ++k) {
        stretches.push_back({ball(form.stretches[k - 1].x_high), ball(form.stretches[k].x_low)});
    }
    stretches.push_back(around(form.right, form.stretches.back().x_high));
    // In the scalar type x + 1 < 1 switches at a rounding of 1, which is far from 0 for its size.
    const Ball size = magnitude(ball(form.left)) + magnitude(ball(form.right));
    return jumps_within(form.system, component_curves(solution), quantity, stretches,
                        scaled(ball(form.epsilon) * size, 4));
}

/// The curve keeps the solution alive. Its distances are values of x, and its remainders aim for
/// `level`.
template <Scalar Real>
Curve quantity_curve(const SystemSolution<Real>& solution, std::size_t quantity,
                     const Ball& level) {
    const FirstOrderSystem& system = solution.form().system;
    std::vector<Curve> y = component_curves(solution);
    if (const std::optional<std::size_t> j = component_of(system.quantities.at(quantity).value)) {
        y[*j].cell = [solution, cell = y[*j].cell](std::size_t i) { return cell(i); };
        return y[*j];
    }
    return modelled_curve(system, y, quantity, quantity_jumps(solution, quantity), bits_of<Real>(),
                          level);
}

template <Scalar Real>
ProvenCurve proven_curve(const SystemSolution<Real>& solution, std::size_t quantity) {
    const Ball bound = proven_bound(solution, quantity);
    return {quantity_curve(solution, quantity, scaled(bound, -3)), bound};
}

}  // namespace layerbound::detail
