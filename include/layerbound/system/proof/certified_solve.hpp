// Solves a first-order system to a proven tolerance. The cheap estimate shapes the mesh, and the
// proof goes on from there if it finds what the samples missed.
#pragma once

#include <layerbound/system/bound/estimator.hpp>
#include <layerbound/system/proof/prover.hpp>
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
    prover.start_from(estimated.best.report().rung);
    // What the estimate could not reach, more proofs will not.
    return driver.run(prover, driver.goal(), estimated.shortfall).or_throw();
}

}  // namespace layerbound::detail
