// The exact interval, in balls, and the digits that it takes to tell its points apart.
#pragma once

#include <algorithm>
#include <layerbound/enclose/encloser.hpp>
#include <layerbound/expression/operators.hpp>
#include <optional>
#include <string>
#include <utility>
#include "decimal.hpp"

namespace layerbound::runtime {

struct Domain {
    Formula left_end;
    Formula right_end;
    Ball length;
    Ball finest;             // about the width of a layer, or the length if that is less
    long offset_digits = 0;  // that the two ends have in common
    long layer_digits = 0;   // that place a point within a layer anywhere in the interval

    /// Only the paper's class knows the width of its layers beforehand.
    Domain(Formula from, Formula to, const std::optional<Formula>& layer_width)
        : left_end(std::move(from)),
          right_end(std::move(to)),
          length(detail::enclose_constant(right_end - left_end, 128)),
          finest(layer_width ? smaller(length, detail::enclose_constant(*layer_width, 64))
                             : length) {
        const Ball reach = larger(magnitude(left(64)), magnitude(right(64)));
        constexpr long most = 10'000;  // eps can be exp(-1e9)
        offset_digits = std::clamp(decade(reach) - decade(length), 0L, most);
        layer_digits = std::clamp(decade(reach) - decade(finest), 0L, most);
    }

    [[nodiscard]] Ball left(Bits bits) const { return detail::enclose_constant(left_end, bits); }
    [[nodiscard]] Ball right(Bits bits) const { return detail::enclose_constant(right_end, bits); }

    [[nodiscard]] std::string text() const {
        return '[' + detail::excerpt(left_end) + ", " + detail::excerpt(right_end) + ']';
    }
};

}  // namespace layerbound::runtime
