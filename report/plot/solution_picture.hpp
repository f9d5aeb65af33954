// The picture of a solution: each shown quantity, a close-up of each of its layers, the mesh, and
// the shares of the bound.
#pragma once

#include <algorithm>
#include <cstddef>
#include <fmt/format.h>
#include <layerbound/runtime/solution.hpp>
#include <string>
#include <utility>
#include <vector>
#include "plot/caption.hpp"
#include "plot/layers.hpp"
#include "plot/scale.hpp"
#include "plot/steps.hpp"
#include "plot/svg.hpp"

namespace layerbound::report::plot {

class SolutionPanels {
public:
    explicit SolutionPanels(runtime::Solution solution)
        : solution_(std::move(solution)),
          cells_(solution_.summary().cells),
          stride_(cells_ / most_cells_drawn + 1),
          places_(solution_.places(most_places, stride_)) {}

    [[nodiscard]] std::vector<Panel> panels() const {
        std::vector<Panel> result;
        const std::vector<runtime::Quantity> shown = solution_.shown();
        for (const runtime::Quantity& quantity : shown) {
            add_views(result, quantity, shown.size() == 1);
        }
        result.push_back(by_cell("Mesh", "width of the cell", [this](std::size_t i) {
            return solution_.node(i + 1) - solution_.node(i);
        }));
        result.push_back(by_cell("Where the error bound comes from",
                                 "the cell's share of the bound",
                                 [this](std::size_t i) { return solution_.share(i); }));
        return result;
    }

private:
    static constexpr std::size_t most_cells_drawn = 4'000;
    static constexpr std::size_t most_places = 20'000;
    static constexpr std::size_t most_layers = 7;  // with the whole view, they fill four rows
    static constexpr std::size_t most_layers_of_several = 3;

    /// They fill whole rows.
    void add_views(std::vector<Panel>& result, const runtime::Quantity& quantity,
                   bool is_alone) const {
        const std::vector<runtime::Step> steps = quantity.steps();
        const SteppedCurve sampled(quantity, places_, steps);
        const Samples& curve = sampled.drawn;
        const Number noise = quantity.bound().value();
        std::vector<Layer> layers;
        if (const auto [low, high] = sampled.smooth.extremes();
            !sampled.smooth.is_flat(quantity.size()) &&
            (steps.empty() || high - low > noise.scaled(2))) {
            layers =
                layers_of(sampled.smooth, noise, is_alone ? most_layers : most_layers_of_several);
        }
        result.push_back(view(is_alone ? "Solution" : quantity.name(), quantity, curve,
                              places_.front(), places_.back()));
        result.back().wide = layers.size() % 2 == 0;
        for (const Layer& layer : layers) {
            const Number margin = sampled.smooth.span(layer.first, layer.last).scaled(-2);
            const Number from = std::max(places_.front(), places_[layer.first] - margin);
            const Number to = std::min(places_.back(), places_[layer.last] + margin);
            result.push_back(view(close_up_title(from, to), quantity, curve, from, to));
        }
    }

    [[nodiscard]] std::string close_up_title(const Number& from, const Number& to) const {
        const Number& left = places_.front();
        const Number& right = places_.back();
        const long place = (right - left).decade() - 4;
        const bool is_at_end = from == left || to == right;
        const Number x = is_at_end ? (from == left ? left : right) : (from + to).scaled(-1);
        const long offset =
            std::max(left.magnitude(), right.magnitude()).decade() - (right - left).decade();
        const bool is_far_from_0 = x.magnitude() > (to - from);
        return fmt::format("Close-up of the layer {} {} = {}", is_at_end ? "at" : "near",
                           solution_.problem().variable(),
                           (is_at_end || is_far_from_0 ? x : x.rounded(place))
                               .brief(4 + static_cast<int>(std::max(offset, 0L))));
    }

    [[nodiscard]] Panel view(const std::string& heading, const runtime::Quantity& quantity,
                             const Samples& all, const Number& from, const Number& to) const {
        Samples part{{from}, {quantity.near(from)}};
        for (std::size_t k = 0; k < all.x.size(); ++k) {
            if (from < all.x[k] && all.x[k] < to) {
                part.x.push_back(all.x[k]);
                part.values.push_back(all.values[k]);
            }
        }
        part.x.push_back(to);
        part.values.push_back(quantity.near(to));
        const auto [low, high] = part.extremes();
        Number margin;
        if (const Number size = quantity.size(); part.is_flat(size)) {
            margin = size == Number() ? Number(1) : size.scaled(-3);
        }
        const Scale y(quantity.name(), low - margin, high + margin);
        const Scale x(solution_.problem().variable(), from, to);

        Trace line{"computed solution " + quantity.name(), Style::line, 0};
        for (std::size_t k = 0; k < part.x.size(); ++k) {
            line.points.emplace_back(x(part.x[k]), y(part.values[k]));
        }
        Trace nodes{
            stride_ > 1 ? fmt::format("mesh points (1 in {} shown)", stride_) : "mesh points",
            Style::dots, 1};
        for (std::size_t i = 0; i <= cells_; i += stride_) {
            if (const Number node = solution_.node(i); from <= node && node <= to) {
                nodes.points.emplace_back(x(node), y(quantity.near(node)));
            }
        }
        return {heading, x.tight_axis(), y.padded_axis(), {std::move(line), std::move(nodes)}};
    }

    /// Against the cell's number, which gives a layer room. A group of cells shows its largest.
    template <class Size>
    [[nodiscard]] Panel by_cell(const char* heading, const char* label, const Size& size) const {
        Trace trace{"", Style::line_and_dots, 0};
        for (std::size_t k = 0; k < cells_; k += stride_) {
            Number most;
            for (std::size_t j = k; j < std::min(k + stride_, cells_); ++j) {
                most = std::max(most, size(j));
            }
            trace.points.emplace_back(static_cast<double>(k + 1), most.log10());
        }
        return {heading,
                {"number of the cell, from left to right", Spacing::counting},
                {label, Spacing::powers_of_ten},
                {std::move(trace)}};
    }

    runtime::Solution solution_;
    std::size_t cells_;
    std::size_t stride_;
    std::vector<Number> places_;
};

inline Picture solution_picture(const runtime::Solution& solution, const std::string& bound) {
    const runtime::Summary& summary = solution.summary();
    return {fmt::format("{} error bound {} on {} cells{}",
                        summary.is_certified ? "Proven" : "Estimated", bound, summary.cells,
                        summary.is_unique_everywhere ? "" : "; other solutions may exist"),
            caption(summary.description), SolutionPanels(solution).panels()};
}

}  // namespace layerbound::report::plot
