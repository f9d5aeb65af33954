// New ascending nodes from old ones: added points, equal parts, and equidistribution.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/scalar/scalar.hpp>
#include <vector>

namespace layerbound::detail {

/// Points that are there already, or outside the ends, are skipped.
template <Scalar Real>
std::vector<Real> with_points(const std::vector<Real>& old, std::vector<Real> added) {
    std::erase_if(added, [&](const Real& at) { return !(old.front() < at && at < old.back()); });
    if (added.empty()) {
        return old;
    }
    added.insert(added.end(), old.begin(), old.end());
    std::sort(added.begin(), added.end());
    added.erase(std::unique(added.begin(), added.end()), added.end());
    return added;
}

/// Each cell in `parts` equal ones.
template <Scalar Real>
std::vector<Real> subdivided(const std::vector<Real>& old, int parts) {
    std::vector<Real> nodes;
    nodes.reserve((old.size() - 1) * parts + 1);
    for (std::size_t i = 0; i + 1 < old.size(); ++i) {
        for (int k = 0; k < parts; ++k) {
            nodes.push_back(old[i] + Real(old[i + 1] - old[i]) * ratio<Real>(k, parts));
        }
    }
    nodes.push_back(old.back());
    return nodes;
}

/// Each new cell has an equal part of the positive weights, spread evenly in their old cells.
template <Scalar Real>
std::vector<Real> equidistributed(const std::vector<Real>& old, const std::vector<Real>& weights,
                                  std::size_t cells) {
    std::vector<Real> sums{Real(0)};
    for (const Real& weight : weights) {
        sums.push_back(sums.back() + weight);
    }
    std::vector<Real> nodes{old.front()};
    std::size_t cell = 0;
    for (std::size_t i = 1; i < cells; ++i) {
        const Real goal = sums.back() * whole<Real>(i) / whole<Real>(cells);
        while (cell + 2 < old.size() && sums[cell + 1] < goal) {
            ++cell;
        }
        const Real fraction = Real(goal - sums[cell]) / Real(sums[cell + 1] - sums[cell]);
        nodes.push_back(old[cell] + Real(old[cell + 1] - old[cell]) * fraction);
    }
    nodes.push_back(old.back());
    return nodes;
}

}  // namespace layerbound::detail
