// The panels of `solve --plot`: u, a close-up of each layer, the mesh, and the shares of the bound.
#pragma once

#include <algorithm>
#include <cstddef>
#include <fmt/format.h>
#include <utility>
#include <vector>
#include "engine/track.hpp"
#include "plot/scale.hpp"
#include "plot/svg.hpp"

namespace layerbound::cli {

class SolutionPicture {
public:
    SolutionPicture(const Domain& domain, const AnySolution& u)
        : u_(u),
          track_(domain, u),
          digits_(4 + static_cast<int>(domain.offset_digits)),
          stride_(u.cells() / most_cells_drawn + 1),
          distances_(track_.distances(1, 20'000, stride_)) {
        for (const Ball& distance : distances_) {
            values_.push_back(u.rough_value(distance));
        }
    }

    [[nodiscard]] std::vector<plot::Panel> panels() const {
        std::vector<plot::Panel> result{view("Solution", distances_.front(), distances_.back())};
        const std::vector<Layer> found = layers();
        result[0].wide = found.size() % 2 == 0;
        for (const Layer& layer : found) {
            const Ball margin = scaled(distances_[layer.last] - distances_[layer.first], -2);
            const Ball from = larger(Ball(0), distances_[layer.first] - margin);
            const Ball to = smaller(distances_.back(), distances_[layer.last] + margin);
            const std::string title =
                is_zero(from) ? "Close-up of the layer at x = " + brief(track_.x_at(from), digits_)
                              : "Close-up of the layer near x = " +
                                    brief(track_.x_at(scaled(from + to, -1)), digits_);
            result.push_back(view(title, from, to));
        }
        result.push_back(by_cell("Mesh", "width of the cell",
                                 [this](std::size_t i) { return u_.node(i + 1) - u_.node(i); }));
        result.push_back(by_cell("Where the error bound comes from",
                                 "the cell's share of the bound",
                                 [this](std::size_t i) { return u_.share(i); }));
        return result;
    }

private:
    static constexpr std::size_t most_cells_drawn = 4'000;
    static constexpr std::size_t most_layers = 7;

    /// A run of samples.
    struct Layer {
        std::size_t first;
        std::size_t last;
        Ball rise{};
    };

    static std::pair<Ball, Ball> extremes(const std::vector<Ball>& values) {
        const auto [low, high] = std::minmax_element(values.begin(), values.end());
        return {*low, *high};
    }

    [[nodiscard]] Ball rise(std::size_t k) const { return magnitude(values_[k + 1] - values_[k]); }
    [[nodiscard]] Ball span(std::size_t first, std::size_t last) const {
        return distances_[last] - distances_[first];
    }

    /// Stretches where u would cross its whole range in a twelfth of the interval.
    [[nodiscard]] std::vector<Layer> steep_runs(const Ball& range) const {
        const Ball steep = Ball(12) * range / distances_.back();
        const Ball noise = scaled(range, -24);
        std::vector<Layer> runs;
        for (std::size_t k = 0; k + 1 < distances_.size(); ++k) {
            if (rise(k) > larger(steep * span(k, k + 1), noise)) {
                if (runs.empty() ||
                    span(runs.back().last, k) > span(runs.back().first, runs.back().last)) {
                    runs.push_back({k, k});
                }
                runs.back().last = k + 1;
                runs.back().rise += rise(k);
            }
        }
        return runs;
    }

    /// The strongest, from left to right, without their flat tails.
    [[nodiscard]] std::vector<Layer> layers() const {
        const auto [low, high] = extremes(values_);
        if (!(high - low > scaled(u_.size(), -44))) {
            return {};
        }
        std::vector<Layer> found;
        for (Layer run : steep_runs(high - low)) {
            const Ball tail = run.rise / Ball(200);
            for (Ball cut = rise(run.first); cut < tail; cut += rise(run.first)) {
                ++run.first;
            }
            for (Ball cut = rise(run.last - 1); cut < tail; cut += rise(run.last - 1)) {
                --run.last;
            }
            if (scaled(span(run.first, run.last), 2) < distances_.back()) {
                found.push_back(std::move(run));
            }
        }
        std::stable_sort(found.begin(), found.end(),
                         [](const Layer& a, const Layer& b) { return a.rise > b.rise; });
        found.resize(std::min(found.size(), most_layers));
        std::sort(found.begin(), found.end(), [this](const Layer& a, const Layer& b) {
            return u_.outflow_is_right() ? a.first > b.first : a.first < b.first;
        });
        return found;
    }

    [[nodiscard]] plot::Panel view(const std::string& title, const Ball& from,
                                   const Ball& to) const {
        std::vector<Ball> places{from};
        std::vector<Ball> values{u_.rough_value(from)};
        for (std::size_t k = 0; k < distances_.size(); ++k) {
            if (from < distances_[k] && distances_[k] < to) {
                places.push_back(distances_[k]);
                values.push_back(values_[k]);
            }
        }
        places.push_back(to);
        values.push_back(u_.rough_value(to));
        const auto [low, high] = extremes(values);
        Ball margin;
        if (!(high - low > scaled(u_.size(), -44))) {
            margin = is_zero(u_.size()) ? Ball(1) : scaled(u_.size(), -3);
        }
        const plot::Scale y("u", low - margin, high + margin);
        const bool turned = u_.outflow_is_right();
        const plot::Scale x("x", track_.x_at(turned ? to : from), track_.x_at(turned ? from : to));

        plot::Trace line{"computed solution u", plot::Style::line, 0};
        for (std::size_t k = 0; k < places.size(); ++k) {
            line.points.emplace_back(x(track_.x_at(places[k])), y(values[k]));
        }
        plot::Trace nodes{
            stride_ > 1 ? fmt::format("mesh points (1 in {} shown)", stride_) : "mesh points",
            plot::Style::dots, 1};
        for (std::size_t i = 0; i <= u_.cells(); i += stride_) {
            if (const Ball node = u_.node(i); !(node < from) && !(node > to)) {
                nodes.points.emplace_back(x(track_.x_at(node)), y(u_.rough_value(node)));
            }
        }
        return {title, x.tight_axis(), y.padded_axis(), {std::move(line), std::move(nodes)}};
    }

    /// Against the cell's number, which gives a layer room. A group of cells shows its largest.
    template <class Quantity>
    [[nodiscard]] plot::Panel by_cell(const char* title, const char* label,
                                      const Quantity& quantity) const {
        plot::Trace trace{"", plot::Style::line_and_dots, 0};
        for (std::size_t k = 0; k < u_.cells(); k += stride_) {
            Ball most;
            for (std::size_t j = k; j < std::min(k + stride_, u_.cells()); ++j) {
                most = larger(most, quantity(u_.outflow_is_right() ? u_.cells() - 1 - j : j));
            }
            trace.points.emplace_back(static_cast<double>(k + 1), log10_of(most));
        }
        return {title,
                {"number of the cell, from left to right", plot::Spacing::counting},
                {label, plot::Spacing::powers_of_ten},
                {std::move(trace)}};
    }

    const AnySolution& u_;
    Track track_;
    int digits_;  // of x in a title
    std::size_t stride_;
    std::vector<Ball> distances_;
    std::vector<Ball> values_;
};

}  // namespace layerbound::cli
