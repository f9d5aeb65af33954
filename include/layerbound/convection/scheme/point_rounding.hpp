// In a narrow source away from 0, rounding the sample points changes f by far more than rounding
// its values does. The slope of f's interpolant takes that back.
#pragma once

#include <cstddef>
#include <layerbound/convection/problem/normal_form.hpp>
#include <vector>

namespace layerbound::detail {

/// Whether it matters in this cell, and a first-order correction is enough.
template <Scalar Real>
bool points_need_correction(const NormalForm<Real>& form, const Real& from, const Real& half) {
    const Real coarseness = larger(magnitude(form.interval.point(from)), from) / half;
    return coarseness > Real(100) && Real(coarseness * form.epsilon) < ratio<Real>(1, 100'000);
}

/// f was sampled at x, the rounded images of the places t, and has the slope df/dt there.
template <Scalar Real>
void correct_samples(const Interval<Real>& interval, const Real& from, const Real& half,
                     const std::vector<Real>& t, const Real* x, const Real* slope, Real* f) {
    for (std::size_t j = 0; j < t.size(); ++j) {
        const Real offset =
            Real(interval.distance(x[j]) - from) + interval.distance_remainder(x[j]);
        f[j] -= slope[j] * Real(offset / half - Real(Real(1) + t[j]));
    }
}

}  // namespace layerbound::detail
