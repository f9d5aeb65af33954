// The cells that a layer of known shape needs, in units of its width.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

namespace layerbound::detail {

class LayerCells {
public:
    /// Tails are given by their logarithms. `tail` is against the layer's height, and `local_tail`
    /// against its value in each cell. The cells end where it has fallen by exp(-depth).
    LayerCells(std::size_t degree, double tail, double local_tail, double depth)
        : degree_(static_cast<double>(degree)),
          tail_(tail),
          local_tail_(local_tail),
          depth_(depth) {
        double product = 1;
        for (std::size_t k = 2; k <= degree; ++k) {
            product *= static_cast<double>(k);
            if (k % safe_factors == 0 || k == degree) {
                log_factorial_ += std::log(std::exchange(product, 1));
            }
        }
    }

    /// The nodes for exp(-r t), with an r from `least_rate` to 1.
    [[nodiscard]] std::vector<double> exponential(double least_rate) const {
        std::vector<double> nodes{0};
        nodes.reserve(most_cells + 1);
        while (least_rate * nodes.back() < depth_ && nodes.size() <= most_cells) {
            nodes.push_back(nodes.back() + cell_after(least_rate * nodes.back()));
        }
        return nodes;
    }

    /// The nodes for exp(-t^2 / 2). Its high derivatives are those of a rate of about sqrt(s / 3).
    [[nodiscard]] std::vector<double> gaussian() const {
        std::vector<double> nodes{0};
        nodes.reserve(most_cells + 1);
        for (double t = 0; t * t / 2 < depth_ && nodes.size() <= most_cells; t = nodes.back()) {
            nodes.push_back(t + cell_after(t * t / 2) / std::sqrt(t * t + degree_ / 3));
        }
        return nodes;
    }

private:
    /// A low degree would need more, and gets them from refinement only if there is a layer.
    static constexpr std::size_t most_cells = 64;

    /// Their product cannot overflow at any degree.
    static constexpr std::size_t safe_factors = 32;

    /// The widest cell on which exp(-fall - t) has a small enough last coefficient. That is
    /// 2 exp(-fall - w/2) I_s(w/2), with the Bessel function from its first two terms.
    [[nodiscard]] double cell_after(double fall) const {
        const double known = std::min(tail_ + fall, local_tail_) - std::log(2.0) + log_factorial_;
        double width = 0;
        for (int step = 0; step < 4; ++step) {
            const double rest = width / 2 - width * width / (16 * (degree_ + 1));
            width = std::min(4 * std::exp((known + rest) / degree_), 3 * degree_);
        }
        return width;
    }

    double degree_;
    double tail_;
    double local_tail_;
    double depth_;
    double log_factorial_ = 0;
};

}  // namespace layerbound::detail
