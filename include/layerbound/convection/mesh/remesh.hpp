// New meshes from old ones: added points and equal parts.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/approx/nodes.hpp>
#include <layerbound/convection/mesh/mesh.hpp>
#include <layerbound/convection/problem/normal_form.hpp>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// Points that are there already, or outside the interval, are skipped.
template <Scalar Real>
Mesh<Real> with_points(const Mesh<Real>& mesh, std::vector<Real> added) {
    std::vector<Real> nodes = with_points(mesh.distances(), std::move(added));
    return nodes.size() == mesh.cells() + 1 ? mesh : Mesh<Real>(mesh.interval(), std::move(nodes));
}

template <Scalar Real>
Mesh<Real> with_break_points(const NormalForm<Real>& form, const Mesh<Real>& mesh) {
    std::vector<Real> starts;
    for (const Segment<Real>& segment : form.segments) {
        starts.push_back(segment.start);
    }
    return with_points(mesh, std::move(starts));
}

template <Scalar Real>
Mesh<Real> subdivided(const Mesh<Real>& mesh, int parts) {
    return {mesh.interval(), subdivided(mesh.distances(), parts)};
}

}  // namespace layerbound::detail
