// A bound, with all that the loop needs to refine by it and to know when to stop.
#pragma once

#include <cstddef>
#include <layerbound/approx/extrema.hpp>
#include <layerbound/scalar/buffer.hpp>
#include <layerbound/scalar/scalar.hpp>
#include <vector>

namespace layerbound::detail {

/// bound = max local + sum of drift + rounding. The lists have an entry for each cell.
template <Scalar Real>
struct SplitBound {
    Real bound;
    Real rounding;  // the part that no mesh can remove
    Real noise;     // the level below which only many more cells can average round-off away
    Range<Real> u;  // of what is bounded, for a relative tolerance
    std::vector<Real> local;  // the parts of which only the largest counts
    std::vector<Real> drift;  // the parts that add up over the cells
    std::vector<Real> floor;  // a cell's share is noise below this
    bool is_proven = false;
    std::vector<std::vector<Real>> cuts{};  // where a proof had to cut each cell, if it says so

    [[nodiscard]] Buffer<Real> shares() const {
        Buffer<Real> sums(local.size());
        for (std::size_t i = 0; i < sums.size(); ++i) {
            sums[i] = local[i] + drift[i];
        }
        return sums;
    }

    /// Multiplies the bound and all its parts.
    void scale(const Real& factor) {
        bound *= factor;
        rounding *= factor;
        noise *= factor;
        for (std::vector<Real>* list : {&local, &drift, &floor}) {
            for (Real& part : *list) {
                part *= factor;
            }
        }
    }
};

}  // namespace layerbound::detail
