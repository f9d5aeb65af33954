// Which cells the bound's global term is due to. It is no part of any bound.
#pragma once

#include <cstddef>
#include <layerbound/convection/bound/residual_bound.hpp>
#include <vector>

namespace layerbound::detail {

/// Each cell's part of the global term, to steer refinement. The step between two means is split
/// in proportion to the swings, since the rougher cell causes it. `noise` is that of each mean.
template <class T>
std::vector<T> drift_by_cell(const Residual<T>& residual, const std::vector<T>& noise,
                             const T& global) {
    const std::vector<CellResidual<T>>& cells = residual.cells;
    std::vector<T> drift(cells.size(), T(0));
    T level = residual.at_outflow.value_or(cells[0].mean);
    T total(0);
    for (std::size_t i = 0; i < cells.size(); ++i) {
        const T next =
            smaller(larger(level, T(cells[i].mean - noise[i])), T(cells[i].mean + noise[i]));
        const T step = magnitude(T(next - level));
        const T before = i > 0 ? cells[i - 1].swing : T(0);
        const T part = before > T(0) ? T(step * T(before / T(before + cells[i].swing))) : T(0);
        drift[i > 0 ? i - 1 : 0] += part;
        drift[i] += step - part;
        total += step;
        level = next;
    }
    const T last = magnitude(T(residual.at_inflow.value_or(level) - level));
    drift.back() += last;
    total += last;
    for (T& share : drift) {
        share = total > T(0) ? T(global * T(share / total)) : T(0);
    }
    return drift;
}

}  // namespace layerbound::detail
