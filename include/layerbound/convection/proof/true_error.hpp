// The true error of any curve, against a reference from this engine.
#pragma once

#include <layerbound/convection/proof/certified_solve.hpp>
#include <layerbound/convection/proof/point_value.hpp>
#include <layerbound/enclose/gauge.hpp>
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

    /// The peak has at_most <= at_least (1 + accuracy) + floor. `size` is about max |curve|.
    Peak measure(const Curve& curve, const Ball& size, const Ball& accuracy, const Ball& floor) {
        if (!(curve.direction == Ball(outflow_is_right() ? -1 : 1))) {
            throw InvalidInput("this function's mesh was made for the opposite direction of flow");
        }
        if (!reference_) {
            const Ball relative = scaled(Ball(1), first_reference_exponent);
            reference_ = solve_with_proof(
                prover_, {.tolerance = round_up<Reference>(first_reference_tolerance(size, floor)),
                          .relative_tolerance = round_up<Reference>(relative)});
        }
        const auto sharpen = [this](const Ball& tolerance) {
            reference_ = solve_with_proof(prover_, {.tolerance = round_up<Reference>(tolerance)});
            return proven();
        };
        const FormulaProblem& problem = prover_.problem();
        return narrow_peak(enclose_gaps([&curve](Bits /*bits*/) { return curve; },
                                        {problem.left.position, problem.right.position}, accuracy,
                                        floor, proven(), sharpen));
    }

    /// What the last call of `measure` compared with.
    [[nodiscard]] const Solution<Reference>& reference() const { return reference_.value(); }

private:
    [[nodiscard]] ProvenCurve proven() const {
        return {exact_curve(*reference_), exact_ball(reference_->bound(), bits())};
    }

    Prover<Reference> prover_;
    std::optional<Solution<Reference>> reference_;
};

}  // namespace layerbound::detail
