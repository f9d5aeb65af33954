// Solves a first-order system to a proven tolerance. The cheap estimate shapes the mesh, and the
// proof goes on from there if it finds what the samples missed.
#pragma once

#include <layerbound/compiled.hpp>
#include <layerbound/system/bound/estimator.hpp>
#include <layerbound/system/proof/prover.hpp>
#include <layerbound/system/solve/answer.hpp>
#include <layerbound/system/solve/driver.hpp>
#include <memory>
#include <utility>

namespace layerbound::detail {

/// As `solve_system`. The best solution in a `SystemToleranceNotMet` is proven too.
template <Scalar Real>
SystemSolution<Real> solve_system_certified(FirstOrderSystem system,
                                            const SystemOptions<Real>& options = {}) {
    const auto form = std::make_shared<const SystemForm<Real>>(std::move(system));
    SystemDriver<Real> driver(form, options);
    BoundEstimator<Real> estimator(form, options.watcher);
    const SystemRun<Real> estimated = driver.run(estimator, driver.goal().before_proof());
    SystemProver<Real> prover(form, options.watcher);
    prover.start_from(estimated.best.report().level);
    // What the estimate could not reach, more proofs will not.
    return driver.run(prover, driver.goal(), estimated.shortfall).or_throw();
}

/// Null unless the solution is proven.
template <Scalar Real>
const SystemCertificate* certificate_of(const SystemSolution<Real>& solution) {
    return solution.is_certified() ? solution.report().certificate.get() : nullptr;
}

/// The certificate's trajectory as a solution, proven again. Its numbers must be ones of this type,
/// whose rounding the bounds then cover. Throws NoProof or InvalidInput.
template <Scalar Real>
SystemSolution<Real> verified_solution(FirstOrderSystem system, SystemCertificate certificate,
                                       std::vector<std::size_t> shown,
                                       const Watcher& watcher = {}) {
    const auto form = std::make_shared<const SystemForm<Real>>(std::move(system));
    shown = shown_or_unknowns(form->system, std::move(shown));
    Trajectory<Real> y{certificate.nodes.exactly<std::vector<Real>>(), {}};
    for (const ComponentData& one : certificate.components) {
        y.components.push_back({certificate.degree, one.nodal.exactly<Buffer<Real>>(),
                                one.bubbles.exactly<Buffer<Real>>()});
    }
    if (y.nodes.size() > 1) {  // another compiler may round an end such as exp(1) otherwise
        y.nodes.front() = form->left;
        y.nodes.back() = form->right;
        certificate.nodes = ExactNumbers::of(y.nodes);
    }
    certificate.arithmetic = arithmetic_of<Real>();
    const SystemVerdict verdict = verify(form->system, certificate, watcher);
    std::ranges::for_each(y.components, require_no_overflow<Real>);
    SystemBound<Real> report;
    const std::vector<Real> sizes = quantity_sizes(*form, y);
    for (const Real& bound : verdict.bounds.rounded_up<Real>()) {
        report.quantities.push_back({is_finite(bound) ? std::optional(bound) : std::nullopt,
                                     Real(0), sizes[report.quantities.size()]});
    }
    for (const std::size_t q : shown) {
        if (!report.quantities[q].bound) {
            throw NoProof("the certificate gives no bound for " + form->system.quantities[q].name);
        }
    }
    report.is_proven = true;
    report.is_unique_everywhere = verdict.is_unique_everywhere;
    report.certificate = std::make_shared<const SystemCertificate>(std::move(certificate));
    return {form, std::move(y), std::move(report), std::move(shown)};
}

#ifdef LAYERBOUND_COMPILED
LAYERBOUND_EXTERN template SystemSolution<double> solve_system_certified(
    FirstOrderSystem, const SystemOptions<double>&);
LAYERBOUND_EXTERN template SystemSolution<double> verified_solution(FirstOrderSystem,
                                                                    SystemCertificate,
                                                                    std::vector<std::size_t>,
                                                                    const Watcher&);
LAYERBOUND_EXTERN template SolvedQuantity<double> bounded<SystemProver<double>>(
    const EquationSet&, const Trajectory<double>&, const Request&);
#endif

}  // namespace layerbound::detail
