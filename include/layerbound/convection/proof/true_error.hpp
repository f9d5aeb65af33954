// The true error of any curve, from both sides: it is within |reference - curve| +- the proven
// bound of a much better reference solution.
#pragma once

#include <layerbound/convection/proof/certified_solve.hpp>
#include <layerbound/enclose/largest_gap.hpp>
#include <optional>
#include <utility>

namespace layerbound::detail {

/// Keeps its reference, so that several curves can be measured against one problem.
template <Scalar Reference>
class ErrorGauge {
public:
    explicit ErrorGauge(const FormulaProblem& problem, Watcher watcher = {})
        : prover_(problem, share_form<Reference>(problem), std::move(watcher)) {}

    [[nodiscard]] bool outflow_is_right() const { return prover_.form()->interval.mirrored; }

    /// Enough for curves to be compared with the reference.
    [[nodiscard]] static Bits bits() { return 2 * bits_of<Reference>(); }

    /// Each peak has at_most <= at_least (1 + accuracy) + floor. `size` is about max |curve|.
    Gaps measure(const Curve& curve, const Ball& size, const Ball& accuracy, const Ball& floor) {
        if (!(curve.direction == Ball(outflow_is_right() ? -1 : 1))) {
            throw InvalidInput("this function's mesh was made for the opposite direction of flow");
        }
        std::pair ends{enclose_constant(prover_.problem().left.position, bits()),
                       enclose_constant(prover_.problem().right.position, bits())};
        if (outflow_is_right()) {
            std::swap(ends.first, ends.second);
        }
        if (!reference_) {
            sharpen({.tolerance = round_up<Reference>(larger(scaled(size, -48), scaled(floor, -3))),
                     .relative_tolerance = round_up<Reference>(scaled(Ball(1), -48))});
        }
        for (int round = 0; round < 40; ++round) {
            const Ball bound = exact_ball(reference_->bound(), bits());
            Gaps gaps =
                GapFinder::find(curve, curve_of(*reference_, bits()), ends, scaled(accuracy, -2),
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
            sharpen({.tolerance = round_up<Reference>(scaled(wanted, -1))});
        }
        throw NeedsPrecision("the error could not be enclosed to " + quote(accuracy, 3) +
                             " with the floor " + quote(floor, 3) + "; raise either");
    }

    /// What the last call of `measure` compared with.
    [[nodiscard]] const Solution<Reference>& reference() const { return reference_.value(); }

private:
    void sharpen(const SolveOptions<Reference>& options) {
        reference_ = solve_with_proof(prover_, options);
    }

    Prover<Reference> prover_;
    std::optional<Solution<Reference>> reference_;
};

}  // namespace layerbound::detail
