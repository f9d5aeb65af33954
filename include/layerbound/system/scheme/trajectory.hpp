// An approximation to Y: a continuous piecewise polynomial for each component, all of one degree
// on one mesh. Nodes are plain values of x, and each polynomial lives in its cell's own coordinate.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/approx/dense.hpp>
#include <layerbound/approx/pieces.hpp>
#include <layerbound/scalar/exact.hpp>
#include <layerbound/scalar/scalar.hpp>
#include <layerbound/system/problem/first_order.hpp>
#include <utility>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
struct Trajectory {
    std::vector<Real> nodes;  // ascending, with the break points
    std::vector<Pieces<Real>> components;

    static Trajectory zero(std::vector<Real> nodes, std::size_t size, std::size_t degree) {
        const Pieces<Real> flat{degree, Buffer<Real>(nodes.size(), Real(0)),
                                Buffer<Real>((nodes.size() - 1) * (degree - 1), Real(0))};
        return {std::move(nodes), std::vector(size, flat)};
    }

    [[nodiscard]] std::size_t cells() const { return nodes.size() - 1; }
    [[nodiscard]] std::size_t size() const { return components.size(); }
    [[nodiscard]] std::size_t degree() const { return components.front().degree; }
    [[nodiscard]] Real width(std::size_t cell) const { return nodes[cell + 1] - nodes[cell]; }

    /// A node belongs to the cell on its right.
    [[nodiscard]] CellPoint<Real> place_of(const Real& x) const {
        return locate(nodes, x, Real(0));
    }

    /// The sum of the sizes of a component's coefficients on a cell, which is about its largest
    /// value there.
    [[nodiscard]] Real extent(std::size_t component, std::size_t cell) const {
        const Pieces<Real>& pieces = components[component];
        Real sum = larger(magnitude(pieces.nodal[cell]), magnitude(pieces.nodal[cell + 1]));
        for (const Real& coefficient : pieces.bubbles_of(cell)) {
            sum += magnitude(coefficient);
        }
        return sum;
    }

    [[nodiscard]] Real extent(std::size_t component) const {
        Real largest(0);
        for (std::size_t cell = 0; cell < cells(); ++cell) {
            largest = larger(largest, extent(component, cell));
        }
        return largest;
    }

    /// Adds a multiple of a trajectory on the same mesh.
    void add(const Trajectory& other, const Real& factor) {
        for (std::size_t j = 0; j < size(); ++j) {
            for (const auto list : {&Pieces<Real>::nodal, &Pieces<Real>::bubbles}) {
                add_multiple((components[j].*list).data(), (other.components[j].*list).data(),
                             factor, (components[j].*list).size());
            }
        }
    }
};

/// The components that the problem itself has.
template <Scalar Real>
Trajectory<Real> without_probes(Trajectory<Real> y, const FirstOrderSystem& system) {
    y.components.resize(std::min(y.size(), system.own_size()));
    return y;
}

/// With the system's probes at the values that they pick up. `y` must have the other components.
template <Scalar Real>
Trajectory<Real> with_probes(Trajectory<Real> y, const FirstOrderSystem& system) {
    y = without_probes(std::move(y), system);
    for (const Probe& probe : system.probes) {
        Pieces<Real> flat = y.components.at(probe.component);
        const Real value = flat.nodal[probe.at_left ? 0 : y.cells()];
        std::fill(flat.nodal.begin(), flat.nodal.end(), value);
        std::fill(flat.bubbles.begin(), flat.bubbles.end(), Real(0));
        y.components.push_back(std::move(flat));
    }
    return y;
}

/// A narrower type may round two nodes to one.
template <Scalar Real, Scalar From>
Trajectory<Real> converted(const Trajectory<From>& y) {
    Trajectory<Real> result{{}, std::vector(y.size(), Pieces<Real>{y.degree(), {}, {}})};
    const auto copy = [](const auto& from, auto& to) {
        for (const From& number : from) {
            to.push_back(convert<Real>(number));
        }
    };
    copy(y.nodes, result.nodes);
    for (std::size_t j = 0; j < y.size(); ++j) {
        copy(y.components[j].nodal, result.components[j].nodal);
        copy(y.components[j].bubbles, result.components[j].bubbles);
    }
    return result;
}

}  // namespace layerbound::detail
