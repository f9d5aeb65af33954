// How large the quantities are on a trajectory, and how much each component counts in them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/approx/kernels.hpp>
#include <layerbound/system/problem/form.hpp>
#include <layerbound/system/scheme/trajectory.hpp>
#include <span>
#include <vector>

namespace layerbound::detail {

/// Each quantity's largest size at a few points of each cell.
template <Scalar Real>
std::vector<Real> quantity_sizes(const SystemForm<Real>& form, const Trajectory<Real>& y) {
    using T = Lanes<Real>;
    constexpr std::size_t parts = 3;
    std::vector<Real> sizes(form.quantities.count, Real(0));
    std::vector<Real> places;
    for (std::size_t k = 0; k < padded<Real>(parts + 1); ++k) {
        places.push_back(whole<Real>(std::min(k, parts)) / whole<Real>(parts));
    }
    Evaluator<Real, T> evaluator(form.quantities.values);
    for (std::size_t cell = 0; cell < y.cells(); ++cell) {
        const Stretch<Real>& stretch = form.stretch_at(y.nodes[cell]);
        for (std::size_t k = 0; k < places.size(); k += lane_count<T>) {
            const T part = load_lanes<T>(&places[k]);
            evaluator.input(0) =
                stretch.template inside<T>(T(y.nodes[cell]) + T(y.width(cell)) * part);
            for (std::size_t j = 0; j < form.size; ++j) {
                evaluator.input(1 + j) =
                    y.components[j].template value<T>(cell, part + part - T(Real(1)));
            }
            evaluator.run();
            for (std::size_t q = 0; q < sizes.size(); ++q) {
                for (const Real& value : split_lanes(evaluator.output(q))) {
                    sizes[q] = is_finite(value) ? larger(sizes[q], magnitude(value)) : sizes[q];
                }
            }
        }
    }
    return sizes;
}

/// For each cell and component, about what its error counts in the weighted quantities.
template <Scalar Real>
std::vector<Real> component_weights(const SystemForm<Real>& form, const Trajectory<Real>& y,
                                    std::span<const Real> weights) {
    const VectorFunction<Real>& quantities = form.quantities;
    std::vector<Real> result(y.cells() * form.size, Real(0));
    Evaluator<Real> evaluator(quantities.linearised);
    for (std::size_t cell = 0; cell < y.cells(); ++cell) {
        evaluator.input(0) = y.nodes[cell] + y.width(cell) / Real(2);
        for (std::size_t j = 0; j < form.size; ++j) {
            const Buffer<Real>& nodal = y.components[j].nodal;
            evaluator.input(1 + j) = Real(nodal[cell] + nodal[cell + 1]) / Real(2);
        }
        evaluator.run();
        for (std::size_t k = 0; k < quantities.entries.size(); ++k) {
            const JacobianEntry& entry = quantities.entries[k];
            const Real weight =
                weights[entry.row] * magnitude(evaluator.output(quantities.count + k));
            Real& most = result[cell * form.size + entry.column];
            most = is_finite(weight) ? larger(most, weight) : most;
        }
    }
    return result;
}

}  // namespace layerbound::detail
