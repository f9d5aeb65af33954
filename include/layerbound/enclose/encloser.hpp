// Enclosure of a formula over an interval: as a range, and as a Taylor polynomial with a remainder.
#pragma once

#include <cstddef>
#include <layerbound/enclose/convert.hpp>
#include <layerbound/enclose/rules.hpp>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/print.hpp>
#include <layerbound/expression/tape.hpp>
#include <optional>
#include <vector>

namespace layerbound::detail {

/// |formula(centre + half t) - polynomial(t)| <= remainder for all t in [-1, 1].
struct TaylorModel {
    Series polynomial;
    Ball remainder;
    bool may_kink = false;
};

struct RangeReport {
    Span span;
    bool may_kink = false;  // a piecewise operation may change its piece
    bool may_jump = false;  // and it is an `if`
    Ball deficit{};         // how far below 0 the argument of a root may be, where it was read as 0
    std::size_t culprit = 0;  // the step that is not finite, or has the deficit
};

class Encloser {
public:
    Encloser(const Formula& formula, Bits bits) : result_(tape_.add(formula)) {
        states_.resize(tape_.steps().size());
        // Constants can cancel, as 1 - sqrt(1 - eps) does, so they get the precision that they
        // need.
        for (Bits extra = 0; !enclose_constants(bits, extra) && extra < 8192;) {
            extra = 4 * extra + 128;
        }
        for (State& state : states_) {
            state.report.span = {lower_end(Ball(*state.report.span.low.get(), bits)),
                                 upper_end(Ball(*state.report.span.high.get(), bits))};
        }
    }

    [[nodiscard]] const Formula& formula() const { return tape_.steps()[result_].formula; }
    [[nodiscard]] const Formula& part(std::size_t step) const {
        return tape_.steps()[step].formula;
    }

    [[nodiscard]] std::size_t size() const { return states_.size(); }

    /// The reference lasts until the next call.
    const RangeReport& range(const Span& x) {
        for (std::size_t k = 0; k < states_.size(); ++k) {
            const FormulaNode& node = part(k).node();
            if (node.kind == FormulaNode::Kind::variable) {
                states_[k].report.span = x;
            } else if (node.mentions_x) {
                enclose_step(k);
            }
        }
        return states_[result_].report;
    }

    /// With up to `terms` terms, or as the plain range if that is narrower. `x` must hold
    /// centre + half t for all t in [-1, 1].
    TaylorModel taylor(const Span& x, const Ball& centre, const Ball& half, slong terms) {
        const RangeReport& report = range(x);
        const Ball plain = report.span.ball();
        if (!formula().node().mentions_x) {
            return {{plain}, Ball(0)};
        }
        if (!report.may_kink && is_finite(plain)) {
            // Lagrange: the remainder is the next term, with its coefficient taken somewhere in x.
            const std::optional<Series> wide = expand({x.ball(), half}, terms + 1);
            if (wide && size_of((*wide)[terms]) < radius(plain)) {
                if (std::optional<Series> narrow = expand({centre, half}, terms)) {
                    return {std::move(*narrow), size_of((*wide)[terms])};
                }
            }
        }
        return {{midpoint(plain)}, radius(plain), report.may_kink};
    }

private:
    enum class Piece { undecided, below, above };

    struct State {
        RangeReport report;
        Piece piece = Piece::undecided;
        std::optional<std::size_t> same_as;  // the step that a decided piecewise operation equals
    };

    static Ball leaf_ball(const FormulaNode& node, Bits bits) {
        switch (node.kind) {
            case FormulaNode::Kind::decimal: return decimal_ball(node.text, bits);
            case FormulaNode::Kind::binary: return dyadic_ball(node.binary, bits);
            case FormulaNode::Kind::pi: {
                Ball pi(0, bits);
                arb_const_pi(pi.get(), bits);
                return pi;
            }
            default: return Ball(node.integer, bits);
        }
    }

    /// Says whether each is known to nearly `bits` bits.
    bool enclose_constants(Bits bits, Bits extra) {
        bool narrow = true;
        for (std::size_t k = 0; k < states_.size(); ++k) {
            const FormulaNode& node = part(k).node();
            if (node.mentions_x) {
                continue;
            }
            if (node.kind == FormulaNode::Kind::operation) {
                enclose_step(k);
            } else {
                states_[k].report.span = Span::around({leaf_ball(node, bits + extra)});
            }
            const Span& span = states_[k].report.span;
            narrow = narrow && span.width() <= scaled(span.size(), 12 - bits);
        }
        return narrow;
    }

    void enclose_step(std::size_t k) {
        visit_operation(part(k).node().operation, [&](auto entry) { enclose_step(k, entry); });
    }

    template <class Operation>
    void enclose_step(std::size_t k, Operation /*entry*/) {
        const Tape::Arguments& arguments = tape_.steps()[k].arguments;
        const auto span = [&](std::size_t i) -> const Span& {
            return states_[arguments[i]].report.span;
        };
        State state;
        RangeReport& report = state.report;
        if constexpr (Operation::crossing != op::Crossing::smooth) {
            state.piece = piece_of<Operation>(Operation::arity == 1 ? span(0) : span(0) - span(1));
            if (state.piece != Piece::undecided) {
                state.same_as = arguments[state.piece == Piece::below ? Rule<Operation>::below
                                                                      : Rule<Operation>::above];
            }
            // An undecided constant is only a wide constant.
            report.may_kink = !state.same_as && part(k).node().mentions_x;
            report.may_jump = report.may_kink && Operation::crossing == op::Crossing::jumps;
        }
        const bool skips_a_branch = state.same_as && Operation::crossing == op::Crossing::jumps;
        bool finite = true;
        for (std::size_t i = 0; i < Operation::arity && finite; ++i) {
            const RangeReport& child = states_[arguments[i]].report;
            if (!skips_a_branch || i < 2 || arguments[i] == *state.same_as) {
                finite = child.span.finite();
                inherit(report, child, !state.same_as || arguments[i] == *state.same_as);
            }
        }
        if (!finite) {
            report.span = Span::unknown();
        } else if (skips_a_branch) {
            report.span = states_[*state.same_as].report.span;
        } else {
            report.span = with_indices<Operation::arity>(
                [&](auto... i) { return Rule<Operation>::range(span(i)...); });
            const bool is_root =
                std::same_as<Operation, op::Sqrt> ||
                (std::same_as<Operation, op::Power> && !Rule<op::Power>::is_whole(span(1)));
            if (is_root && -span(0).low > report.deficit) {
                report.deficit = -span(0).low;
                report.culprit = k;
            }
            if (!report.span.finite()) {
                report.culprit = k;
            }
        }
        states_[k] = std::move(state);
    }

    /// At a tie an `if` takes its second piece. The others are continuous, so either piece will do.
    template <class Operation>
    static Piece piece_of(const Span& gap) {
        if (gap.low >= Ball(0)) {
            return Piece::above;
        }
        const bool below =
            Operation::crossing == op::Crossing::jumps ? gap.high < Ball(0) : gap.high <= Ball(0);
        return below ? Piece::below : Piece::undecided;
    }

    static void inherit(RangeReport& report, const RangeReport& child, bool shapes_value) {
        report.may_kink = report.may_kink || (shapes_value && child.may_kink);
        report.may_jump = report.may_jump || (shapes_value && child.may_jump);
        if (child.deficit > report.deficit || !child.span.finite()) {
            report.deficit = child.deficit;
            report.culprit = child.culprit;
        }
    }

    /// The steps that the result depends on, along the pieces that the last `range` chose.
    [[nodiscard]] std::vector<bool> steps_in_use() const {
        std::vector<bool> used(states_.size(), false);
        used[result_] = true;
        for (std::size_t k = states_.size(); k-- > 0;) {
            const FormulaNode& node = part(k).node();
            for (std::size_t i = 0; used[k] && node.mentions_x && i < node.children.size(); ++i) {
                used[states_[k].same_as.value_or(tape_.steps()[k].arguments[i])] = true;
            }
        }
        return used;
    }

    /// None unless every step is analytic.
    [[nodiscard]] std::optional<Series> expand(const Series& x, slong terms) const {
        const std::vector<bool> used = steps_in_use();
        std::vector<Series> values(states_.size());
        for (std::size_t k = 0; k < states_.size(); ++k) {
            const FormulaNode& node = part(k).node();
            if (!used[k]) {
                continue;
            }
            if (!node.mentions_x) {
                values[k] = {states_[k].report.span.ball()};
            } else if (node.kind == FormulaNode::Kind::variable) {
                values[k] = x;
            } else if (const std::optional<std::size_t>& same = states_[k].same_as) {
                const bool flips = is_operation<op::Abs>(node) && states_[k].piece == Piece::below;
                values[k] = flips ? -values[*same] : values[*same];
            } else {
                values[k] = expand_step(k, values, terms);
            }
            if (!is_finite(values[k].size())) {
                return std::nullopt;
            }
        }
        return std::move(values[result_]);
    }

    [[nodiscard]] Series expand_step(std::size_t k, const std::vector<Series>& values,
                                     slong terms) const {
        Series result{Ball::unknown()};
        visit_operation(part(k).node().operation, [&]<class Operation>(Operation) {
            if constexpr (Operation::crossing == op::Crossing::smooth) {
                result = with_indices<Operation::arity>([&](auto... i) {
                    return Rule<Operation>::series(terms, values[tape_.steps()[k].arguments[i]]...);
                });
            }
        });
        return result;
    }

    Tape tape_;
    std::size_t result_;
    std::vector<State> states_;
};

/// A formula that does not depend on x.
inline Ball enclose_constant(const Formula& formula, Bits bits) {
    if (const std::optional<long long> whole = integer_value(formula)) {
        return Ball(*whole, bits);
    }
    if (formula.node().mentions_x) {
        throw InvalidInput("a constant is needed here, but " + excerpt(formula) + " depends on x");
    }
    Encloser encloser(formula, bits);
    const RangeReport& report = encloser.range(Span::unknown());
    if (!report.span.finite()) {
        throw NoProof("no proof: " + excerpt(encloser.part(report.culprit)) + " is not finite");
    }
    return report.span.ball();
}

}  // namespace layerbound::detail
