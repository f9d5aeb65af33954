// The estimated bound without K, from a sampled residual, with what a driver needs to refine by.
#pragma once

#include <concepts>
#include <cstddef>
#include <layerbound/adapt/split_bound.hpp>
#include <layerbound/convection/bound/drift.hpp>
#include <layerbound/convection/bound/residual_bound.hpp>
#include <layerbound/convection/bound/sampled_residual.hpp>
#include <layerbound/convection/problem/normal_form.hpp>
#include <layerbound/convection/problem/stability.hpp>
#include <limits>
#include <vector>

namespace layerbound::detail {

/// A bound on the Green's function: 1 / beta, or less if diffusion ties it to a given value.
template <Scalar Real>
Real green_peak(const CoefficientFacts<Real>& facts, const Stability<Real>& constants) {
    const Real reach = facts.lambda_out && facts.lambda_in
                           ? Real(1)
                           : smaller(Real(1), Real(facts.length * constants.b_most / facts.eps));
    return reach / constants.beta;
}

/// What the rounding of the data may do to the solution, which the residual cannot show.
template <Scalar Real>
Real data_rounding(const NormalForm<Real>& form, const SampledResidual<Real>& sampled,
                   const Real& peak, const Stability<Real>& constants) {
    const Real contrast = constants.b_most / constants.beta;
    const Real u_most = sampled.u_seen.size();
    // A source r moves u by at most peak times its integral, and by at most contrast max |r / c|.
    Real by_integral(0);
    Real by_reaction(0);
    for (std::size_t i = 0; i < sampled.doubts.size(); ++i) {
        const CellDoubt<Real>& doubt = sampled.doubts[i];
        if (doubt.c_least * form.length() > constants.b_most) {
            by_reaction = with_term(by_reaction, Real(doubt.source_noise / doubt.c_least));
        } else {
            by_integral += doubt.source_noise * sampled.residual.cells[i].width;
        }
    }
    Real sum = peak * by_integral + contrast * by_reaction +
               form.epsilon * u_most * Real(Real(2) + contrast);
    for (const FluxCondition<Real>* rule : {&form.outflow, &form.inflow}) {
        if (rule->lambda) {
            sum += form.epsilon * magnitude(rule->g) * contrast /
                   larger(constants.b_most, magnitude(*rule->lambda));
        }
    }
    // Rounding moves each jump, and with a jump of b the layer beside it.
    for (const Segment<Real>& segment : form.segments) {
        const Real shift = form.epsilon / Real(2) *
                           Real(magnitude(form.interval.point(segment.start)) +
                                (form.interval.outflow() == Real(0) ? Real(0) : segment.start));
        sum += peak * shift * Real(magnitude(segment.f_jump) + magnitude(segment.c_jump) * u_most);
        if (segment.b_jumps) {
            sum += smaller(Real(shift * constants.b_most / form.eps), Real(1)) *
                   magnitude(segment.inside_jump) * u_most / constants.beta;
        }
    }
    if constexpr (std::floating_point<Real>) {
        sum += u_most > 0 ? std::numeric_limits<Real>::min() : 0;  // underflow
    }
    return sum + contrast * sampled.end_shift;
}

template <Scalar Real>
SplitBound<Real> assess(const NormalForm<Real>& form, const SampledResidual<Real>& sampled,
                        const CoefficientFacts<Real>& facts) {
    const Stability<Real> constants = stability(facts);
    const Real peak = green_peak(facts, constants);
    ResidualTerms<Real> terms = residual_terms(sampled.residual, facts, constants);
    const std::size_t cells = sampled.doubts.size();
    std::vector<Real> noise(cells);
    for (std::size_t i = 0; i < cells; ++i) {
        const CellDoubt<Real>& doubt = sampled.doubts[i];
        noise[i] =
            Real(2) * doubt.flux_noise + Real(8) * form.epsilon * doubt.u_most *
                                             Real(form.eps / sampled.residual.cells[i].width);
    }
    SplitBound<Real> result{terms.global + terms.local,
                            data_rounding(form, sampled, peak, constants),
                            Real(0),
                            sampled.u_seen,
                            std::move(terms.local_by_cell),
                            drift_by_cell(sampled.residual, noise, terms.global),
                            std::move(noise)};
    for (std::size_t i = 0; i < cells; ++i) {
        const Real unresolved = peak * sampled.doubts[i].unresolved;
        result.bound += unresolved;
        result.noise += peak * sampled.doubts[i].source_noise * sampled.residual.cells[i].width;
        result.drift[i] += unresolved;
        result.floor[i] =
            Real(4) * constants.local_factor * sampled.doubts[i].flux_noise /
            larger(constants.b_most, Real(form.eps / sampled.residual.cells[i].width));
    }
    result.noise += result.rounding;
    result.bound += result.rounding;
    return result;
}

}  // namespace layerbound::detail
