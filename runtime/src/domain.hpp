// The exact interval, in balls, and the digits that it takes to tell its points apart.
#pragma once

#include <algorithm>
#include <fmt/format.h>
#include <layerbound/convection/problem/problem.hpp>
#include <layerbound/enclose/encloser.hpp>
#include <layerbound/expression/operators.hpp>
#include <string>
#include "io/decimal.hpp"

namespace layerbound::cli {

struct Domain {
    Formula left_end;
    Formula right_end;
    Ball length;
    Ball finest;             // about the width of a layer, or the length if that is less
    long offset_digits = 0;  // that the two ends have in common
    long layer_digits = 0;   // that place a point within a layer anywhere in the interval

    explicit Domain(const FormulaProblem& problem)
        : left_end(problem.left.position),
          right_end(problem.right.position),
          length(detail::enclose_constant(right_end - left_end, 128)),
          finest(smaller(length, detail::enclose_constant(problem.equation.eps, 64))) {
        const Ball reach = larger(magnitude(left(64)), magnitude(right(64)));
        constexpr long most = 10'000;  // eps can be exp(-1e9)
        offset_digits = std::clamp(decade(reach) - decade(length), 0L, most);
        layer_digits = std::clamp(decade(reach) - decade(finest), 0L, most);
    }

    [[nodiscard]] Ball left(Bits bits) const { return detail::enclose_constant(left_end, bits); }
    [[nodiscard]] Ball right(Bits bits) const { return detail::enclose_constant(right_end, bits); }

    [[nodiscard]] std::string text() const {
        return fmt::format("[{}, {}]", detail::excerpt(left_end), detail::excerpt(right_end));
    }
};

}  // namespace layerbound::cli
