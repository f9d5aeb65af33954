// A formula's limit from one side of an exact point. It lies within the formula's range on any
// stretch that starts at the point, so an `if` that stays undecided gives the hull of its pieces.
#pragma once

#include <algorithm>
#include <layerbound/enclose/jump.hpp>
#include <layerbound/enclose/model_program.hpp>
#include <layerbound/system/problem/first_order.hpp>
#include <layerbound/system/problem/limits_at.hpp>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// Holds a formula of the system for x in box[0] and Y_j in box[1 + j]. It may not be finite.
inline Ball range_on(const FirstOrderSystem& system, const Formula& formula,
                     const std::vector<Span>& box) {
    const Bits bits = box[0].low.bits();
    if (Ball value = Encloser(formula, bits).range(box).span.ball(); is_finite(value)) {
        return value;
    }
    // It may have a removable singularity at an end.
    const Span whole =
        Span::around({enclose_constant(system.left, bits), enclose_constant(system.right, bits)});
    std::vector<Model<Ball>> models;
    for (std::size_t k = 1; k < box.size(); ++k) {
        models.emplace_back(box[k].ball());
    }
    ModelProgram<Ball> program({formula}, bits, whole, {system.left, system.right});
    program.place({box[0], box[0].ball(), Ball(0), true}, {1, bits});
    program.run(models, {1, bits});
    return program.output(0).range();
}

class OneSide {
public:
    /// The right side of a point, or the inner side of an end. A point past an end stands for it.
    /// The system must outlive it.
    OneSide(const FirstOrderSystem& system, const Formula& at, Bits bits)
        : system_(&system), at_(at), bits_(bits) {
        const Ball x = enclose_constant(at, bits);
        const auto side_of = [&](const Formula& end) {
            const Span gap = Span::around({x - enclose_constant(end, bits)});
            return gap.avoids_zero() ? detail::sign_of(gap) : sign_at(variable(0) - end, at, bits);
        };
        const std::optional<int> past_left = side_of(system.left);
        const std::optional<int> past_right = side_of(system.right);
        is_placed_ = past_left && past_right;
        if (past_right.value_or(-1) >= 0) {
            at_ = system.right;
            direction_ = -1;
        } else if (past_left.value_or(1) <= 0) {
            at_ = system.left;
        }
        Ball point = enclose_constant(at_, bits);
        if (!is_placed_) {
            point = Ball::combine(arb_union, point,
                                  enclose_constant(past_left ? system.right : system.left, bits));
        }
        point_ = Span::around({point});
        // Any step will do. One far below the precision keeps even a small power of x narrow at 0.
        const Ball step = scaled(Ball(direction_, bits), -most_step_bits);
        const Ball back = is_placed_ ? Ball(0) : -step;
        stretch_ = Span::around(
            {point_.low + back, point_.high + back, point_.low + step, point_.high + step});
    }

    /// Holds the point.
    [[nodiscard]] Ball x() const { return point_.ball(); }

    /// Holds the limit, for continuous components whose values at the point are in `y`.
    [[nodiscard]] Ball limit(const Formula& formula, const std::vector<Ball>& y) const {
        std::vector<Span> box{stretch_};
        for (const Ball& value : y) {
            box.push_back(Span::around({value}));
        }
        Formula piece = formula;
        if (may_jump(piece, box)) {
            piece = is_placed_ ? decided(Encloser(formula, bits_).pieces_on(box)) : piece;
            if (may_jump(piece, box)) {
                return range_on(*system_, piece, box);
            }
        }
        box[0] = point_;
        return range_on(*system_, piece, box);
    }

private:
    static constexpr long most_step_bits = 1L << 18;

    /// An `if` can, and so can a power whose base and exponent both reach 0.
    [[nodiscard]] bool may_jump(const Formula& formula, const std::vector<Span>& box) const {
        Encloser encloser(formula, bits_);
        const RangeReport& report = encloser.range(box);
        bool may = report.may_jump || !report.span.finite();
        for (std::size_t k = 0; k < encloser.size() && !may; ++k) {
            const FormulaNode& node = encloser.part(k).node();
            may = is_operation<op::Power>(node) && !node.children[1].node().is_constant() &&
                  !Encloser(node.children[0], bits_).range(box).span.avoids_zero() &&
                  !goes_to_one(encloser.part(k));
        }
        return may;
    }

    /// As x^x does. That is also its value at 0, so it is continuous.
    [[nodiscard]] bool goes_to_one(const Formula& power) const {
        const auto limit = [&](reduction::LimitsAt& limits) {
            const std::optional<Formula> value = limits.limit(power);
            return value ? integer_value(*value) : std::nullopt;
        };
        return is_placed_ && !has_unknowns(power) && symbolic_answer(limit) == 1;
    }

    /// None if it is past the limit on work.
    template <class Ask>
    [[nodiscard]] std::invoke_result_t<Ask, reduction::LimitsAt&> symbolic_answer(
        const Ask& ask) const {
        try {
            reduction::Facts facts(system_->variable, system_->left, system_->right);
            reduction::LimitsAt limits(facts, at_, direction_, reduction::Path{});
            return ask(limits);
        } catch (const Unsupported&) {
            return std::nullopt;
        }
    }

    /// With the piece that applies next to the point, wherever that can be told.
    [[nodiscard]] Formula decided(const Formula& formula) const {
        return rebuilt(formula, keep_constants, [this](const Formula& part) {
            const FormulaNode& node = part.node();
            std::optional<Formula> piece;
            if (is_operation<op::Power>(node) && symbolic::is_zero(node.children[0]) &&
                sign_of(node.children[1]) == 1) {
                piece = node.children[0];
            }
            if (node.children.empty()) {
                return piece;
            }
            visit_operation(node.operation, [&]<class Operation>(Operation) {
                if constexpr (Operation::crossing != op::Crossing::smooth) {
                    const std::vector<Formula>& sides = node.children;
                    if (const auto sign =
                            sign_of(Operation::arity == 1 ? sides[0] : sides[0] - sides[1])) {
                        const Formula& own =
                            sides[*sign < 0 ? Rule<Operation>::below : Rule<Operation>::above];
                        piece = Operation::arity == 1 && *sign < 0 ? -own : own;
                    }
                }
            });
            return piece;
        });
    }

    /// On some stretch that starts at the point and leaves it out.
    [[nodiscard]] std::optional<int> sign_of(const Formula& gap) const {
        if (has_unknowns(gap)) {
            return std::nullopt;
        }
        if (gap.node().is_constant()) {
            return sign_at(gap, at_, bits_);
        }
        const Span whole = Span::around(
            {enclose_constant(system_->left, bits_), enclose_constant(system_->right, bits_)});
        Encloser near(gap, bits_, whole, {system_->left, system_->right});
        if (const Span& range = near.range(stretch_).span; range.avoids_zero()) {
            return detail::sign_of(range);
        }
        if (!may_jump(gap, {stretch_})) {
            if (const std::optional<int> sign = sign_at(gap, at_, bits_); sign.value_or(0) != 0) {
                return sign;
            }
        }
        return symbolic_answer([&](reduction::LimitsAt& limits) { return limits.sign(gap); });
    }

    const FirstOrderSystem* system_;
    Formula at_;
    int direction_ = 1;
    bool is_placed_ = true;  // else it cannot be told from an end, and both sides count
    Bits bits_;
    Span point_;
    Span stretch_;  // from the point to one side
};

}  // namespace layerbound::detail
