// An axis: its range, and ticks at round numbers.
#pragma once

#include <algorithm>
#include <cmath>
#include <fmt/format.h>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::report::plot {

/// Values on a logarithmic axis are given as their log10, since they may be beyond a double's
/// range.
enum class Spacing { linear, counting, powers_of_ten, powers_of_two };

struct Axis {
    std::string label;
    Spacing spacing = Spacing::linear;
    std::optional<std::pair<double, double>> range{};  // that of the data with a margin, if none
};

struct Tick {
    double at;
    std::string text;
    std::string exponent{};
};

/// The least of 1, 2 and 5 times a power of ten that is not below `least`.
inline double round_step(double least) {
    const double power = std::pow(10.0, std::floor(std::log10(least)));
    for (const double factor : {1.0, 2.0, 5.0}) {
        if (factor * power >= least) {
            return factor * power;
        }
    }
    return 10 * power;
}

struct Ruler {
    double low;
    double high;
    std::vector<Tick> ticks{};

    /// `low` and `high` are the data's extremes, and cross if there is none.
    static Ruler of(const Axis& axis, double low, double high, int most_ticks) {
        Ruler ruler = axis.range ? Ruler{axis.range->first, axis.range->second}
                                 : around(axis.spacing, low, high);
        ruler.add_ticks(axis.spacing, most_ticks);
        return ruler;
    }

    [[nodiscard]] double fraction(double value) const { return (value - low) / (high - low); }

private:
    static Ruler around(Spacing spacing, double low, double high) {
        if (low > high) {
            return {0, 1};
        }
        if (spacing == Spacing::powers_of_ten) {
            const double margin = std::max((high - low) / 50, 0.01);
            return {std::floor(low - margin), std::ceil(high + margin)};
        }
        if (spacing == Spacing::powers_of_two) {
            const double margin = high - low < 0.3 ? 0.3 : (high - low) / 16;
            return {low - margin, high + margin};
        }
        const double margin = high > low ? (high - low) / 16 : std::max(std::abs(low) / 8, 1.0);
        return {low - margin, high + margin};
    }

    void add_ticks(Spacing spacing, int most) {
        const double unit = spacing == Spacing::powers_of_two ? std::log10(2.0) : 1.0;
        const double least = (high - low) / unit / most;
        const double step = round_step(spacing == Spacing::linear ? least : std::max(least, 1.0));
        const int decimals = std::max(0, static_cast<int>(std::ceil(-std::log10(step) - 1e-9)));
        const long first = std::lround(std::ceil(low / unit / step - 1e-9));
        const long last = std::lround(std::floor(high / unit / step + 1e-9));
        for (long k = first; k <= last; ++k) {
            const double value = static_cast<double>(k) * step;
            const std::string text =
                fmt::format("{}{:.{}f}", k < 0 ? "−" : "", std::abs(value), decimals);
            if (spacing == Spacing::powers_of_ten) {
                ticks.push_back({value, "10", text});
            } else if (spacing == Spacing::powers_of_two) {
                ticks.push_back({value * unit, fmt::format("{:.7g}", std::exp2(value))});
            } else {
                ticks.push_back({value, text});
            }
        }
    }
};

}  // namespace layerbound::report::plot
