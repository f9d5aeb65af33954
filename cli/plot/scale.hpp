// From balls to a linear axis. A narrow or a far range, such as [1 - 1e-100, 1], is shifted and
// scaled to numbers that a double can tell apart, and the label says how.
#pragma once

#include <cstdlib>
#include <fmt/format.h>
#include <string>
#include <utility>
#include "io/decimal.hpp"
#include "plot/axis.hpp"

namespace layerbound::cli::plot {

class Scale {
public:
    /// low < high.
    Scale(const std::string& name, Ball low, Ball high)
        : low_(std::move(low)), high_(std::move(high)), label_(name) {
        const long width = decade(high_ - low_);
        long size = decade(larger(magnitude(low_), magnitude(high_)));
        const bool shifted = size - width > 2;
        if (shifted) {
            shift(name, size, width);
            size = width;
        }
        if (size < -2 || size > 4) {
            unit_ = power_of_ten(size);
            label_ = fmt::format("{} / 1e{}", shifted ? '(' + label_ + ')' : label_, size);
        }
        label_ += remark_;
    }

    double operator()(const Ball& value) const { return to_double((value - offset_) / unit_); }

    /// One that spans exactly the range.
    [[nodiscard]] Axis tight_axis() const {
        return {label_, Spacing::linear, std::pair((*this)(low_), (*this)(high_))};
    }

    [[nodiscard]] Axis padded_axis() const {
        const Ball margin = scaled(high_ - low_, -4);
        return {label_, Spacing::linear,
                std::pair((*this)(low_ - margin), (*this)(high_ + margin))};
    }

private:
    /// By the shortest decimal in the range.
    void shift(const std::string& name, long size, long width) {
        const Ball middle = scaled(low_ + high_, -1);
        const Ball reach = (high_ - low_) * Ball(9) / Ball(16);
        for (long place = size; place >= width - 1 && place > size - 10; --place) {
            const std::string text = DecimalText(middle, place).trimmed().plain();
            offset_ = detail::decimal_ball(text, middle.bits());
            if (magnitude(offset_ - middle) <= reach) {
                label_ = text[0] == '-' ? fmt::format("{} + {}", name, text.substr(1))
                                        : fmt::format("{} − {}", name, text);
                return;
            }
        }
        offset_ = low_;
        label_ = fmt::format("{0} − {0}₀", name);
        remark_ = fmt::format(",  {}₀ ≈ {}", name, brief(low_, 8));
    }

    Ball low_;
    Ball high_;
    Ball offset_;
    Ball unit_{1};
    std::string label_;
    std::string remark_;
};

}  // namespace layerbound::cli::plot
