// Finds the layers in a sampled curve, wherever they are.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/runtime/number.hpp>
#include <utility>
#include <vector>

namespace layerbound::cli::plot {

using runtime::Number;

struct Samples {
    std::vector<Number> x;  // from left to right
    std::vector<Number> values;

    [[nodiscard]] std::pair<Number, Number> extremes() const {
        const auto [low, high] = std::minmax_element(values.begin(), values.end());
        return {*low, *high};
    }

    /// Whether it varies by no more than the round-off of a double.
    [[nodiscard]] bool is_flat(const Number& size) const {
        const auto [low, high] = extremes();
        return high - low <= size.scaled(-44);
    }

    [[nodiscard]] Number rise(std::size_t k) const {
        return (values[k + 1] - values[k]).magnitude();
    }
    [[nodiscard]] Number span(std::size_t first, std::size_t last) const {
        return x[last] - x[first];
    }
    [[nodiscard]] Number length() const { return x.back() - x.front(); }
};

/// A run of samples.
struct Layer {
    std::size_t first;
    std::size_t last;
    Number rise{};
};

/// Stretches where the curve would cross its whole range in a twelfth of the interval.
inline std::vector<Layer> steep_runs(const Samples& curve) {
    const auto [low, high] = curve.extremes();
    const Number steep = Number(12) * (high - low) / curve.length();
    const Number noise = (high - low).scaled(-24);
    std::vector<Layer> runs;
    for (std::size_t k = 0; k + 1 < curve.x.size(); ++k) {
        if (curve.rise(k) > std::max(steep * curve.span(k, k + 1), noise)) {
            if (runs.empty() ||
                curve.span(runs.back().last, k) > curve.span(runs.back().first, runs.back().last)) {
                runs.push_back({k, k});
            }
            runs.back().last = k + 1;
            runs.back().rise = runs.back().rise + curve.rise(k);
        }
    }
    return runs;
}

/// The strongest, from left to right, without their flat tails.
inline std::vector<Layer> layers_of(const Samples& curve, std::size_t most) {
    std::vector<Layer> found;
    for (Layer run : steep_runs(curve)) {
        const Number tail = run.rise / Number(200);
        for (Number cut = curve.rise(run.first); cut < tail; cut = cut + curve.rise(run.first)) {
            ++run.first;
        }
        for (Number cut = curve.rise(run.last - 1); cut < tail;
             cut = cut + curve.rise(run.last - 1)) {
            --run.last;
        }
        if (curve.span(run.first, run.last).scaled(2) < curve.length()) {
            found.push_back(std::move(run));
        }
    }
    std::stable_sort(found.begin(), found.end(),
                     [](const Layer& a, const Layer& b) { return a.rise > b.rise; });
    found.resize(std::min(found.size(), most));
    std::sort(found.begin(), found.end(),
              [](const Layer& a, const Layer& b) { return a.first < b.first; });
    return found;
}

}  // namespace layerbound::cli::plot
