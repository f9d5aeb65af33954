// From numbers of any precision to a linear axis. A narrow or a far range, such as
// [1 - 1e-100, 1], is shifted and scaled to numbers that a double can tell apart, and the label
// says how.
#pragma once

#include <algorithm>
#include <fmt/format.h>
#include <layerbound/runtime/number.hpp>
#include <string>
#include <utility>
#include "plot/axis.hpp"

namespace layerbound::report::plot {

using runtime::Number;

class Scale {
public:
    /// low < high.
    Scale(const std::string& name, Number low, Number high)
        : low_(std::move(low)), high_(std::move(high)), label_(name) {
        const long width = (high_ - low_).decade();
        long size = std::max(low_.magnitude(), high_.magnitude()).decade();
        const bool shifted = size - width > 2;
        if (shifted) {
            shift(name, size, width);
            size = width;
        }
        if (size < -2 || size > 4) {
            unit_ = Number::power_of_ten(size);
            label_ = fmt::format("{} / 1e{}", shifted ? '(' + label_ + ')' : label_, size);
        }
        label_ += remark_;
    }

    double operator()(const Number& value) const { return ((value - offset_) / unit_).to_double(); }

    /// One that spans exactly the range.
    [[nodiscard]] Axis tight_axis() const {
        return {label_, Spacing::linear, std::pair((*this)(low_), (*this)(high_))};
    }

    [[nodiscard]] Axis padded_axis() const {
        const Number margin = (high_ - low_).scaled(-4);
        return {label_, Spacing::linear,
                std::pair((*this)(low_ - margin), (*this)(high_ + margin))};
    }

private:
    /// By the shortest decimal in the range.
    void shift(const std::string& name, long size, long width) {
        constexpr int most_digits = 12;
        const Number middle = (low_ + high_).scaled(-1);
        const Number reach = (high_ - low_) * Number(9) / Number(16);
        for (long place = size; place >= width - 1 && place > size - 10; --place) {
            offset_ = middle.rounded(place);
            if ((offset_ - middle).magnitude() <= reach) {
                label_ = fmt::format("{} {} {}", name, offset_ < Number() ? "+" : "−",
                                     offset_.magnitude().brief(most_digits));
                return;
            }
        }
        offset_ = low_;
        label_ = fmt::format("{0} − {0}₀", name);
        remark_ = fmt::format(",  {}₀ ≈ {}", name, low_.brief(8));
    }

    Number low_;
    Number high_;
    Number offset_;
    Number unit_{1};
    std::string label_;
    std::string remark_;
};

}  // namespace layerbound::report::plot
