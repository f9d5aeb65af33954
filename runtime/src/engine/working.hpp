// What the engines need to know of a scalar type beyond its arithmetic.
#pragma once

#include <concepts>
#include <layerbound/enclose/curve.hpp>
#include <layerbound/expression/setting.hpp>
#include <limits>
#include <optional>
#include <type_traits>
#include "decimal.hpp"
#include "engine/big_float.hpp"

namespace layerbound::runtime {

struct FixedDigits {
    explicit FixedDigits(int /*digits*/) {}
    ~FixedDigits() {}  // NOLINT(*-use-equals-default): a trivial one would count as unused
};

/// Must live during any arithmetic in `Real`.
template <Scalar Real>
using Working = std::conditional_t<std::same_as<Real, BigFloat>, WorkingDigits, FixedDigits>;

/// A curve that can be read without that.
template <Scalar Real>
detail::Curve in_digits(detail::Curve curve, int digits) {
    curve.cell = [digits, cell = curve.cell](std::size_t i) {
        const Working<Real> working(digits);
        return cell(i);
    };
    return curve;
}

/// One that is too large for the type is lowered, and one that is too small is out of reach anyway.
template <Scalar Real>
std::optional<Setting<Real>> tolerance_in(std::optional<Ball> tolerance) {
    if (!tolerance) {
        return std::nullopt;
    }
    if constexpr (std::numeric_limits<Real>::is_specialized) {
        constexpr long headroom = 8;  // binary orders, for the multiples that a driver takes
        tolerance = smaller(*tolerance,
                            scaled(Ball(1), std::numeric_limits<Real>::max_exponent - headroom));
    }
    return detail::round_up<Real>(*tolerance);
}

}  // namespace layerbound::runtime
