// Meshes from the mesh of a trajectory: fitted to another interval, and rid of needless nodes.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/approx/nodes.hpp>
#include <layerbound/system/problem/form.hpp>
#include <layerbound/system/scheme/resampler.hpp>
#include <layerbound/system/solve/tails.hpp>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// Stretches `y` to the form's interval, and returns the nodes that it should have there. A node
/// that is a break point but for rounding becomes that point.
template <Scalar Real>
std::vector<Real> stretch_to(const SystemForm<Real>& form, Trajectory<Real>& y) {
    constexpr int nearness = 1000;  // to a break point, by the width of the cell
    const Real from = y.nodes.front();
    const Real to = y.nodes.back();
    if (!(from == form.left && to == form.right)) {
        const Real factor = form.length() / Real(to - from);
        for (Real& x : y.nodes) {
            x = Real(x - from) < Real(to - x) ? Real(form.left + Real(x - from) * factor)
                                              : Real(form.right - Real(to - x) * factor);
        }
    }
    std::vector<Real> nodes = y.nodes;
    nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
    const std::vector<Real> cuts = form.cuts();
    for (const Real& cut : std::span(cuts).subspan(1, cuts.size() - 2)) {
        const auto above = std::upper_bound(nodes.begin() + 1, nodes.end() - 1, cut);
        const Real reach = Real(*above - *(above - 1)) / Real(nearness);
        for (const auto near : {above - 1, above}) {
            if (magnitude(*near - cut) < reach && !std::ranges::binary_search(cuts, *near)) {
                *near = cut;
            }
        }
    }
    return with_points(nodes, cuts);
}

/// The break points and an even selection of the other nodes, so that at most `cells` remain.
template <Scalar Real>
std::vector<Real> limited(const SystemForm<Real>& form, std::vector<Real> nodes,
                          std::size_t cells) {
    if (nodes.size() <= cells + 1) {
        return nodes;
    }
    const std::size_t spare = cells - std::min(cells, form.stretches.size());
    std::vector<Real> kept;
    for (std::size_t k = 1; k <= spare; ++k) {
        kept.push_back(nodes[k * (nodes.size() - 1) / (spare + 1)]);
    }
    return with_points(form.cuts(), std::move(kept));
}

/// Joins cells from left to right while one polynomial does for them. Its parts must outlive it.
template <Scalar Real>
class Merger {
public:
    Merger(const SystemForm<Real>& form, Resampler<Real>& resampler, Tails<Real>& tails)
        : form_(&form),
          resampler_(&resampler),
          tails_(&tails),
          joined_(Trajectory<Real>::zero({Real(0), Real(1)}, form.size, resampler.degree())) {}

    std::vector<Real> operator()(const Trajectory<Real>& y) {
        tails_->measure(y);
        std::vector<Real> nodes{y.nodes.front()};
        for (std::size_t first = 0, next = 1; next < y.cells(); ++next) {
            const bool is_cut = form_->stretch_at(y.nodes[next]).start == y.nodes[next];
            if (is_cut || next - first >= most_parts || !is_smooth(y, next - 1) ||
                !is_smooth(y, next) || !can_join(y, first, next + 1)) {
                nodes.push_back(y.nodes[next]);
                first = next;
            }
        }
        nodes.push_back(y.nodes.back());
        return nodes;
    }

private:
    /// Keeps the time linear in the cells.
    static constexpr std::size_t most_parts = 32;
    /// A joined cell stays this far below its limit, so that the next pass does not cut it again.
    static constexpr int slack = 4;

    [[nodiscard]] bool is_small(std::size_t j, const Real& error, const Real& extent) const {
        return Real(Real(slack) * tails_->excess(j, error, extent)) <= Real(1);
    }

    [[nodiscard]] bool is_smooth(const Trajectory<Real>& y, std::size_t cell) const {
        for (std::size_t j = 0; j < y.size(); ++j) {
            if (!is_small(j, tail_of(y, j, cell), y.extent(j, cell))) {
                return false;
            }
        }
        return true;
    }

    /// The old nodes are tested too, since a spike can lie between the samples.
    bool can_join(const Trajectory<Real>& y, std::size_t from, std::size_t to) {
        joined_.nodes = {y.nodes[from], y.nodes[to]};
        resampler_->fit(joined_, 0, y, from);
        if (!is_smooth(joined_, 0)) {
            return false;
        }
        for (std::size_t node = from + 1; node < to; ++node) {
            const Real t = joined_.place_of(y.nodes[node]).t;
            for (std::size_t j = 0; j < y.size(); ++j) {
                const Real gap = joined_.components[j].value(0, t) - y.components[j].nodal[node];
                if (!is_small(j, magnitude(gap), joined_.extent(j, 0))) {
                    return false;
                }
            }
        }
        return true;
    }

    const SystemForm<Real>* form_;
    Resampler<Real>* resampler_;
    Tails<Real>* tails_;
    Trajectory<Real> joined_;
};

}  // namespace layerbound::detail
