// The estimated residual bound, pass after pass.
#pragma once

#include <cstddef>
#include <layerbound/convection/bound/residual_estimator.hpp>
#include <layerbound/convection/solve/growth.hpp>

namespace layerbound::detail {

template <Scalar Real>
class Estimator {
public:
    Estimator(const NormalForm<Real>& form, const Analysis<Real>& analysis, std::size_t degree)
        : form_(form), residual_(form, analysis.found, degree), growth_(analysis.growth) {}

    /// u must meet the given boundary values, on a mesh that holds the break points.
    SplitBound<Real> operator()(const PiecewisePolynomial<Real>& u) {
        SplitBound<Real> state = residual_(u);
        if (residual_.has_new_facts()) {
            growth_ = find_growth(form_, residual_.found().facts);
        }
        if (!(growth_ == Real(1))) {
            state.scale(growth_);
        }
        if (!is_finite(state.bound)) {
            throw_overflow();
        }
        return state;
    }

private:
    const NormalForm<Real>& form_;
    ResidualEstimator<Real> residual_;
    Real growth_;
};

}  // namespace layerbound::detail
