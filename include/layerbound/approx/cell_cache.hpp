// What was computed for each cell of the last mesh, so that a refinement pays for new cells only.
#pragma once

#include <cstddef>
#include <layerbound/convection/mesh/mesh.hpp>
#include <optional>
#include <utility>
#include <vector>

namespace layerbound::detail {

template <Scalar Real, class Entry>
class CellCache {
public:
    /// One entry for each cell; make(from, to) gives those that the last mesh did not have.
    template <class Make>
    const std::vector<Entry>& update(const Mesh<Real>& mesh, Make&& make) {
        const std::vector<Real>& nodes = mesh.distances();
        const std::optional<Mesh<Real>> last = std::exchange(mesh_, std::nullopt);
        std::vector<Entry> entries;
        entries.reserve(mesh.cells());
        for (std::size_t i = 0, old = 0; i < mesh.cells(); ++i) {
            while (last && old + 1 < last->cells() && last->distances()[old] < nodes[i]) {
                ++old;
            }
            const bool known = last && last->distances()[old] == nodes[i] &&
                               last->distances()[old + 1] == nodes[i + 1];
            entries.push_back(known ? std::move(entries_[old]) : make(nodes[i], nodes[i + 1]));
        }
        mesh_ = mesh;
        entries_ = std::move(entries);
        return entries_;
    }

private:
    std::optional<Mesh<Real>> mesh_;
    std::vector<Entry> entries_;
};

}  // namespace layerbound::detail
