// Where a quantity of a solution jumps, with its values on both sides. The break points only say
// where to look: a jump that is not listed makes a curve's remainder wide, and nothing false.
#pragma once

#include <cstddef>
#include <layerbound/enclose/curve.hpp>
#include <layerbound/system/verify/one_side.hpp>
#include <optional>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// Splits a formula on a short stretch of x, at the one point where its conditions switch.
class JumpFinder {
public:
    /// `y` are the components. The system must outlive it.
    JumpFinder(const FirstOrderSystem& system, const Formula& quantity, std::vector<Curve> y)
        : system_(&system),
          bits_(y.at(0).origin.bits()),
          y_(std::move(y)),
          whole_(quantity, bits_) {}

    std::optional<Jump> within(const Span& reach) {
        reach_ = reach;
        rising_.reset();
        const Formula formula = whole_.pieces_on(box_on(reach));
        Formula before = piece(formula, -1);
        Formula after = piece(formula, 1);
        if (!rising_) {
            return std::nullopt;
        }
        Jump jump{*rising_, reach, narrowed(), {}, {}};
        // At an end only the inner side counts.
        const auto side_of = [&](const Formula& end) {
            return jump.side_of(enclose_constant(end, bits_), end);
        };
        if (side_of(system_->left).value_or(-1) >= 0) {
            before = after;
        } else if (side_of(system_->right).value_or(1) <= 0) {
            after = before;
        }
        const std::vector<Span> box = box_on(jump.place);
        jump.before = range_on(*system_, before, box);
        jump.after = range_on(*system_, after, box);
        return is_finite(jump.before) && is_finite(jump.after) ? std::optional(jump) : std::nullopt;
    }

private:
    /// Each takes off a quarter or more. The stretch is a few roundings wide, and the values on
    /// what is left of it differ by a millionth of that.
    static constexpr int narrowings = 50;

    [[nodiscard]] std::vector<Span> box_on(const Span& x) const {
        std::vector<Span> box{x};
        for (const Curve& component : y_) {
            box.push_back(Span::around({value_at(component, x.ball())}));
        }
        return box;
    }

    /// The formula on one side of the point. An `if` that may switch elsewhere stays.
    Formula piece(const Formula& formula, int side) {
        return rebuilt(formula, keep_constants, [&](const Formula& part) {
            const std::vector<Formula>& sides = part.node().children;
            const std::optional<int> sign = is_operation<op::IfLess>(part.node())
                                                ? sign_on(sides[0], sides[1], side)
                                                : std::nullopt;
            return sign ? std::optional(sides[*sign < 0 ? 2 : 3]) : std::nullopt;
        });
    }

    /// Of a - b. The first that crosses 0 just once on the stretch fixes the point.
    std::optional<int> sign_on(const Formula& a, const Formula& b, int side) {
        const Formula gap = a - b;
        if (has_unknowns(gap)) {
            return std::nullopt;
        }
        const RangeReport values = Encloser(gap, bits_).range(reach_);
        if (values.span.avoids_zero()) {
            return sign_of(values.span);
        }
        const int slope = sign_of(Encloser(derivative(gap), bits_).range(reach_).span).value_or(0);
        if (slope == 0 || values.may_jump || values.may_be_undefined) {
            return std::nullopt;
        }
        const Formula rising = slope > 0 ? gap : b - a;
        if (!rising_ && sign_near(rising, reach_.low) == -1 &&
            sign_near(rising, reach_.high) == 1) {
            rising_ = rising;
        }
        return rising_ && has_its_root(rising) ? std::optional(slope * side) : std::nullopt;
    }

    [[nodiscard]] bool has_its_root(const Formula& other) const {
        Tape tape;
        const std::size_t own = tape.add(*rising_);
        if (own == tape.add(other)) {
            return true;
        }
        // A straight line's root is a formula, and so can be put into the other.
        for (const auto& [line, rest] : {std::pair(*rising_, other), std::pair(other, *rising_)}) {
            if (const Formula slope = derivative(line);
                slope.node().is_constant() && !Encloser(line, bits_).range(reach_).may_kink) {
                const Formula root = -symbolic::value_at(line, Formula()) / slope;
                const Span place = Span::around({enclose_constant(root, bits_)});
                return reach_.holds(place) && sign_at(line, root, bits_) == 0 &&
                       sign_at(rest, root, bits_) == 0;
            }
        }
        return false;
    }

    [[nodiscard]] std::optional<int> sign_near(const Formula& formula, const Ball& x) const {
        return sign_of(Encloser(formula, bits_).range(Span{x, x}).span);
    }

    /// Each end moves only to where the sign is certain, and stays well clear of the point.
    [[nodiscard]] Span narrowed() const {
        Encloser values(*rising_, bits_);
        Span place = reach_;
        for (int count = 0; count < narrowings; ++count) {
            const Ball middle = halfway(place.low, place.high);
            const Ball low = halfway(place.low, middle);
            const Ball high = halfway(middle, place.high);
            const int sign = sign_of(values.range(Span{middle, middle}).span).value_or(0);
            if (sign <= 0 && values.range(Span{low, low}).span.high < Ball(0)) {
                place.low = low;
            }
            if (sign >= 0 && values.range(Span{high, high}).span.low > Ball(0)) {
                place.high = high;
            }
        }
        return place;
    }

    const FirstOrderSystem* system_;
    Bits bits_;
    std::vector<Curve> y_;
    Encloser whole_;
    Span reach_;
    std::optional<Formula> rising_;
};

}  // namespace layerbound::detail
