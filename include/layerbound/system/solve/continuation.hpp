// Walks from an easy problem at 0 to the stated one at 1, in strides that grow after a success and
// shrink after a failure. Each step starts from the last solution as it is, since extrapolation
// spoils a layer that moves.
#pragma once

#include <algorithm>
#include <concepts>
#include <layerbound/system/solve/work.hpp>

namespace layerbound::detail {

/// `attempt(part)` says whether it solved that problem. Returns the last part that was solved.
template <std::predicate<double> Attempt>
double walk(double reached, double stride, double least_stride, const Work& work,
            Attempt&& attempt) {
    constexpr int most_attempts = 1000;
    constexpr double growth = 1.5;
    constexpr double shrinkage = 0.4;
    bool has_just_failed = false;
    for (int count = 0; reached < 1 && stride >= least_stride; ++count) {
        if (count == most_attempts || work.is_used_up()) {
            break;
        }
        const double next = std::min(reached + stride, 1.0);
        if (attempt(next)) {
            reached = next;
            stride *= has_just_failed ? 1 : growth;
            has_just_failed = false;
        } else {
            stride = (next - reached) * shrinkage;
            has_just_failed = true;
        }
    }
    return reached;
}

}  // namespace layerbound::detail
