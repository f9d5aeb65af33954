// The true error of any curve, from both sides: it is within |reference - curve| +- the proven
// bound of a much better reference solution.
#pragma once

#include <concepts>
#include <layerbound/enclose/largest_gap.hpp>
#include <utility>

namespace layerbound::detail {

/// The true solution is within `bound` of `curve`.
struct ProvenCurve {
    Curve curve;  // its origin has the bits that place a point within any cell
    Ball bound;
};

/// A first reference has a relative error of 2 to this power, which does for data in double unless
/// they are nearly exact.
inline constexpr long first_reference_exponent = -48;

/// What a first reference should aim for, if `size` is about max |curve|.
inline Ball first_reference_tolerance(const Ball& size, const Ball& floor) {
    return larger(scaled(size, first_reference_exponent), scaled(floor, -3));
}

struct TrueGaps : Gaps {
    bool is_narrow = true;  // each peak has at_most <= at_least (1 + accuracy) + floor
};

/// The peaks hold the true errors in any case. `curve_in` gives the curve with nodes of at least
/// some bits. `sharpen` gives a reference that meets a tolerance, or throws.
template <std::invocable<Bits> CurveIn, std::invocable<const Ball&> Sharpen>
TrueGaps enclose_gaps(const CurveIn& curve_in, const std::pair<Formula, Formula>& ends,
                      const Ball& accuracy, const Ball& floor, ProvenCurve reference,
                      const Sharpen& sharpen) {
    constexpr int most_rounds = 40;  // each gains up to 64 bits
    // A reference that is good enough may yet be blurred at a root or a jump. More digits help with
    // the first, and nothing does with the second.
    constexpr int most_idle_rounds = 2;
    constexpr long idle_gain = 32;  // in bits
    for (int round = 1, idle = 0;; ++round) {
        const Ball& bound = reference.bound;
        const Bits bits = reference.curve.origin.bits();
        const Curve curve = curve_in(bits);
        const ExactInterval interval{enclose_constant(ends.first, bits),
                                     enclose_constant(ends.second, bits)};
        TrueGaps gaps{GapFinder::find(curve, reference.curve, interval, scaled(accuracy, -2),
                                      larger(scaled(floor, -2), scaled(bound, -2)))};
        Ball wanted = bound;
        for (Peak* peak : {&gaps.everywhere, &gaps.at_nodes}) {
            peak->at_least = lower_end(peak->at_least - bound);
            peak->at_least = peak->at_least > Ball(0) ? peak->at_least : Ball(0);
            peak->at_most = upper_end(peak->at_most + bound);
            if (!is_finite(peak->at_most)) {
                throw NoProof("the error cannot be enclosed near x = " + quote(peak->x, 12));
            }
            const Ball room = accuracy * peak->at_least + floor;
            gaps.is_narrow =
                gaps.is_narrow && peak->at_most <= peak->at_least + room - scaled(room, -3);
            wanted = smaller(wanted, larger(scaled(room, -3), scaled(bound, -64)));
            if (!curve.exact_node) {
                break;
            }
        }
        const bool is_idle = !(wanted < bound);
        if (gaps.is_narrow || round == most_rounds || (is_idle && idle++ == most_idle_rounds)) {
            return gaps;
        }
        reference = sharpen(scaled(wanted, is_idle ? -idle_gain : -1));
    }
}

/// The largest error, which is narrow or is not returned.
inline Peak narrow_peak(const TrueGaps& gaps) {
    if (!gaps.is_narrow) {
        throw NeedsPrecision(
            "the error could only be enclosed from " + quote(gaps.everywhere.at_least, 3) + " to " +
            quote(gaps.everywhere.at_most, 3) + "; raise the accuracy or the floor");
    }
    return gaps.everywhere;
}

}  // namespace layerbound::detail
