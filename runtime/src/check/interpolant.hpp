// A data file's linear interpolant, with its decimals taken as exact.
#pragma once

#include <algorithm>
#include <cstddef>
#include <fmt/format.h>
#include <layerbound/enclose/curve.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>
#include "check/ends.hpp"
#include "data/table.hpp"
#include "engine/domain.hpp"
#include "io/terminal.hpp"

namespace layerbound::cli {

class Interpolant {
public:
    /// Throws InvalidInput for a point outside the interval by more than its rounding.
    Interpolant(const std::string& name, DataTable table, const Domain& domain)
        : name_(shown_name(name)), table_(std::move(table)) {
        long x_digits = 0;
        for (std::size_t k = 0; k < points(); ++k) {
            x_digits = std::max(x_digits, digits_of(table_[k].x));
            u_digits_ = std::max(u_digits_, digits_of(table_[k].u));
            size_ = larger(size_, size_of(detail::decimal_ball(table_[k].u, 64)));
        }
        bits_ = 64 + bits_for(std::max({x_digits, u_digits_, 17L}) + domain.layer_digits);
        fit_ends(domain);
    }

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] const DataTable& table() const { return table_; }
    [[nodiscard]] std::size_t points() const { return table_.size(); }
    [[nodiscard]] const Ball& size() const { return size_; }
    [[nodiscard]] long u_digits() const { return u_digits_; }
    [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }

    [[nodiscard]] Ball x(std::size_t k) const {
        if (k == 0 && first_) {
            return *first_;
        }
        return k + 1 == points() && last_ ? *last_ : detail::decimal_ball(table_[k].x, bits_);
    }

    [[nodiscard]] Ball u(std::size_t k) const { return detail::decimal_ball(table_[k].u, bits_); }

    [[nodiscard]] Ball mean_spacing() const {
        return (x(points() - 1) - x(0)) / Ball(static_cast<long>(points()) - 1);
    }

    /// The k with x(k) <= at < x(k + 1), or the nearest.
    [[nodiscard]] std::size_t cell_at(const Ball& at) const {
        std::size_t first = 0;
        for (std::size_t last = points() - 1; first + 1 < last;) {
            const std::size_t middle = (first + last) / 2;
            (at < x(middle) ? last : first) = middle;
        }
        return first;
    }

    /// It refers to this object.
    [[nodiscard]] detail::Curve curve(bool from_the_right) const {
        const auto cell = [this, from_the_right](std::size_t i) -> detail::CurveCell {
            if (from_the_right) {
                const std::size_t k = points() - 1 - i;
                return {-x(k), -x(k - 1), u(k), u(k - 1), {}};
            }
            return {x(i), x(i + 1), u(i), u(i + 1), {}};
        };
        return {points() - 1, 1, Ball(0, bits_), Ball(from_the_right ? -1 : 1, bits_), cell};
    }

private:
    static long digits_of(std::string_view number) {
        return std::ranges::count_if(number.substr(0, number.find('e')), data::is_digit);
    }

    void fit_ends(const Domain& domain) {
        const Ball left = domain.left(bits_);
        const Ball right = domain.right(bits_);
        const std::size_t last = points() - 1;
        const Ball reach = larger(domain.length, larger(magnitude(left), magnitude(right)));
        const auto outer = [&](std::size_t k, std::size_t next, const Ball& end) {
            return OuterPoint{x(k),
                              scaled(power_of_ten(table_[k].x_unit_exponent, bits_), -1),
                              digits_of(table_[k].x),
                              magnitude(x(k) - x(next)),
                              points(),
                              end,
                              reach};
        };
        first_ = as_end(0, outer(0, 1, left), x(0) < left, x(1) > left, domain);
        last_ = as_end(last, outer(last, last - 1, right), x(last) > right, x(last - 1) < right,
                       domain);
    }

    /// The end, if point k stands for it.
    std::optional<Ball> as_end(std::size_t k, const OuterPoint& outer, bool is_outside,
                               bool is_alone, const Domain& domain) {
        if (!is_outside && !outer.falls_short_by_round_off()) {
            return std::nullopt;
        }
        const std::string point = fmt::format("{}: line {}: x = {}", name_, table_[k].line,
                                              brief(outer.x, static_cast<int>(outer.digits)));
        if (is_outside && !outer.is_rounded_end(domain.length) &&
            !outer.overshoots_by_round_off()) {
            throw InvalidInput(fmt::format(
                "{} is outside the interval {} by more than its rounding", point, domain.text()));
        }
        if (!is_alone) {
            throw InvalidInput(
                fmt::format("{} is outside the interval {}, and line {} stands for that end too",
                            point, domain.text(), table_[k == 0 ? 1 : k - 1].line));
        }
        constexpr long unnoticed_share = 10'000;  // a move by less than this part of a layer
        if (outer.gap() > domain.finest / Ball(unnoticed_share)) {
            notes_.push_back(
                fmt::format("{} was taken for the end at {}", point, brief(outer.end, 9)));
        }
        return outer.end;
    }

    std::string name_;
    DataTable table_;
    Ball size_;
    long u_digits_ = 0;
    Bits bits_ = 0;
    std::optional<Ball> first_;  // the ends, where a point next to them stands for them
    std::optional<Ball> last_;
    std::vector<std::string> notes_;
};

}  // namespace layerbound::cli
