// The true error of any curve, from both sides: it is within |reference - curve| +- the proven
// bound of a much better reference solution.
#pragma once

#include <concepts>
#include <layerbound/enclose/largest_gap.hpp>
#include <utility>

namespace layerbound::detail {

/// The true solution is within `bound` of `curve`.
struct ProvenCurve {
    Curve curve;
    Ball bound;
};

/// A first reference has a relative error of 2 to this power, which does for data in double unless
/// they are nearly exact.
inline constexpr long first_reference_exponent = -48;

/// What a first reference should aim for, if `size` is about max |curve|.
inline Ball first_reference_tolerance(const Ball& size, const Ball& floor) {
    return larger(scaled(size, first_reference_exponent), scaled(floor, -3));
}

/// Each peak has at_most <= at_least (1 + accuracy) + floor. `sharpen` gives a reference that meets
/// a tolerance, or throws. `ends` are the interval's, in the order in which the curves run.
template <std::invocable<const Ball&> Sharpen>
Gaps enclose_gaps(const Curve& curve, const std::pair<Ball, Ball>& ends, const Ball& accuracy,
                  const Ball& floor, ProvenCurve reference, const Sharpen& sharpen) {
    constexpr int most_rounds = 40;  // each gains up to 64 bits
    for (int round = 0; round < most_rounds; ++round) {
        const Ball& bound = reference.bound;
        Gaps gaps = GapFinder::find(curve, reference.curve, ends, scaled(accuracy, -2),
                                    larger(scaled(floor, -2), scaled(bound, -2)));
        Ball wanted = bound;
        bool is_narrow = true;
        for (Peak* peak : {&gaps.everywhere, &gaps.at_nodes}) {
            peak->at_least = lower_end(peak->at_least - bound);
            peak->at_least = peak->at_least > Ball(0) ? peak->at_least : Ball(0);
            peak->at_most = upper_end(peak->at_most + bound);
            const Ball room = accuracy * peak->at_least + floor;
            is_narrow = is_narrow && peak->at_most <= peak->at_least + room - scaled(room, -3);
            wanted = smaller(wanted, larger(scaled(room, -3), scaled(bound, -64)));
        }
        if (is_narrow) {
            return gaps;
        }
        reference = sharpen(scaled(wanted, -1));
    }
    throw NeedsPrecision("the error could not be enclosed to " + quote(accuracy, 3) +
                         " with the floor " + quote(floor, 3) + "; raise either");
}

}  // namespace layerbound::detail
