// Bounds a Chebyshev series in `double` on [-1, 1] to within 9%. With t = cos(a), a trigonometric
// polynomial of degree d that peaks at P stays above P cos(d r) at the distance r from its peak
// (Riesz), and the nearest sample has d r <= pi/8. docs/fast-balls.md has the error analysis.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <layerbound/enclose/fast_ball.hpp>
#include <map>
#include <span>
#include <vector>

namespace layerbound::detail {

class FastPeak {
public:
    /// At least the peak, or not finite. `sum` is at least the sum of the |series[k]|.
    static double of(std::span<const double> series, double sum) {
        if (series.size() <= 2 || series.size() > most_terms || !std::isfinite(4 * sum)) {
            return sum;
        }
        const std::size_t step = series.size() <= 64 ? 4 : 64;  // few tables serve all lengths
        const std::size_t count = (series.size() + step - 1) / step * step;
        thread_local std::map<std::size_t, FastPeak> meters;
        const double peak = meters.try_emplace(count, count).first->second.sampled(series);
        // Each cosine errs by less than 2 units, and each term passes fewer than `count` + 2
        // roundings.
        const double error = static_cast<double>(count + 4) * rounding::unit * sum;
        return std::min(sum, rounding::raised(loss * (peak + error)) + rounding::tiny);
    }

    /// For `count` terms, which is a multiple of 4. There are 4 count - 2 steps in the angle, which
    /// are more than 4 for each degree, and symmetry leaves 2 count samples.
    explicit FastPeak(std::size_t count) : samples_(2 * count), table_(count * samples_) {
        const std::size_t steps = 4 * count - 2;
        std::vector<double> cosines;
        for (std::size_t j = 0; j <= steps; ++j) {
            const Ball turn = Ball(static_cast<long>(j)) / Ball(static_cast<long>(steps));
            cosines.push_back(number_from<FastBall>(turn.map(arb_cos_pi)).mid());
        }
        for (std::size_t k = 0; k < count; ++k) {
            for (std::size_t j = 0; j < samples_; ++j) {
                const std::size_t turn = j * k % (2 * steps);
                table_[k * samples_ + j] = cosines[std::min(turn, 2 * steps - turn)];
            }
        }
    }

private:
    static constexpr double loss = 1.0824;           // above 1 / cos(pi/8)
    static constexpr std::size_t most_terms = 1024;  // whose table takes 16 MB
    static constexpr std::size_t block = 8;

    /// The values at t and -t are even + odd and even - odd.
    [[nodiscard]] double sampled(std::span<const double> series) const {
        std::array<double, block> peaks{};
        for (std::size_t first = 0; first < samples_; first += block) {
            const auto part = [&](std::size_t parity) {
                std::array<double, block> sums{};
                for (std::size_t k = parity; k < series.size(); k += 2) {
                    const double* const row = &table_[k * samples_ + first];
                    for (std::size_t j = 0; j < block; ++j) {
                        sums[j] += series[k] * row[j];
                    }
                }
                return sums;
            };
            const std::array<double, block> even = part(0);
            const std::array<double, block> odd = part(1);
            for (std::size_t j = 0; j < block; ++j) {
                peaks[j] = std::max(peaks[j], std::abs(even[j]) + std::abs(odd[j]));
            }
        }
        return *std::max_element(peaks.begin(), peaks.end());
    }

    std::size_t samples_;
    std::vector<double> table_;  // T_k at the j-th sample, row by row
};

}  // namespace layerbound::detail
