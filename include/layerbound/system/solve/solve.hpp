// Solves a first-order system to a tolerance, with a bound that is estimated from samples.
#pragma once

#include <layerbound/compiled.hpp>
#include <layerbound/system/bound/estimator.hpp>
#include <layerbound/system/solve/driver.hpp>
#include <memory>
#include <utility>

namespace layerbound::detail {

/// Throws what system/solve/failures.hpp lists rather than return a larger bound.
template <Scalar Real>
SystemSolution<Real> solve_system(FirstOrderSystem system,
                                  const SystemOptions<Real>& options = {}) {
    const auto form = std::make_shared<const SystemForm<Real>>(std::move(system));
    SystemDriver<Real> driver(form, options);
    BoundEstimator<Real> estimator(form, options.watcher);
    return driver.run(estimator, driver.goal()).or_throw();
}

#ifdef LAYERBOUND_COMPILED
LAYERBOUND_EXTERN template SystemSolution<double> solve_system(FirstOrderSystem,
                                                               const SystemOptions<double>&);
#endif

}  // namespace layerbound::detail
