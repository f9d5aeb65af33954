// A piecewise polynomial at many points. One point's recurrence is a chain of dependent operations,
// so doubles go through it several at a time.
#pragma once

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
detail::CellPoint<Real> locate_near(const std::vector<Real>& nodes, std::size_t cell,
                                    const Abscissa<Real>& place) {
    if (!(nodes[cell] < place.at && place.at < nodes[cell + 1])) {
        return detail::locate(nodes, place.at, place.remainder);
    }
    const Real offset = Real(place.at - nodes[cell]) + place.remainder;
    return {cell, Real(2) * Real(offset / Real(nodes[cell + 1] - nodes[cell])) - Real(1)};
}

/// The operations of `Pieces::value`, in its order.
template <std::size_t Lanes>
void values_in_lanes(const detail::Pieces<double>& pieces,
                     const std::array<detail::CellPoint<double>, Lanes>& places, double* values) {
    std::array<double, Lanes> t{};
    std::array<double, Lanes> one{};
    std::array<const double*, Lanes> bubbles{};
    for (std::size_t lane = 0; lane < Lanes; ++lane) {
        t[lane] = places[lane].t;
        one[lane] = 1;
        bubbles[lane] = pieces.bubbles_of(places[lane].cell).data();
    }
    std::array<double, Lanes> sum{};
    std::array<double, Lanes> before = one;
    std::array<double, Lanes> current = t;
    for (std::size_t k = 0; k + 1 < pieces.degree; ++k) {
        const std::array<double, Lanes>& at_ends = k % 2 == 0 ? one : t;
        for (std::size_t lane = 0; lane < Lanes; ++lane) {
            const double next = 2 * t[lane] * current[lane] - before[lane];
            before[lane] = current[lane];
            current[lane] = next;
            sum[lane] += bubbles[lane][k] * (next - at_ends[lane]);
        }
    }
    for (std::size_t lane = 0; lane < Lanes; ++lane) {
        const double* ends = &pieces.nodal[places[lane].cell];
        values[lane] = ends[0] * ((1 - t[lane]) / 2) + ends[1] * ((1 + t[lane]) / 2) + sum[lane];
    }
}

template <Scalar Real, std::invocable<double> Place>
void evaluate_pieces(const std::vector<Real>& nodes, const detail::Pieces<Real>& pieces,
                     std::span<const double> x, std::span<double> values, const Place& place) {
    std::size_t done = 0;
    std::size_t cell = 0;
    if constexpr (std::same_as<Real, double>) {
        constexpr std::size_t lanes = 8;  // enough to hide the latency of each step
        for (; done + lanes <= x.size(); done += lanes) {
            std::array<detail::CellPoint<double>, lanes> places{};
            for (std::size_t lane = 0; lane < lanes; ++lane) {
                places[lane] = locate_near(nodes, cell, place(x[done + lane]));
                cell = places[lane].cell;
            }
            values_in_lanes(pieces, places, &values[done]);
        }
    }
    for (; done < x.size(); ++done) {
        const detail::CellPoint<Real> found = locate_near(nodes, cell, place(x[done]));
        cell = found.cell;
        values[done] = static_cast<double>(pieces.value(cell, found.t));
    }
}

}  // namespace layerbound::runtime
