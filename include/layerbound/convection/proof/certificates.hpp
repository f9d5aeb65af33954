// From a solution to its certificate, and from a certificate back to a proven solution.
#pragma once

#include <array>
#include <cstddef>
#include <layerbound/convection/proof/proven_shares.hpp>
#include <layerbound/convection/solve/solution.hpp>
#include <layerbound/convection/verify/verify.hpp>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
PolynomialData data_of(const PiecewisePolynomial<Real>& u) {
    return {u.degree(), ExactNumbers::of(u.mesh().distances()), ExactNumbers::of(u.pieces().nodal),
            ExactNumbers::of(u.pieces().bubbles)};
}

template <Scalar Real>
ConvectionCertificate certificate_for(const PiecewisePolynomial<Real>& u,
                                      const ProofChoices& choices = {}) {
    const std::array ends{u.mesh().left(), u.mesh().right()};
    require_working_precision<Real>(ends);
    require_working_precision<Real>(u.mesh().distances());
    require_working_precision<Real>(u.pieces().nodal);
    require_working_precision<Real>(u.pieces().bubbles);
    return {arithmetic_of<Real>(),
            ExactNumbers::of(ends),
            u.mesh().outflow_is_right(),
            data_of(u),
            choices.barrier ? std::optional(*choices.barrier) : std::nullopt,
            choices.is_in_doubles};
}

template <Scalar Real>
ConvectionCertificate certificate_of(const Solution<Real>& u) {
    if (!u.is_certified()) {
        throw InvalidInput("the bound " + quote(u.bound(), 3) +
                           " is only estimated, so it has no certificate; use solve_certified or "
                           "with_proof first");
    }
    return certificate_for(u, proof_choices(u));
}

/// The certificate's function, proven again. The arithmetic is Real's, whatever the certificate
/// says. The shares are the proof's. A caller that has the problem's form may give it.
template <Scalar Real>
Solution<Real> verified_solution(const FormulaProblem& problem, ConvectionCertificate certificate,
                                 const Watcher& watcher = {}, SharedForm<Real> form = nullptr) {
    form = form ? form : share_form<Real>(problem);
    certificate.arithmetic = arithmetic_of<Real>();
    const ConvectionVerdict verdict = verify(problem, certificate, watcher);

    const auto ends = certificate.ends.exactly<std::vector<Real>>();
    const Interval<Real> interval{ends[0], ends[1], certificate.outflow_is_right};
    // Another compiler may round an end such as exp(1) to the next number.
    const auto is_near = [&](const Real& end, const Real& own) {
        return magnitude(Real(end - own)) <= Real(Real(2) * form->epsilon) * magnitude(own);
    };
    if (!is_near(interval.left, form->interval.left) ||
        !is_near(interval.right, form->interval.right)) {
        throw InvalidInput("the certificate spans " + interval.text() + ", but the interval is " +
                           form->interval.text());
    }
    const PolynomialData& data = certificate.u;
    PiecewisePolynomial<Real> u(
        {interval, data.distances.exactly<std::vector<Real>>()},
        {data.degree, data.nodal.exactly<Buffer<Real>>(), data.bubbles.exactly<Buffer<Real>>()});
    require_no_overflow(u.pieces());
    ProofChoices choices{certificate.is_in_doubles};
    if (certificate.barrier) {
        choices.barrier = std::make_shared<const PolynomialData>(std::move(*certificate.barrier));
    }
    try {
        const SplitBound<Real> state = assessment_of(u, verdict);
        return {std::move(form), std::move(u), state.bound, state.shares(), std::move(choices)};
    } catch (const NeedsPrecision&) {
        throw NoProof("no proof: the bound " + quote(verdict.bound, 3) +
                      " or one of its parts is out of this type's range");
    }
}

}  // namespace layerbound::detail
