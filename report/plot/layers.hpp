// Finds the layers in a sampled curve, wherever they are.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/runtime/number.hpp>
#include <utility>
#include <vector>

namespace layerbound::report::plot {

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

/// With the gentler slopes on both sides, which a broad layer is mostly made of, but without the
/// flat tails of a thin one.
inline Layer framed(const Samples& curve, Layer run) {
    const Number reach =
        std::min(curve.span(run.first, run.last).scaled(2), curve.length() / Number(6));
    const Number gentle = (run.rise / curve.span(run.first, run.last)).scaled(-4);
    const auto joins = [&](std::size_t k, std::size_t first, std::size_t last) {
        return curve.span(first, last) < reach && curve.rise(k) > gentle * curve.span(k, k + 1);
    };
    for (bool grows = true; grows;) {
        const bool to_left = run.first > 0 && joins(run.first - 1, run.first - 1, run.last);
        const bool to_right =
            run.last + 1 < curve.x.size() && joins(run.last, run.first, run.last + 1);
        run.first -= to_left ? 1 : 0;
        run.last += to_right ? 1 : 0;
        grows = to_left || to_right;
    }
    const Number tail = run.rise / Number(200);
    for (Number cut = curve.rise(run.first); cut < tail; cut = cut + curve.rise(run.first)) {
        ++run.first;
    }
    for (Number cut = curve.rise(run.last - 1); cut < tail; cut = cut + curve.rise(run.last - 1)) {
        --run.last;
    }
    return run;
}

/// Those that take less than a quarter of the interval, the strongest first.
inline std::vector<Layer> steep_layers(const Samples& curve) {
    std::vector<Layer> found;
    for (const Layer& run : steep_runs(curve)) {
        if (Layer layer = framed(curve, run);
            curve.span(layer.first, layer.last).scaled(2) < curve.length()) {
            found.push_back(std::move(layer));
        }
    }
    std::stable_sort(found.begin(), found.end(),
                     [](const Layer& a, const Layer& b) { return a.rise > b.rise; });
    return found;
}

/// Corner layers, in which only the slope changes fast. `noise` is how far off the values may be.
inline std::vector<Layer> corner_layers(const Samples& curve, const Number& noise) {
    constexpr std::size_t least_samples = 6;  // with fewer it is a kink, and has no shape to show
    Samples slopes;
    for (std::size_t k = 0; k + 1 < curve.x.size(); ++k) {
        const Number step = curve.span(k, k + 1);
        slopes.x.push_back(curve.x[k] + step.scaled(-1));
        slopes.values.push_back(step > Number() ? (curve.values[k + 1] - curve.values[k]) / step
                                                : Number());
    }
    if (slopes.x.size() < least_samples) {
        return {};
    }
    const auto range = slopes.extremes();
    std::vector<Layer> found = steep_layers(slopes);
    std::erase_if(found, [&](const Layer& layer) {
        const Number turn = (slopes.values[layer.last] - slopes.values[layer.first]).magnitude();
        // A kink turns within a sample or two, however the curve bends around it.
        Number sharpest;
        for (std::size_t k = layer.first; k + 1 < layer.last; ++k) {
            sharpest = std::max(sharpest, slopes.rise(k) + slopes.rise(k + 1));
        }
        return layer.last < layer.first + least_samples || sharpest.scaled(1) > layer.rise ||
               turn.scaled(3) < range.second - range.first ||
               turn * slopes.span(layer.first, layer.last) < noise.scaled(4);
    });
    return found;
}

/// The strongest of both kinds, from left to right.
inline std::vector<Layer> layers_of(const Samples& curve, const Number& noise, std::size_t most) {
    std::vector<Layer> found = steep_layers(curve);
    for (const Layer& corner : corner_layers(curve, noise)) {
        if (std::ranges::none_of(found, [&](const Layer& other) {
                return other.first <= corner.last && corner.first <= other.last;
            })) {
            found.push_back(corner);
        }
    }
    found.resize(std::min(found.size(), most));
    std::sort(found.begin(), found.end(),
              [](const Layer& a, const Layer& b) { return a.first < b.first; });
    return found;
}

}  // namespace layerbound::report::plot
