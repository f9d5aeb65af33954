// An estimated solution from a pickle: its function and its bounds as they were, and no proof.
#pragma once

#include <cstddef>
#include <layerbound/approx/pieces.hpp>
#include <layerbound/errors.hpp>
#include <layerbound/saved/contents.hpp>
#include <vector>

namespace layerbound::runtime {

inline void require_fit(bool fits) {
    if (!fits) {
        throw InvalidInput(
            "the lists of the estimated solution do not fit its mesh or its problem");
    }
}

template <Scalar Real>
detail::Pieces<Real> pieces_of(std::size_t degree, std::size_t nodes,
                               const detail::ExactNumbers& nodal,
                               const detail::ExactNumbers& others) {
    require_fit(degree > 0 && nodes > 1 && nodal.size() == nodes &&
                others.size() == (nodes - 1) * (degree - 1));
    const std::vector<Real> first = nodal.rounded_up<Real>();
    const std::vector<Real> second = others.rounded_up<Real>();
    return {degree, {first.begin(), first.end()}, {second.begin(), second.end()}};
}

}  // namespace layerbound::runtime
