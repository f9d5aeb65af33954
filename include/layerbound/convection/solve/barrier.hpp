// Solves for a barrier: the problem with the same operator whose solution gives K.
#pragma once

#include <algorithm>
#include <layerbound/adapt/loop.hpp>
#include <layerbound/adapt/stop_rule.hpp>
#include <layerbound/convection/bound/residual_estimator.hpp>
#include <layerbound/convection/problem/stability.hpp>
#include <layerbound/convection/scheme/collocation.hpp>
#include <layerbound/convection/solve/plan.hpp>
#include <optional>
#include <utility>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
using SolvedBarrier = std::optional<Outcome<Real, PiecewisePolynomial<Real>>>;

/// An approximate barrier whose bound, without K, is a small part of the margin if that can be had.
/// There is none if it overflows.
template <Scalar Real>
SolvedBarrier<Real> solve_barrier(const NormalForm<Real>& form, const Barrier<Real>& data) {
    constexpr int margin_parts = 64;     // so that the bound costs K less than 2%
    constexpr long long cells = 1000;    // K grows by a few digits a cell, and no type is that long
    constexpr long long per_piece = 50;  // for the layer at each break point
    if (!is_finite(Real(data.source + data.outflow + data.inflow))) {
        return std::nullopt;
    }
    NormalForm<Real> changed = form;
    changed.f = Field<Real>("f", as_expression(data.source));
    changed.outflow.g = form.outflow.lambda ? Real(-data.outflow) : data.outflow;
    changed.inflow.g = data.inflow;
    // The barrier is about K large, so it needs more digits than its tolerance suggests.
    const int digits = decades(Real(Real(1) / form.epsilon));
    const SolveOptions<Real> options{
        .order = std::min(order_for(Method::collocation, digits), most_barrier_degree),
        .max_cells = cells + per_piece * static_cast<long long>(form.segments.size())};
    const Goal<Real> goal{data.margin / Real(margin_parts)};
    try {
        ResidualEstimator<Real> estimate(changed, survey(changed), options.order);
        const Plan<Real> plan = make_plan(changed, estimate.found().facts, Real(1), goal, options);
        Collocation<Real> scheme(changed, plan.order);
        StopRule<Real> rule(goal, plan.max_cells, plan.digits);
        const auto solve = [&](std::vector<Real> nodes) {
            return scheme({form.interval, std::move(nodes)});
        };
        return adapt(plan.mesh.distances(), plan.order, solve, estimate, rule);
    } catch (const NeedsPrecision&) {
        return std::nullopt;
    }
}

}  // namespace layerbound::detail
