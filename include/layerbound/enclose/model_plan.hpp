// Sorts the steps of formulas in x and unknowns by how their models are made, and encloses the
// constants. It knows no kind of ball but Arb's.
#pragma once

#include <cstddef>
#include <layerbound/enclose/step_ranges.hpp>
#include <layerbound/expression/rebuild.hpp>
#include <optional>
#include <vector>

namespace layerbound::detail {

class ModelPlan {
public:
    /// Each kind of step has only arguments of its own kind or of an earlier one.
    enum class Kind {
        constant,
        line,       // in x. It is placed in Arb, since x - 1 may cancel most digits of a double
        curved,     // in x alone
        piecewise,  // in x alone, with many pieces. An `Encloser` takes it whole
        varying,    // with an unknown in it
    };

    struct Step {
        Formula formula;
        Tape::Arguments arguments;
        Kind kind = Kind::constant;
        std::size_t pieces = 0;          // the piecewise operations within
        bool is_never_negative = false;  // as its formula shows
        bool is_needed = false;
        bool is_coefficient = false;  // free of unknowns, and an output or used by a varying step
        Ball offset{};                // of a constant or a line
        Ball slope{};
    };

    ModelPlan(const std::vector<Formula>& formulas, Bits bits) : bits_(bits) {
        Tape tape;
        for (const Formula& formula : rebuilt(formulas, keep_constants, with_parts_in_x_apart)) {
            outputs_.push_back(tape.add(formula));
        }
        for (const Tape::Step& step : tape.steps()) {
            steps_.push_back({step.formula, step.arguments, kind_of(step), pieces_of(step),
                              is_never_negative(step)});
        }
        for (const std::size_t output : outputs_) {
            need(output, true);
        }
        for (std::size_t k = steps_.size(); k-- > 0;) {
            const Step& step = steps_[k];
            if (step.is_needed && (step.kind == Kind::curved || step.kind == Kind::varying)) {
                for (std::size_t i = 0; i < step.formula.node().children.size(); ++i) {
                    need(step.arguments[i], step.kind == Kind::varying);
                }
            }
        }
    }

    [[nodiscard]] const std::vector<Step>& steps() const { return steps_; }
    [[nodiscard]] const std::vector<std::size_t>& outputs() const { return outputs_; }

private:
    /// With more, it pays that an `Encloser` skips the pieces that lie elsewhere.
    static constexpr std::size_t few_pieces = 24;

    /// A condition or a divisor in x alone becomes a coefficient of its own, whose ranges have
    /// exact ends.
    static std::optional<Formula> with_parts_in_x_apart(const Formula& part) {
        const std::vector<Formula>& sides = part.node().children;
        if (is_operation<op::Divide>(part.node()) && sides[0].node().inputs > 1 &&
            sides[1].node().inputs <= 1) {
            const Formula inverse = make_formula(operation_index<op::Divide>, {1, sides[1]});
            return make_formula(operation_index<op::Multiply>, {sides[0], inverse});
        }
        if (!is_operation<op::IfLess>(part.node()) || part.node().inputs <= 1 ||
            sides[0].node().inputs > 1 || sides[1].node().inputs > 1) {
            return std::nullopt;
        }
        const std::size_t choice = operation_index<op::IfLess>;
        const Formula sign = make_formula(choice, {sides[0], sides[1], -1, 1});
        return make_formula(choice, {sign, 0, sides[2], sides[3]});
    }

    [[nodiscard]] std::size_t pieces_of(const Tape::Step& step) const {
        const FormulaNode& node = step.formula.node();
        std::size_t count = is_piecewise(node) ? 1 : 0;
        for (std::size_t i = 0; i < node.children.size() && !node.is_constant(); ++i) {
            count += steps_[step.arguments[i]].pieces;
        }
        return std::min(count, few_pieces + 1);
    }

    [[nodiscard]] Kind kind_of(const Tape::Step& step) const {
        const FormulaNode& node = step.formula.node();
        if (node.inputs != 1 || node.children.empty()) {
            return node.inputs == 0   ? Kind::constant
                   : node.inputs == 1 ? Kind::line
                                      : Kind::varying;
        }
        const auto kind = [&](std::size_t i) { return steps_[step.arguments[i]].kind; };
        const bool stays_straight =
            is_operation<op::Add>(node) || is_operation<op::Subtract>(node) ||
            is_operation<op::Negate>(node) ||
            (is_operation<op::Multiply>(node) && std::min(kind(0), kind(1)) == Kind::constant) ||
            (is_operation<op::Divide>(node) && kind(1) == Kind::constant);
        Kind most = stays_straight ? Kind::line : Kind::curved;
        most = pieces_of(step) > few_pieces ? Kind::piecewise : most;
        for (std::size_t i = 0; i < node.children.size(); ++i) {
            most = std::max(most, kind(i));
        }
        return most;
    }

    [[nodiscard]] bool is_never_negative(const Tape::Step& step) const {
        const FormulaNode& node = step.formula.node();
        const auto holds = [&](std::size_t i) {
            return steps_[step.arguments[i]].is_never_negative;
        };
        return is_operation<op::Abs>(node) || integer_value(step.formula).value_or(-1) >= 0 ||
               (is_operation<op::Max>(node) && (holds(0) || holds(1)));
    }

    void need(std::size_t k, bool is_coefficient) {
        Step& step = steps_[k];
        step.is_needed = true;
        step.is_coefficient = step.kind != Kind::varying && (step.is_coefficient || is_coefficient);
        if (step.kind <= Kind::line) {
            straighten(k);
        }
    }

    /// Sets the offset and the slope of a constant or a line.
    void straighten(std::size_t k) {
        is_straight_.resize(steps_.size());
        if (is_straight_[k]) {
            return;
        }
        is_straight_[k] = true;
        Step& step = steps_[k];
        const FormulaNode& node = step.formula.node();
        if (step.kind == Kind::constant) {
            step.offset = constant(step.formula);
        } else if (node.children.empty()) {
            step.slope = Ball(1, bits_);
        } else {
            const std::size_t last = step.arguments[node.children.size() - 1];
            straighten(step.arguments[0]);
            straighten(last);
            combine(step, steps_[step.arguments[0]], steps_[last]);
        }
    }

    static void combine(Step& step, const Step& a, const Step& b) {
        const FormulaNode& node = step.formula.node();
        const auto set = [&step](Ball offset, Ball slope) {
            step.offset = std::move(offset);
            step.slope = std::move(slope);
        };
        if (is_operation<op::Add>(node)) {
            set(a.offset + b.offset, a.slope + b.slope);
        } else if (is_operation<op::Subtract>(node)) {
            set(a.offset - b.offset, a.slope - b.slope);
        } else if (is_operation<op::Negate>(node)) {
            set(-a.offset, -a.slope);
        } else if (is_operation<op::Multiply>(node)) {
            set(a.offset * b.offset, a.offset * b.slope + a.slope * b.offset);
        } else {
            set(a.offset / b.offset, a.slope / b.offset);
        }
    }

    /// It is not finite if it is not defined, which is no fault in a branch that is never taken.
    [[nodiscard]] Ball constant(const Formula& formula) const {
        if (const std::optional<long long> whole = integer_value(formula)) {
            return Ball(*whole, bits_);
        }
        const StepRanges ranges(formula, bits_);
        const Span& span = ranges[ranges.result()].report.span;
        return span.finite() ? span.ball() : Ball::unknown();
    }

    Bits bits_;
    std::vector<Step> steps_;
    std::vector<std::size_t> outputs_;
    std::vector<bool> is_straight_;
};

}  // namespace layerbound::detail
