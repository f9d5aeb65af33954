// How large each component of a trajectory is, so that steps and errors can be judged without
// units.
#pragma once

#include <cstddef>
#include <layerbound/system/bound/quantity_errors.hpp>
#include <layerbound/system/problem/first_order.hpp>
#include <layerbound/system/scheme/trajectory.hpp>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// For each component, whether it is an unknown itself or one of the quantities that are shown.
inline std::vector<bool> leading_components(const FirstOrderSystem& system,
                                            const std::vector<std::size_t>& shown = {}) {
    std::vector<bool> is_leading(system.components.size(), false);
    const auto mark = [&](const Quantity& quantity) {
        if (const auto component = component_of(quantity.value)) {
            is_leading[*component] = true;
        }
    };
    for (const Quantity& quantity : system.quantities) {
        if (quantity.is_unknown) {
            mark(quantity);
        }
    }
    for (const std::size_t quantity : shown) {
        mark(system.quantities[quantity]);
    }
    return is_leading;
}

template <Scalar Real>
class Sizes {
public:
    explicit Sizes(std::vector<bool> is_leading) : is_leading_(std::move(is_leading)) {}

    void measure(const Trajectory<Real>& y) {
        const std::size_t n = is_leading_.size();
        extents_.resize(n * y.cells(), Real(0));
        largest_.assign(n, Real(0));
        typical_.assign(n, Real(0));
        for (std::size_t j = 0; j < n; ++j) {
            for (std::size_t i = 0; i < y.cells(); ++i) {
                extents_[i * n + j] = y.extent(j, i);
                largest_[j] = larger(largest_[j], extents_[i * n + j]);
                typical_[j] += extents_[i * n + j] * y.width(i);
            }
            typical_[j] /= Real(y.nodes.back() - y.nodes.front());
            if (is_leading_[j]) {
                typical_[j] = largest_[j];
            }
        }
    }

    [[nodiscard]] bool is_leading(std::size_t j) const { return is_leading_[j]; }
    [[nodiscard]] const Real& largest(std::size_t j) const { return largest_[j]; }

    /// A derivative is 1/eps times larger in a layer than elsewhere, so it has its mean size here.
    [[nodiscard]] const Real& typical(std::size_t j) const { return typical_[j]; }

    [[nodiscard]] const Real& extent(std::size_t j, std::size_t cell) const {
        return extents_[cell * is_leading_.size() + j];
    }

    /// What a change in this cell is to be compared with.
    [[nodiscard]] Real local(std::size_t j, std::size_t cell) const {
        return larger(extent(j, cell), typical_[j]);
    }

private:
    std::vector<bool> is_leading_;
    std::vector<Real> extents_;
    std::vector<Real> largest_;
    std::vector<Real> typical_;
};

}  // namespace layerbound::detail
