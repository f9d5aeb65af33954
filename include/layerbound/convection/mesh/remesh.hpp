// New meshes from old ones: added points, equal parts, and equidistribution.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/convection/mesh/mesh.hpp>
#include <layerbound/convection/problem/normal_form.hpp>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// Points that are there already, or outside the interval, are skipped.
template <Scalar Real>
Mesh<Real> with_points(const Mesh<Real>& mesh, std::vector<Real> added) {
    const std::vector<Real>& old = mesh.distances();
    std::erase_if(added, [&](const Real& at) { return !(Real(0) < at && at < old.back()); });
    if (added.empty()) {
        return mesh;
    }
    added.insert(added.end(), old.begin(), old.end());
    std::sort(added.begin(), added.end());
    added.erase(std::unique(added.begin(), added.end()), added.end());
    return {mesh.interval(), std::move(added)};
}

template <Scalar Real>
Mesh<Real> with_break_points(const NormalForm<Real>& form, const Mesh<Real>& mesh) {
    std::vector<Real> starts;
    for (const Segment<Real>& segment : form.segments) {
        starts.push_back(segment.start);
    }
    return with_points(mesh, std::move(starts));
}

/// Each cell in `parts` equal ones.
template <Scalar Real>
Mesh<Real> subdivided(const Mesh<Real>& mesh, int parts) {
    const std::vector<Real>& old = mesh.distances();
    std::vector<Real> distances;
    distances.reserve(mesh.cells() * parts + 1);
    for (std::size_t i = 0; i < mesh.cells(); ++i) {
        for (int k = 0; k < parts; ++k) {
            distances.push_back(old[i] + Real(old[i + 1] - old[i]) * ratio<Real>(k, parts));
        }
    }
    distances.push_back(old.back());
    return {mesh.interval(), std::move(distances)};
}

/// Each new cell has an equal part of the positive weights, spread evenly in their old cells.
template <Scalar Real>
Mesh<Real> equidistributed(const Mesh<Real>& mesh, const std::vector<Real>& weights,
                           std::size_t cells) {
    const std::vector<Real>& old = mesh.distances();
    std::vector<Real> sums{Real(0)};
    for (const Real& weight : weights) {
        sums.push_back(sums.back() + weight);
    }
    std::vector<Real> distances{Real(0)};
    std::size_t cell = 0;
    for (std::size_t i = 1; i < cells; ++i) {
        const Real goal = sums.back() * whole<Real>(i) / whole<Real>(cells);
        while (cell + 1 < mesh.cells() && sums[cell + 1] < goal) {
            ++cell;
        }
        const Real fraction = Real(goal - sums[cell]) / Real(sums[cell + 1] - sums[cell]);
        distances.push_back(old[cell] + Real(old[cell + 1] - old[cell]) * fraction);
    }
    distances.push_back(old.back());
    return {mesh.interval(), std::move(distances)};
}

}  // namespace layerbound::detail
