// A piecewise polynomial at many points. One point's recurrence is a chain of dependent operations,
// so doubles go through it several at a time.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <layerbound/approx/pieces.hpp>
#include <span>
#include <vector>

namespace layerbound::runtime {

/// A place among the nodes, as `detail::locate` takes it.
template <Scalar Real>
struct Abscissa {
    Real at;
    Real remainder;
};

/// Neighbouring points are mostly in one cell, so it tries `cell` first.
template <Scalar Real>
inline detail::CellPoint<Real> locate_near(const std::vector<Real>& nodes, std::size_t cell,
                                           const Abscissa<Real>& place) {
    if (!(nodes[cell] < place.at && place.at < nodes[cell + 1])) {
        return detail::locate(nodes, place.at, place.remainder);
    }
    const Real offset = Real(place.at - nodes[cell]) + place.remainder;
    return {cell, Real(2) * Real(offset / Real(nodes[cell + 1] - nodes[cell])) - Real(1)};
}

inline constexpr std::size_t bulk_lanes = 8;  // enough to hide the latency of each step
using Lanes = std::array<double, bulk_lanes>;

/// The bubbles' part of `Pieces::value`, with its operations in its order.
template <std::invocable<std::size_t, std::size_t> Coefficient>
Lanes sum_of_bubbles(const Lanes& t, std::size_t count, const Coefficient& of_lane) {
    Lanes sum{};
    Lanes even;
    even.fill(1);
    Lanes odd = t;
    for (std::size_t k = 0; k < count; k += 2) {
#pragma GCC unroll 8  // keeps the lanes in registers
        for (std::size_t lane = 0; lane < bulk_lanes; ++lane) {
            even[lane] = 2 * t[lane] * odd[lane] - even[lane];
            sum[lane] += of_lane(lane, k) * (even[lane] - 1);
        }
        if (k + 1 == count) {
            break;
        }
#pragma GCC unroll 8  // keeps the lanes in registers
        for (std::size_t lane = 0; lane < bulk_lanes; ++lane) {
            odd[lane] = 2 * t[lane] * even[lane] - odd[lane];
            sum[lane] += of_lane(lane, k + 1) * (odd[lane] - t[lane]);
        }
    }
    return sum;
}

inline void values_in_lanes(const detail::Pieces<double>& pieces,
                            const std::array<std::size_t, bulk_lanes>& cells, const Lanes& t,
                            double* values) {
    const std::size_t count = pieces.degree - 1;
    const double* all = pieces.bubbles.data();
    const double* first = all + cells[0] * count;
    const bool share_a_cell =
        std::ranges::all_of(cells, [&](std::size_t cell) { return cell == cells[0]; });
    const Lanes sum =
        share_a_cell
            ? sum_of_bubbles(t, count,
                             [first](std::size_t /*lane*/, std::size_t k) { return first[k]; })
            : sum_of_bubbles(t, count, [&](std::size_t lane, std::size_t k) {
                  return all[cells[lane] * count + k];
              });
    for (std::size_t lane = 0; lane < bulk_lanes; ++lane) {
        const double* ends = &pieces.nodal[cells[lane]];
        values[lane] = ends[0] * ((1 - t[lane]) / 2) + ends[1] * ((1 + t[lane]) / 2) + sum[lane];
    }
}

template <Scalar Real, std::invocable<double> Place>
void evaluate_pieces(const std::vector<Real>& nodes, const detail::Pieces<Real>& pieces,
                     std::span<const double> x, std::span<double> values, const Place& place) {
    std::size_t done = 0;
    std::size_t cell = 0;
    if constexpr (std::same_as<Real, double>) {
        for (; done + bulk_lanes <= x.size(); done += bulk_lanes) {
            std::array<std::size_t, bulk_lanes> cells{};
            Lanes t{};
            for (std::size_t lane = 0; lane < bulk_lanes; ++lane) {
                const detail::CellPoint<double> found =
                    locate_near(nodes, cell, place(x[done + lane]));
                cells[lane] = cell = found.cell;
                t[lane] = found.t;
            }
            values_in_lanes(pieces, cells, t, &values[done]);
        }
    }
    for (; done < x.size(); ++done) {
        const detail::CellPoint<Real> found = locate_near(nodes, cell, place(x[done]));
        cell = found.cell;
        values[done] = static_cast<double>(pieces.value(cell, found.t));
    }
}

}  // namespace layerbound::runtime
