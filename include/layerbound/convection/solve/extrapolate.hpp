// Linss and Radojev's method on a given mesh: U = 2W - V from two upwind solves, and its bound.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/convection/bound/five_terms.hpp>
#include <layerbound/convection/mesh/layer_meshes.hpp>
#include <layerbound/convection/scheme/upwind_pair.hpp>
#include <layerbound/convection/solve/growth.hpp>
#include <layerbound/convection/solve/solution.hpp>
#include <layerbound/errors.hpp>
#include <optional>
#include <utility>

namespace layerbound {

template <Scalar Real>
class ExtrapolatedSolution : public Solution<Real> {
public:
    /// For the library's own use.
    ExtrapolatedSolution(Solution<Real> solution, BoundParts<Real> parts)
        : Solution<Real>(std::move(solution)), parts_(std::move(parts)) {}

    /// They sum to the bound.
    [[nodiscard]] const BoundParts<Real>& parts() const { return parts_; }

private:
    BoundParts<Real> parts_;
};

struct ExtrapolateOptions {
    bool vectorize = true;  // float and double only
};

namespace detail {

/// What keeps the paper's scheme from a problem, if anything does.
template <Scalar Real>
std::optional<std::string> outside_papers_class(const NormalForm<Real>& form) {
    for (const bool at_outflow : {true, false}) {
        if ((at_outflow ? form.outflow : form.inflow).lambda) {
            return "the paper's scheme needs the value of u at x = " +
                   quote(at_outflow ? form.interval.outflow() : form.interval.inflow()) +
                   "; `solve` takes slopes, fluxes and Robin conditions";
        }
    }
    for (const Segment<Real>& segment : form.segments) {
        if (segment.b_jumps) {
            return "the paper's scheme needs a continuous b, but b jumps at x = " +
                   quote(form.interval.point(segment.start)) + "; `solve` takes jumps";
        }
    }
    return std::nullopt;
}

template <Scalar Real>
bool is_in_papers_class(const NormalForm<Real>& form) {
    return !outside_papers_class(form);
}

template <Scalar Real>
void require_papers_class(const NormalForm<Real>& form) {
    if (const std::optional<std::string> reason = outside_papers_class(form)) {
        throw Unsupported(*reason);
    }
}

template <Scalar Real>
TermWeights<Real> term_weights(const NormalForm<Real>& form, const Analysis<Real>& analysis) {
    const Range<Real>& b = analysis.found.b;
    const Real reaction = form.length() * positive_part(analysis.found.reaction.high);
    const Real c_star = Real(Real(2) * b.high + reaction + b.low) / Real(Real(2) * b.low);
    return {analysis.growth * Real(2) / b.low, analysis.growth * c_star, Real(1) / b.high,
            ratio<Real>(1, 4) / form.eps};
}

/// The theorem is about exact arithmetic. Each step within a run, and each joint between runs,
/// rounds u and the flux. With constant coefficients on an even mesh those errors have one sign.
template <Scalar Real, class T>
Real sweep_rounding(const NormalForm<Real>& form, const Analysis<Real>& analysis,
                    const FiveTerms<Real, T>& terms, std::size_t cells, std::size_t steps) {
    const CoefficientFacts<Real>& facts = analysis.found.facts;
    const Real peak = green_peak(facts, stability(facts));
    const Real size =
        larger(terms.u_most(), magnitude(form.inflow.g)) + peak * terms.psi_mass() / Real(4);
    // Rounding also moves the points at which f is taken.
    const Real reach = larger(magnitude(form.interval.left), magnitude(form.interval.right));
    return analysis.growth * form.epsilon *
           Real(whole<Real>(4 * (cells / steps + steps + 4)) * size +
                peak * reach * terms.f_variation());
}

/// Updates the analysis if the mesh shows values of b or c that it missed.
template <class T, Scalar Real>
ExtrapolatedSolution<Real> extrapolate_in(const SharedForm<Real>& form, Analysis<Real>& analysis,
                                          const Mesh<Real>& mesh) {
    UpwindPair<Real, T> pair(*form, mesh);
    Pieces<Real> pieces{1, Buffer<Real>(mesh.cells() + 1), {}};
    Buffer<Real> shares(mesh.cells());
    const auto measure = [&] {
        FiveTerms<Real, T> terms(term_weights(*form, analysis), pair.most_steps(),
                                 pieces.nodal.data(), shares.data());
        pair.for_each_tile(terms);
        return terms;
    };
    FiveTerms<Real, T> terms = measure();
    if (!analysis.found.b.covers(terms.b_seen(), form->epsilon) ||
        !analysis.found.reaction.covers(terms.c_seen(), form->epsilon)) {
        analysis = analyse(*form, subdivided(mesh, 2).distances());
        terms = measure();
    }
    pieces.nodal.back() = form->inflow.g;
    BoundParts<Real> parts = terms.parts();
    PiecewisePolynomial<Real> u(mesh, std::move(pieces));
    parts.rounding =
        sweep_rounding(*form, analysis, terms, mesh.cells(), pair.most_steps()) +
        analysis.growth * analysis.found.b.high / analysis.found.b.low * end_shift(*form, u);
    if (!is_finite(parts.sum())) {
        throw_overflow();
    }
    return {{form, std::move(u), parts.sum(), std::move(shares)}, parts};
}

template <Scalar Real>
ExtrapolatedSolution<Real> extrapolate_on(const SharedForm<Real>& form, Analysis<Real>& analysis,
                                          const Mesh<Real>& mesh, bool vectorize = true) {
    return vectorize ? extrapolate_in<Lanes<Real>>(form, analysis, mesh)
                     : extrapolate_in<Real>(form, analysis, mesh);
}

}  // namespace detail

/// The paper's method. It needs given boundary values and a continuous b.
template <Scalar Real, Problem P>
ExtrapolatedSolution<Real> extrapolate(const P& problem, const Mesh<Real>& mesh,
                                       const ExtrapolateOptions& options = {}) {
    const auto form = detail::share_form<Real>(problem);
    detail::require_papers_class(*form);
    auto analysis = detail::analyse(*form);
    return detail::extrapolate_on(form, analysis, detail::fitted(*form, mesh), options.vectorize);
}

}  // namespace layerbound
