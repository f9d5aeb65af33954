// The range of each step of a formula, and the rule that makes one from those of its arguments.
// The constants are enclosed once, with as many bits as they need.
#pragma once

#include <cstddef>
#include <layerbound/enclose/convert.hpp>
#include <layerbound/enclose/rational.hpp>
#include <layerbound/enclose/rules.hpp>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/tape.hpp>
#include <optional>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// The span holds the formula's value wherever that is defined.
struct RangeReport {
    Span span;
    bool may_kink = false;          // a piecewise operation may change its piece
    bool may_jump = false;          // and it is an `if`
    bool may_be_undefined = false;  // a root or the like may have an argument past its edge
    std::size_t culprit = 0;        // the step that is not finite, or may be undefined
};

enum class Chosen { undecided, below, above };

struct StepRange {
    RangeReport report;
    Chosen chosen = Chosen::undecided;
    std::optional<std::size_t> same_as;  // the step that a decided piecewise operation equals
    Ball overshoot{};                    // how far its own argument may be past its edge
};

class StepRanges {
public:
    StepRanges(const Formula& formula, Bits bits)
        : result_(tape_.add(formula)), ranges_(tape_.steps().size()) {
        enclose_constants(bits);
    }

    [[nodiscard]] std::size_t size() const { return ranges_.size(); }
    [[nodiscard]] std::size_t result() const { return result_; }
    [[nodiscard]] const Formula& part(std::size_t k) const { return tape_.steps()[k].formula; }
    [[nodiscard]] const FormulaNode& node(std::size_t k) const { return part(k).node(); }
    [[nodiscard]] const Tape::Arguments& arguments(std::size_t k) const {
        return tape_.steps()[k].arguments;
    }
    const StepRange& operator[](std::size_t k) const { return ranges_[k]; }

    void set(std::size_t k, const Span& span) {
        ranges_[k] = {{.span = span, .culprit = k}, {}, {}};
    }

    /// An operation, from the ranges that its arguments have now.
    void enclose(std::size_t k) {
        visit_operation(node(k).operation, [&](auto entry) { enclose(k, entry); });
    }

private:
    /// Constants can cancel, as 1 - sqrt(1 - eps) does. Past this many extra bits they stay wide.
    static constexpr Bits most_extra_bits = 8192;
    /// A constant that has lost no more bits than these is narrow.
    static constexpr Bits spare_bits = 12;

    /// The number that a leaf stands for. A variable and an operation have none.
    static std::optional<Ball> leaf_ball(const FormulaNode& node, Bits bits) {
        switch (node.kind) {
            case FormulaNode::Kind::integer: return Ball(node.integer, bits);
            case FormulaNode::Kind::decimal: return decimal_ball(node.text, bits);
            case FormulaNode::Kind::binary: return dyadic_ball(node.binary, bits);
            case FormulaNode::Kind::pi: {
                Ball pi(0, bits);
                arb_const_pi(pi.get(), bits);
                return pi;
            }
            case FormulaNode::Kind::variable:
            case FormulaNode::Kind::operation: break;
        }
        return std::nullopt;
    }

    void enclose_constants(Bits bits) {
        std::vector<Ball> overshoots(size());
        Bits extra = 0;
        for (bool is_settled = try_constants(bits, 0); !is_settled;) {
            if (fractions_.empty()) {
                find_fractions();
            } else if (extra < most_extra_bits) {
                extra = 4 * extra + 128;
            } else {
                // An overshoot that is only rounding has shrunk with it. Any other is refused.
                try_constants(bits, extra, &overshoots);
                break;
            }
            for (std::size_t k = 0; k < size(); ++k) {
                overshoots[k] = scaled(ranges_[k].overshoot, -extra / 8);
            }
            is_settled = try_constants(bits, extra);
        }
        for (StepRange& range : ranges_) {
            Span& span = range.report.span;
            span = {lower_end(Ball(*span.low.get(), bits)),
                    upper_end(Ball(*span.high.get(), bits))};
            range.report.may_be_undefined = false;
        }
    }

    void find_fractions() {
        fractions_.resize(size());
        for (std::size_t k = 0; k < size(); ++k) {
            const auto argument = [&](std::size_t i) -> const std::optional<Rational>& {
                return fractions_[arguments(k)[i]];
            };
            if (node(k).is_constant()) {
                fractions_[k] = node(k).children.empty()
                                    ? rational_leaf(node(k))
                                    : rational_result(node(k).operation, argument);
            }
        }
    }

    /// Says whether each constant is defined, and known to nearly `bits` bits. One that may be a
    /// whole number is settled only once the fractions have been looked at.
    bool try_constants(Bits bits, Bits extra, const std::vector<Ball>* most_overshoots = nullptr) {
        bool is_settled = true;
        for (std::size_t k = 0; k < size(); ++k) {
            if (!node(k).is_constant()) {
                continue;
            }
            if (!fractions_.empty() && fractions_[k]) {
                set(k, Span::around({fractions_[k]->ball(bits + extra)}));
            } else if (const std::optional<Ball> leaf = leaf_ball(node(k), bits + extra)) {
                set(k, Span::around({*leaf}));
            } else {
                enclose(k);
            }
            if (is_fraction_past_edge(k) ||
                (most_overshoots != nullptr && !(ranges_[k].overshoot <= (*most_overshoots)[k]))) {
                set(k, Span::unknown());
            }
            const RangeReport& report = ranges_[k].report;
            const Span& span = report.span;
            const bool may_be_whole = fractions_.empty() && !(span.low == span.high) &&
                                      !node(k).children.empty() && span.holds_whole_number();
            is_settled = is_settled && !may_be_whole && !report.may_be_undefined &&
                         span.width() <= scaled(span.size(), spare_bits - bits);
        }
        return is_settled;
    }

    /// Every edge is a whole number, so a fraction's side of it can be decided.
    [[nodiscard]] bool is_fraction_past_edge(std::size_t k) const {
        if (fractions_.empty() || !(ranges_[k].overshoot > Ball(0))) {
            return false;
        }
        const std::optional<Rational>& argument = fractions_[arguments(k)[0]];
        const op::Domain& domain = operation_traits[node(k).operation].domain;
        return argument && margin(domain, Span::around({argument->sharp_ball()})).low < Ball(0);
    }

    template <class Operation>
    void enclose(std::size_t k, Operation /*entry*/) {
        const Tape::Arguments& from = arguments(k);
        const auto span = [&](std::size_t i) -> const Span& {
            return ranges_[from[i]].report.span;
        };
        StepRange range;
        RangeReport& report = range.report;
        if constexpr (Operation::crossing != op::Crossing::smooth) {
            range.chosen = piece_of<Operation>(from);
            if (range.chosen != Chosen::undecided) {
                range.same_as = from[range.chosen == Chosen::below ? Rule<Operation>::below
                                                                   : Rule<Operation>::above];
            }
            // An undecided constant is only a wide constant.
            report.may_kink = !range.same_as && !node(k).is_constant();
            report.may_jump = report.may_kink && Operation::crossing == op::Crossing::jumps;
        }
        const bool skips_a_branch = range.same_as && Operation::crossing == op::Crossing::jumps;
        bool finite = true;
        for (std::size_t i = 0; i < Operation::arity && finite; ++i) {
            const RangeReport& child = ranges_[from[i]].report;
            if (!skips_a_branch || i < 2 || from[i] == *range.same_as) {
                finite = child.span.finite();
                inherit(report, child, !range.same_as || from[i] == *range.same_as);
            }
        }
        if (!finite) {
            report.span = Span::unknown();
        } else if (skips_a_branch) {
            report.span = ranges_[*range.same_as].report.span;
        } else {
            report.span = with_indices<Operation::arity>(
                [&](auto... i) { return Rule<Operation>::range(span(i)...); });
            if (Operation::domain.is_closed &&
                !(std::same_as<Operation, op::Power> && Rule<op::Power>::is_whole(span(1)))) {
                range.overshoot = upper_end(positive_part(-margin(Operation::domain, span(0)).low));
            }
            if (range.overshoot > Ball(0) || !report.span.finite()) {
                report.may_be_undefined = true;
                report.culprit = k;
            }
        }
        ranges_[k] = std::move(range);
    }

    /// At a tie an `if` takes its second piece. The others are continuous, so either piece will do.
    template <class Operation>
    [[nodiscard]] Chosen piece_of(const Tape::Arguments& from) const {
        const Span& first = ranges_[from[0]].report.span;
        if (Operation::arity > 1 && !fractions_.empty() && fractions_[from[0]] &&
            fractions_[from[1]]) {
            return *fractions_[from[0]] < *fractions_[from[1]] ? Chosen::below : Chosen::above;
        }
        const Span gap = Operation::arity == 1 ? first : first - ranges_[from[1]].report.span;
        if (gap.low >= Ball(0)) {
            return Chosen::above;
        }
        const bool below =
            Operation::crossing == op::Crossing::jumps ? gap.high < Ball(0) : gap.high <= Ball(0);
        return below ? Chosen::below : Chosen::undecided;
    }

    static void inherit(RangeReport& report, const RangeReport& child, bool shapes_value) {
        report.may_kink = report.may_kink || (shapes_value && child.may_kink);
        report.may_jump = report.may_jump || (shapes_value && child.may_jump);
        if (child.may_be_undefined || !child.span.finite()) {
            report.may_be_undefined = true;
            report.culprit = child.culprit;
        }
    }

    Tape tape_;
    std::size_t result_;
    std::vector<StepRange> ranges_;
    std::vector<std::optional<Rational>> fractions_;  // of the constants, if they were needed
};

}  // namespace layerbound::detail
