// Solving with the residual bound: to a tolerance, or on a given mesh.
#pragma once

#include <layerbound/compiled.hpp>
#include <layerbound/convection/solve/driver.hpp>
#include <layerbound/convection/solve/growth.hpp>
#include <layerbound/convection/solve/options.hpp>
#include <layerbound/convection/solve/solution.hpp>
#include <utility>

namespace layerbound {

/// The constants of the bounds, for the conservative form.
template <Scalar Real>
struct Constants {
    Real beta;    // min |b|
    Real b_norm;  // max |b|
    Real c_norm;  // max |c|
    Real growth;  // K, which is 1 if c >= 0
};

namespace detail {

template <Scalar Real>
Solution<Real> solve_to_tolerance(const SharedForm<Real>& form, const SolveOptions<Real>& options) {
    const auto goal = Goal<Real>::of(options);
    return drive(form, analyse(*form), goal, options).or_throw(options.method);
}

template <Scalar Real>
Solution<Real> solve_on_mesh(const SharedForm<Real>& form, const Analysis<Real>& analysis,
                             const Mesh<Real>& mesh, Method method, int order) {
    const Scheme<Real> scheme = make_scheme(*form, method, order);
    PiecewisePolynomial<Real> u = scheme(with_break_points(*form, fitted(*form, mesh)));
    const SplitBound<Real> state = Estimator<Real>(*form, analysis, order)(u);
    return assessed(form, std::move(u), state);
}

#ifdef LAYERBOUND_COMPILED
LAYERBOUND_EXTERN template Solution<double> solve_to_tolerance(const SharedForm<double>&,
                                                               const SolveOptions<double>&);
LAYERBOUND_EXTERN template Solution<double> solve_on_mesh(const SharedForm<double>&,
                                                          const Analysis<double>&,
                                                          const Mesh<double>&, Method, int);
#endif

}  // namespace detail

/// Picks the order and the mesh. Throws `ToleranceNotMet` rather than return a larger bound.
template <Scalar Real, Problem P>
Solution<Real> solve(const P& problem, const SolveOptions<Real>& options = {}) {
    return detail::solve_to_tolerance(detail::share_form<Real>(problem), options);
}

/// One solve on this mesh with the break points added. `order` is the degree or the number of
/// levels.
template <Scalar Real, Problem P>
Solution<Real> solve_on(const P& problem, const Mesh<Real>& mesh, Method method, int order) {
    const auto form = detail::share_form<Real>(problem);
    detail::check_order(method, order);
    return detail::solve_on_mesh(form, detail::analyse(*form), mesh, method, order);
}

/// The first-order upwind scheme.
template <Scalar Real, Problem P>
Solution<Real> upwind(const P& problem, const Mesh<Real>& mesh) {
    return solve_on(problem, mesh, Method::extrapolation, 1);
}

/// Estimated from samples.
template <Scalar Real, Problem P>
Constants<Real> constants(const P& problem) {
    const auto analysis = detail::analyse(detail::NormalForm<Real>(problem));
    const auto& found = analysis.found;
    return {found.b.low, found.b.high, found.facts.reaction_most, analysis.growth};
}

}  // namespace layerbound
