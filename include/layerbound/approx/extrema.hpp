// The range of a function, from its samples and a search around the most promising ones.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/scalar/range.hpp>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
struct Extremum {
    Real x;
    Real value;
};

/// Golden-section search, until the value has settled to the working precision.
template <Scalar Real, class Function>
Extremum<Real> close_in(const Function& function, Real low, Extremum<Real> best, Real high,
                        const Real& epsilon) {
    const Real enough = math::sqrt(epsilon) * magnitude(high - low);
    while (magnitude(high - low) > enough) {
        const bool upward = magnitude(high - best.x) > magnitude(best.x - low);
        Real& far = upward ? high : low;
        const Real trial = best.x + Real(far - best.x) * ratio<Real>(21, 55);
        if (trial == best.x || trial == far) {
            break;
        }
        const Real value = function(trial);
        if (value < best.value) {
            (upward ? low : high) = best.x;
            best = {trial, value};
        } else {
            far = trial;
        }
    }
    return best;
}

/// The least value of `sign * function`, which has these values at the points x.
template <Scalar Real, class Function>
Extremum<Real> least(const Function& function, int sign, const std::vector<Real>& x,
                     const std::vector<Real>& values, const Real& epsilon) {
    const auto below = [sign](const Real& a, const Real& b) { return sign > 0 ? a < b : a > b; };
    std::size_t lowest = 0;
    std::vector<std::size_t> dips;
    for (std::size_t i = 1; i < x.size(); ++i) {
        if (below(values[i], values[lowest]) || !is_finite(values[lowest])) {
            lowest = i;
        }
        if (i + 1 < x.size() && below(values[i], values[i - 1]) &&
            !below(values[i + 1], values[i])) {
            dips.push_back(i);
        }
    }
    constexpr std::size_t most_dips = 8;
    std::sort(dips.begin(), dips.end(),
              [&](auto i, auto j) { return below(values[i], values[j]); });
    dips.resize(std::min(dips.size(), most_dips));
    const Real factor(sign);
    Extremum<Real> best{x[lowest], factor * values[lowest]};
    for (const std::size_t i : dips) {
        const Extremum<Real> found =
            close_in<Real>([&](const Real& at) { return Real(factor * function(at)); }, x[i - 1],
                           {x[i], factor * values[i]}, x[i + 1], epsilon);
        if (found.value < best.value) {
            best = found;
        }
    }
    return {best.x, factor * best.value};
}

}  // namespace layerbound::detail
