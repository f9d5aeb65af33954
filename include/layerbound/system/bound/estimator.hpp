// The bound of docs/general-bound.md with each maximum taken over samples. It is no proof: what
// lies between the samples is not seen.
#pragma once

#include <layerbound/system/bound/sampled_terms.hpp>
#include <layerbound/system/bound/sweep_search.hpp>
#include <memory>
#include <span>
#include <utility>

namespace layerbound::detail {

template <Scalar Real>
class BoundEstimator {
public:
    explicit BoundEstimator(std::shared_ptr<const SystemForm<Real>> form, Watcher watcher = {})
        : search_(std::make_unique<SweepSearch<Real>>(std::move(form), std::move(watcher))),
          derived_(search_->form()) {}

    /// Each quantity's weight is one over its tolerance, or 0 if it is not shown.
    SystemBound<Real> operator()(const Trajectory<Real>& y, std::span<const Real> weights) {
        return search_->run(y, weights, [this](Attempt<Real>& attempt) {
            const SystemForm<Real>& form = search_->form();
            SampledTerms<Real> source(form, search_->sampler(), derived_, attempt,
                                      search_->watcher());
            if (!source.is_invertible()) {
                return TubeReport<Real>{};
            }
            attempt.pieces = source.terms().pieces.pieces();
            Tube<Real> tube(source.terms(), source.least());
            const Closure linear = close_linear(tube, attempt.weights);
            auto conclusion = conclude(source, form.system, tube, linear, attempt.weights);
            return tube_report(source, tube, linear, std::move(conclusion), attempt.weights);
        });
    }

private:
    std::unique_ptr<SweepSearch<Real>> search_;  // its parts point at each other
    DerivedErrors<Real> derived_;
};

}  // namespace layerbound::detail
