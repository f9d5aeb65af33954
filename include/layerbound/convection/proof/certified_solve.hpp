// Solving to a proven tolerance.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/compiled.hpp>
#include <layerbound/convection/proof/prover.hpp>
#include <layerbound/convection/solve/driver.hpp>
#include <layerbound/expression/local_programs.hpp>
#include <memory>
#include <optional>
#include <vector>

namespace layerbound::detail {

/// A narrow source away from 0 moves by a visible part of its width when its constants are rounded,
/// and the proof would see that. So float and double take f's values from long double.
template <Scalar Real>
SharedForm<Real> with_accurate_source(const SharedForm<Real>& form, const Formula& f) {
    if constexpr (HasLanes<Real>) {
        if (!f.node().is_constant()) {
            std::vector<long double> cuts{form->interval.inflow()};
            for (const Segment<Real>& segment : form->segments) {
                cuts.push_back(form->interval.point(segment.start));
            }
            std::sort(cuts.begin(), cuts.end());
            auto changed = std::make_shared<NormalForm<Real>>(*form);
            const auto bridged = bridged_at_ends({f}, form->interval.left, form->interval.right);
            changed->f = Field<Real>::sampled_by(
                "f", [wide = LocalPrograms<long double>(bridged ? bridged->front() : f, cuts)](
                         const Real* in, Real* out, std::size_t count, bool /*in_lanes*/) {
                    std::vector<long double> values(in, in + count);
                    wide.template sample<long double>(values.data(), values.data(), count);
                    std::transform(values.begin(), values.end(), out,
                                   [](long double value) { return static_cast<Real>(value); });
                    return std::all_of(out, out + count, is_finite<Real>);
                });
            changed->f_epsilon = static_cast<Real>(machine_epsilon<long double>());
            return changed;
        }
    }
    return form;
}

template <Scalar Real>
Run<Real> run_with_proof(Prover<Real>& prover, const SolveOptions<Real>& options) {
    const auto goal = Goal<Real>::of(options);
    const SharedForm<Real> form = with_accurate_source(prover.form(), prover.problem().equation.f);
    const auto prove = [&prover](const PiecewisePolynomial<Real>& u,
                                 const SplitBound<Real>& /*estimated*/) { return prover.prove(u); };
    return drive(form, prover.analysis(), goal, options, prove, prover.choices());
}

template <Scalar Real>
Solution<Real> solve_with_proof(Prover<Real>& prover, const SolveOptions<Real>& options) {
    return run_with_proof(prover, options).or_throw(options.method);
}

/// Leaves Arb out where the quick proof meets the tolerance. The shares are then the estimate's.
template <Scalar Real>
Solution<Real> solve_with_proof(FormulaProblem problem, SharedForm<Real> form,
                                const SolveOptions<Real>& options) {
    std::optional<Prover<Real>> prover;
    if constexpr (HasLanes<Real>) {
        if (const auto quick = QuickVerifier::of(problem, form->interval.mirrored)) {
            const auto goal = Goal<Real>::of(options);
            ProofChoices
                choices;  // of the last proof: a quick one meets the goal, and ends the run
            const auto prove = [&](const PiecewisePolynomial<Real>& u, SplitBound<Real> state) {
                const FastBall bound = quick->bound(certificate_for(u));
                if (!(bound <= FastBall::exactly(goal.tolerance(state.u.size())))) {
                    choices = (prover ? *prover : prover.emplace(problem, form)).choices();
                    return prover->prove(u);
                }
                choices = {.is_in_doubles = true};
                state.bound = round_up<Real>(as_ball(bound));
                state.is_proven = true;
                return state;
            };
            return drive(form, analyse(*form), goal, options, prove, choices)
                .or_throw(options.method);
        }
    }
    return solve_with_proof(prover.emplace(std::move(problem), std::move(form)), options);
}

#ifdef LAYERBOUND_COMPILED
LAYERBOUND_EXTERN template class Prover<double>;
LAYERBOUND_EXTERN template Run<double> run_with_proof(Prover<double>&, const SolveOptions<double>&);
LAYERBOUND_EXTERN template Solution<double> solve_with_proof(FormulaProblem, SharedForm<double>,
                                                             const SolveOptions<double>&);
#endif

}  // namespace layerbound::detail
