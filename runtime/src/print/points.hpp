// The points at which u is printed. Each is an exact constant in the exact interval.
#pragma once

#include <algorithm>
#include <cstddef>
#include <fmt/format.h>
#include <optional>
#include <string>
#include <utility>
#include <vector>
#include "data/number.hpp"
#include "engine/track.hpp"
#include "flags.hpp"

namespace layerbound::cli {

struct TypedPoint {
    std::string text;
    Formula x;
};

struct Value {
    std::string x;          // a decimal
    Ball u;                 // at x, and also at the formula if there is one
    std::string formula{};  // what was typed, if that is no decimal
};

inline Formula decimal_formula(const std::string& text) {
    const bool negative = text.starts_with('-');
    const Formula size(detail::Decimal{{}, std::string_view(text).substr(negative ? 1 : 0)});
    return negative ? -size : size;
}

/// Whether other programs would read it as a number.
inline bool is_plain_decimal(const std::string& text) {
    const std::optional<data::Number> number = data::Number::read(text);
    return number && text.find_first_not_of("0123456789.eE+-") == std::string::npos &&
           text[0] != '+' && (!number->exponent || text.find_first_of("eE") != std::string::npos);
}

/// Refuses a point that is outside, however narrowly. An end is inside.
inline std::vector<TypedPoint> typed_points(const Arguments& given, const LoadedProblem& loaded,
                                            const Domain& domain) {
    constexpr Bits bits = 20'000;  // more than the digits of a number and its exponent can span
    std::vector<TypedPoint> points;
    for (const std::string& list : given.at) {
        for (const std::string& text : list_items("--at", list)) {
            points.push_back({text, loaded.constant("--at", text)});
        }
    }
    for (const auto& [text, formula] : points) {
        for (const Bits precision : {Bits{128}, bits}) {
            const Ball x = finite_value("--at", text, formula, precision);
            if (x < domain.left(precision) || x > domain.right(precision)) {
                throw InvalidInput(fmt::format("--at: the point {} is outside the interval {}",
                                               detail::text::cite(text), domain.text()));
            }
            if (domain.left(precision) <= x && x <= domain.right(precision)) {
                break;
            }
        }
    }
    return points;
}

class Sampler {
public:
    Sampler(const Domain& domain, const AnySolution& u)
        : domain_(domain), u_(u), track_(domain, u) {}

    [[nodiscard]] std::vector<Value> at(const std::vector<TypedPoint>& points) const {
        std::vector<Value> values;
        for (const auto& [text, x] : points) {
            values.push_back(is_plain_decimal(text) ? Value{text, u_.exact_value(x)} : spelled(x));
            values.back().formula = values.back().x == text ? "" : text;
        }
        return values;
    }

    [[nodiscard]] std::vector<Value> evenly_spaced() const {
        std::vector<Ball> distances;
        for (long k = 0; k <= 10; ++k) {
            distances.push_back((track_.right() - track_.left()) * Ball(k) / Ball(10));
        }
        return along(distances);
    }

    [[nodiscard]] std::vector<Value> resolving_layers() const {
        return along(track_.distances(1, 20'000));
    }

private:
    /// From left to right. The first and the last distance stand for the ends.
    [[nodiscard]] std::vector<Value> along(const std::vector<Ball>& distances) const {
        std::vector<Value> values{spelled(domain_.left_end)};
        const Value last = spelled(domain_.right_end);
        const Ball end = decimal(last.x);
        Ball previous = decimal(values[0].x);
        for (std::size_t count = 1; count + 1 < distances.size(); ++count) {
            const std::size_t k = u_.outflow_is_right() ? distances.size() - 1 - count : count;
            const Ball gap =
                smaller(distances[k] - distances[k - 1], distances[k + 1] - distances[k]);
            const std::string text =
                DecimalText(track_.x_at(distances[k]), decade(gap) - 6).trimmed().plain();
            if (Ball x = decimal(text); previous < x && x < end) {
                values.push_back({text, u_.exact_value(decimal_formula(text))});
                previous = std::move(x);
            }
        }
        values.push_back(last);
        return values;
    }

    /// A decimal in the interval that is so near to x that one value serves for both.
    [[nodiscard]] Value spelled(const Formula& x) const {
        const Ball exact = u_.exact_value(x);
        for (long digits = 17;; digits *= 2) {
            const Bits bits = track_.bits() + 2 * bits_for(digits);
            const Ball point = detail::enclose_constant(x, bits);
            const Ball left = domain_.left(bits);
            const Ball right = domain_.right(bits);
            const Ball room = smaller(point - left, right - point);
            const long place = decade(room > Ball(0) ? room : domain_.length) - digits;
            std::string text = DecimalText(point, place).trimmed().plain();
            if (const Ball near = detail::decimal_ball(text, bits); near < left || near > right) {
                const Round inward = near < left ? Round::up : Round::down;
                text = DecimalText(point, place, inward).trimmed().plain();
            }
            const Ball value = u_.exact_value(decimal_formula(text));
            if (!(magnitude(value - exact) > scaled(u_.bound(), -10)) || digits > 10'000) {
                return {text, Ball::combine(arb_union, exact, value)};
            }
        }
    }

    [[nodiscard]] Ball decimal(const std::string& text) const {
        return detail::decimal_ball(text, track_.bits());
    }

    const Domain& domain_;
    const AnySolution& u_;
    Track track_;
};

}  // namespace layerbound::cli
