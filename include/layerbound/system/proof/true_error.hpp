// The true error of a quantity of a solution, against a proven reference in a wider type.
#pragma once

#include <cstddef>
#include <layerbound/enclose/gauge.hpp>
#include <layerbound/system/proof/certified_solve.hpp>
#include <layerbound/system/proof/quantity_curve.hpp>
#include <utility>

namespace layerbound::detail {

/// Compares quantity `own` of the solution with quantity `wanted` of the system. The peak has
/// at_most <= at_least (1 + accuracy) + floor. `size` is about the largest value.
template <Scalar Reference, Scalar Real>
Peak peak_error(const FirstOrderSystem& system, std::size_t wanted,
                const SystemSolution<Real>& solution, std::size_t own, const Ball& size,
                const Ball& accuracy, const Ball& floor) {
    constexpr long most_overestimate = 16;  // in bits, of a bound over the error
    const Ball bound = exact_ball(solution.bound(own).value(), 64);
    Curve curve = quantity_curve(
        solution, own, larger(scaled(floor, -2), scaled(accuracy * bound, -most_overestimate)));
    SystemOptions<Reference> options{.shown = {wanted}, .start = solution};
    const auto sharpen = [&](const Ball& tolerance) {
        options.tolerance = round_up<Reference>(tolerance);
        const SystemSolution<Reference> reference = solve_system_certified(system, options);
        options.start = reference;
        return proven_curve(reference, wanted);
    };
    return narrow_peak(enclose_gaps([&curve](Bits /*bits*/) { return curve; },
                                    {system.left, system.right}, accuracy, floor,
                                    sharpen(first_reference_tolerance(size, floor)), sharpen));
}

}  // namespace layerbound::detail
