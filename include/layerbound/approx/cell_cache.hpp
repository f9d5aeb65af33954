// What was computed for each cell of the last mesh, so that a refinement pays for new cells only.
#pragma once

#include <cstddef>
#include <layerbound/scalar/scalar.hpp>
#include <utility>
#include <vector>

namespace layerbound::detail {

template <Scalar Real, class Entry>
class CellCache {
public:
    /// One entry for each cell; make(from, to) gives those that the last mesh did not have.
    template <class Make>
    const std::vector<Entry>& update(const std::vector<Real>& nodes, Make&& make) {
        const std::vector<Real> last = std::exchange(nodes_, {});
        std::vector<Entry> entries;
        entries.reserve(nodes.size() - 1);
        for (std::size_t i = 0, old = 0; i + 1 < nodes.size(); ++i) {
            while (old + 2 < last.size() && last[old] < nodes[i]) {
                ++old;
            }
            const bool known =
                !last.empty() && last[old] == nodes[i] && last[old + 1] == nodes[i + 1];
            entries.push_back(known ? std::move(entries_[old]) : make(nodes[i], nodes[i + 1]));
        }
        nodes_ = nodes;
        entries_ = std::move(entries);
        return entries_;
    }

private:
    std::vector<Real> nodes_;
    std::vector<Entry> entries_;
};

}  // namespace layerbound::detail
