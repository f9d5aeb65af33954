// One pass: a scheme and the residual bound on a given mesh, with the constants that the bound
// needs.
#pragma once

#include <functional>
#include <layerbound/convection/bound/assessment.hpp>
#include <layerbound/convection/bound/sampled_residual.hpp>
#include <layerbound/convection/problem/survey.hpp>
#include <layerbound/convection/scheme/collocation.hpp>
#include <layerbound/convection/scheme/multilevel.hpp>
#include <layerbound/convection/solve/options.hpp>
#include <layerbound/errors.hpp>
#include <utility>

namespace layerbound::detail {

/// A survey of the coefficients, and the K that follows from it.
template <Scalar Real>
struct Analysis {
    using GrowthRule = Real (*)(const NormalForm<Real>&, const CoefficientFacts<Real>&);

    GrowthRule rule;
    Survey<Real> found;
    Real growth;

    Analysis(const NormalForm<Real>& form, GrowthRule growth_rule,
             const std::vector<Real>& extra = {})
        : rule(growth_rule), found(survey(form, extra)), growth(rule(form, found.facts)) {}
};

template <Scalar Real>
using Scheme = std::function<PiecewisePolynomial<Real>(const Mesh<Real>&)>;

template <Scalar Real>
using SchemeMaker = Scheme<Real> (*)(const NormalForm<Real>&, Method, int);

template <Scalar Real>
Scheme<Real> make_collocation(const NormalForm<Real>& form, Method /*method*/, int degree) {
    return Collocation<Real>(form, degree);
}

template <Scalar Real>
Scheme<Real> make_scheme(const NormalForm<Real>& form, Method method, int order) {
    check_order(method, order);
    if (method == Method::collocation) {
        return make_collocation(form, method, order);
    }
    return Multilevel<Real>(form, order);
}

[[noreturn]] inline void throw_overflow() {
    throw NeedsPrecision(
        "the solution or its bound is not finite in this scalar type: a type with "
        "more precision and range is needed, or a finer mesh if c is negative");
}

template <Scalar Real>
class Estimator {
public:
    Estimator(const NormalForm<Real>& form, Analysis<Real> analysis, std::size_t degree)
        : form_(form), analysis_(std::move(analysis)), sampler_(form, degree) {}

    /// u must meet the given boundary values, on a mesh that holds the break points.
    Assessment<Real> operator()(const PiecewisePolynomial<Real>& u) {
        const SampledResidual<Real> sampled = sampler_(u);
        if (!analysis_.found.b.covers(sampled.b_seen, form_.epsilon) ||
            !analysis_.found.c.covers(sampled.c_seen, form_.epsilon)) {
            analysis_ = Analysis<Real>(form_, analysis_.rule, sampler_.distances(u.mesh()));
        }
        for (const CellResidual<Real>& cell : sampled.residual.cells) {
            if (!is_finite(Real(cell.mean + cell.swing + cell.integral))) {
                throw_overflow();
            }
        }
        Assessment<Real> result = assess(form_, sampled, analysis_.found.facts, analysis_.growth);
        if (!is_finite(result.bound)) {
            throw_overflow();
        }
        return result;
    }

private:
    const NormalForm<Real>& form_;
    Analysis<Real> analysis_;
    ResidualSampler<Real> sampler_;
};

}  // namespace layerbound::detail
