// Cuts the interval into pieces on which the trajectory and both sweeps are polynomials.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <layerbound/scalar/scalar.hpp>
#include <layerbound/system/bound/sweep.hpp>
#include <vector>

namespace layerbound::detail {

/// Both sweeps, with the ends of their steps in the order in which they were passed.
template <Scalar Real>
struct PlacedSweeps {
    Sweeps<Real> sweeps;
    std::array<std::vector<Real>, 2> places;
    std::array<Real, 2> regular{Real(0), Real(0)};  // the interval without the pieces at poles

    /// The left or the right end of a step.
    [[nodiscard]] const Real& edge(std::size_t side, std::size_t step, bool at_left) const {
        return places[side][step + (at_left == (side == from_left) ? 0 : 1)];
    }
};

template <Scalar Real>
struct Layout {
    std::vector<Real> cuts;
    std::vector<PieceHome> homes;  // one less

    /// `more` are further cuts, all within the interval.
    Layout(const std::vector<Real>& nodes, const PlacedSweeps<Real>& placed,
           std::vector<Real> more = {})
        : cuts(std::move(more)) {
        for (const std::vector<Real>* list : {&nodes, placed.places.data(), &placed.places[1]}) {
            cuts.insert(cuts.end(), list->begin(), list->end());
        }
        std::sort(cuts.begin(), cuts.end());
        cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
        homes.reserve(cuts.size() - 1);
        PieceHome home{0, {0, placed.sweeps[from_right].steps - 1}};
        for (std::size_t i = 0; i + 1 < cuts.size(); ++i) {
            const Real& x = cuts[i];
            home.cell += nodes[home.cell + 1] <= x ? 1 : 0;
            const auto has_ended = [&](std::size_t side) {
                return placed.edge(side, home.steps[side], false) <= x ? 1 : 0;
            };
            home.steps[from_left] += has_ended(from_left);
            home.steps[from_right] -= has_ended(from_right);
            home.apart = {x < placed.regular[0], x >= placed.regular[1]};
            homes.push_back(home);
        }
    }
};

}  // namespace layerbound::detail
