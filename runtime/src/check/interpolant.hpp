// The function that another code's points stand for, with their numbers taken as exact: straight
// lines, or Hermite's cubics if there are slopes.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/enclose/curve.hpp>
#include <layerbound/runtime/text.hpp>
#include <optional>
#include <string>
#include <utility>
#include <vector>
#include "check/ends.hpp"
#include "check/rows.hpp"
#include "domain.hpp"

namespace layerbound::runtime {

class Interpolant {
public:
    /// Throws InvalidInput for a point outside the interval by more than its rounding.
    Interpolant(Data data, const Domain& domain)
        : name_(printable(data.name, most_letters)), rows_(name_, std::move(data.rows)) {
        long digits = Rows::digits_of_a_double;
        for (std::size_t k = 0; k < points(); ++k) {
            u_digits_ = std::max(u_digits_, rows_.u_digits(k));
            digits = std::max({digits, rows_.x_digits(k), u_digits_});
            size_ = larger(size_, size_of(rows_.u(k, 64)));
        }
        bits_ = 64 + bits_for(digits + domain.layer_digits);
        fit_ends(domain);
    }

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] std::size_t points() const { return rows_.size(); }
    [[nodiscard]] const Ball& size() const { return size_; }
    [[nodiscard]] long u_digits() const { return u_digits_; }

    /// A point that was taken for an end.
    struct Move {
        Ball end;
        Ball length;
        std::string note;
    };
    [[nodiscard]] const std::vector<Move>& moves() const { return moves_; }

    [[nodiscard]] Ball x(std::size_t k) const { return x(k, bits_); }
    [[nodiscard]] Ball u(std::size_t k) const { return rows_.u(k, bits_); }

    /// The point nearest to `at` as it was given, unless it stands for an end.
    [[nodiscard]] std::optional<std::string> point_text(const Ball& at) const {
        std::size_t k = cell_at(at);
        k += magnitude(at - x(k + 1)) < magnitude(at - x(k)) ? 1 : 0;
        return end_at(k) ? std::nullopt : std::optional(rows_.x_text(k));
    }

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

    /// It refers to this object. Its nodes have these bits, or more.
    [[nodiscard]] detail::Curve curve(Bits least_bits = 0) const {
        const Bits bits = std::max(bits_, least_bits);
        return {points() - 1,
                rows_.has_slopes() ? 3U : 1U,
                Ball(0, bits),
                Ball(1, bits),
                [this, bits](std::size_t k) { return cell(k, bits); },
                [this](std::size_t k) { return end_at(k).value_or(rows_.exact_x(k)); }};
    }

private:
    static constexpr std::size_t most_letters = 4096;  // of a path

    [[nodiscard]] std::optional<Formula> end_at(std::size_t k) const {
        return k == 0 ? first_ : (k + 1 == points() ? last_ : std::nullopt);
    }

    [[nodiscard]] Ball x(std::size_t k, Bits bits) const {
        const std::optional<Formula> end = end_at(k);
        return end ? detail::enclose_constant(*end, bits) : rows_.x(k, bits);
    }

    [[nodiscard]] detail::CurveCell cell(std::size_t k, Bits bits) const {
        detail::CurveCell cell{x(k, bits), x(k + 1, bits), u(k), u(k + 1), {}};
        if (rows_.has_slopes()) {
            // du/dt at t = -1 and 1 is (right - left)/2 -+ 4 a_2 + 8 a_3.
            const Ball half = scaled(cell.to - cell.from, -1);
            const Ball first = rows_.slope(k, bits_) * half;
            const Ball last = rows_.slope(k + 1, bits_) * half;
            cell.bubbles = {scaled(last - first, -3),
                            scaled(last + first - (cell.right - cell.left), -4)};
        }
        return cell;
    }

    void fit_ends(const Domain& domain) {
        const Ball left = domain.left(bits_);
        const Ball right = domain.right(bits_);
        const std::size_t last = points() - 1;
        const Ball reach = larger(domain.length, larger(magnitude(left), magnitude(right)));
        const auto outer = [&](std::size_t k, std::size_t next, const Ball& end) {
            return OuterPoint{x(k),
                              rows_.x_half_unit(k, bits_),
                              rows_.x_digits(k),
                              magnitude(x(k) - x(next)),
                              points(),
                              end,
                              reach};
        };
        if (is_end(0, outer(0, 1, left), x(0) < left, x(1) > left, domain)) {
            first_ = domain.left_end;
        }
        if (is_end(last, outer(last, last - 1, right), x(last) > right, x(last - 1) < right,
                   domain)) {
            last_ = domain.right_end;
        }
    }

    /// Whether point k stands for the end.
    bool is_end(std::size_t k, const OuterPoint& outer, bool is_outside, bool is_alone,
                const Domain& domain) {
        if (!is_outside && !outer.falls_short_by_round_off()) {
            return false;
        }
        const std::string point = name_ + ": " + rows_.label(k) +
                                  ": x = " + brief(outer.x, static_cast<int>(outer.digits));
        const std::string outside = point + " is outside the interval " + domain.text();
        if (is_outside && !outer.is_rounded_end(domain.length) &&
            !outer.overshoots_by_round_off()) {
            throw InvalidInput(outside + " by more than its rounding");
        }
        if (!is_alone) {
            throw InvalidInput(outside + ", and " + rows_.label(k == 0 ? 1 : k - 1) +
                               " stands for that end too");
        }
        moves_.push_back(
            {outer.end, outer.gap(), point + " was taken for the end at " + brief(outer.end, 9)});
        return true;
    }

    std::string name_;
    Rows rows_;
    Ball size_;
    long u_digits_ = 0;
    Bits bits_ = 0;
    std::optional<Formula> first_;  // the ends, where a point next to them stands for them
    std::optional<Formula> last_;
    std::vector<Move> moves_;
};

}  // namespace layerbound::runtime
