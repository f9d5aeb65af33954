// This engine's parts, put into the loop of adapt/.
#pragma once

#include <concepts>
#include <layerbound/adapt/loop.hpp>
#include <layerbound/adapt/stop_rule.hpp>
#include <layerbound/convection/solve/estimator.hpp>
#include <layerbound/convection/solve/options.hpp>
#include <layerbound/convection/solve/plan.hpp>
#include <layerbound/convection/solve/schemes.hpp>
#include <optional>
#include <utility>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
struct Run {
    Solution<Real> best;
    Real tolerance;
    std::optional<Shortfall> shortfall;

    Solution<Real> or_throw(Method method) && {
        if (shortfall) {
            throw_shortfall(std::move(best), tolerance, *shortfall, method);
        }
        return std::move(best);
    }
};

template <Scalar Real>
Solution<Real> assessed(const SharedForm<Real>& form, PiecewisePolynomial<Real> u,
                        const SplitBound<Real>& state, const ProofChoices& choices = {}) {
    return {form, std::move(u), state.bound, state.shares(),
            state.is_proven ? std::optional(choices) : std::nullopt};
}

/// `prove` is as in adapt/loop.hpp. `choices` are read at the end, so it may change them.
template <Scalar Real, class Prove = WithoutProof>
Run<Real> drive(const SharedForm<Real>& form, const Analysis<Real>& analysis,
                const Goal<Real>& goal, const SolveOptions<Real>& options, const Prove& prove = {},
                const ProofChoices& choices = {}) {
    constexpr bool wants_proof = !std::same_as<Prove, WithoutProof>;
    const Plan<Real> plan = make_plan(*form, analysis.found.facts, analysis.growth,
                                      wants_proof ? goal.before_proof() : goal, options);
    const Scheme<Real> scheme = make_scheme(*form, options.method, plan.order);
    Estimator<Real> estimator(*form, analysis, plan.order);
    StopRule<Real> rule(goal, plan.max_cells, plan.digits, wants_proof);

    const auto solve = [&](std::vector<Real> nodes) {
        return scheme({form->interval, std::move(nodes)});
    };
    int passes = 0;
    const auto estimate = [&](const PiecewisePolynomial<Real>& u) {
        SplitBound<Real> state = estimator(u);
        if (options.observer && !options.observer({++passes, assessed(form, u, state)})) {
            rule.stop();
        }
        return state;
    };
    auto outcome = adapt(plan.mesh.distances(), plan.order, solve, estimate, rule, prove);
    return {assessed(form, std::move(outcome.best), outcome.state, choices),
            rule.tolerance(outcome.state), outcome.shortfall};
}

}  // namespace layerbound::detail
