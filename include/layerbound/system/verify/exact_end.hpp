// An end of the interval as the verifier sees it. It gives its conditions, and what it adds to the
// terms of a piece. An ordinary end adds nothing, and a singular one the terms -m v / (x - end).
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/enclose/model_program.hpp>
#include <layerbound/system/bound/blocked.hpp>
#include <layerbound/system/problem/first_order.hpp>
#include <layerbound/system/problem/pole_quotient.hpp>
#include <layerbound/system/problem/with_jacobian.hpp>
#include <span>
#include <vector>

namespace layerbound::detail {

/// Whether the formula is defined and continuous for all values of the unknowns, if it is for some.
inline bool is_total(const Formula& formula) {
    Tape tape;
    tape.add(formula);
    return std::ranges::all_of(tape.steps(), [](const Tape::Step& step) {
        const FormulaNode& node = step.formula.node();
        if (node.children.empty() || !has_unknowns(step.formula)) {
            return true;
        }
        if (is_operation<op::IfLess>(node)) {
            return !has_unknowns(node.children[0]) && !has_unknowns(node.children[1]);
        }
        if (is_operation<op::Divide>(node)) {
            return !has_unknowns(node.children[1]);
        }
        if (is_operation<op::Power>(node)) {
            return integer_value(node.children[1]).value_or(-1) >= 0;
        }
        return operation_traits[node.operation].domain.is_everywhere();
    });
}

class ExactEnd {
public:
    bool is_left;
    Ball point;
    std::size_t conditions;
    std::vector<JacobianEntry> entries;  // of their gradients
    std::vector<Formula> formulas;       // the conditions, then those entries, then the guards
    bool is_affine;

    ExactEnd(const FirstOrderSystem& system, bool at_left, Bits bits)
        : is_left(at_left), point(enclose_constant(at_left ? system.left : system.right, bits)) {
        const auto& [own, guards, poles] = system.end(at_left);
        WithJacobian all(own, system.components.size());
        conditions = own.size();
        entries = std::move(all.entries);
        formulas = std::move(all.outputs);
        is_affine = std::ranges::all_of(own, is_total) && std::ranges::all_of(guards, is_total) &&
                    std::none_of(formulas.begin() + std::ssize(own), formulas.end(), has_unknowns);
        formulas.insert(formulas.end(), guards.begin(), guards.end());
        for (const Pole& pole : poles) {
            add_pole(pole, system.components.at(pole.component).name, own, bits);
        }
    }

    /// Whether the approximation must be exactly 0 here in this component.
    [[nodiscard]] bool pins(std::size_t component) const {
        return std::ranges::count(poles_, component, &ExactPole::component) > 0;
    }

    /// For a piece off the end's own cell, with models `y` of the components.
    template <AnyBall Number>
    void add_to_residual(std::span<Model<Number>> residual, std::span<const Model<Number>> y,
                         const Place& place, const Fineness& fineness) const {
        for (const ExactPole& pole : poles_) {
            residual[pole.component].add(
                number_from<Number>(-pole.m),
                product(y[pole.component], over_distance<Number>(place, fineness), fineness.terms));
        }
    }

    /// What it adds to the residual on the whole of its own cell, where v / (x - end) is a
    /// polynomial. `series_of` gives a component's there, and `scale` is 2 over the width.
    template <AnyBall Number, std::invocable<std::size_t> SeriesOf>
    void add_on_own_cell(std::span<Model<Number>> terms, const SeriesOf& series_of,
                         const Ball& scale) const {
        for (const ExactPole& pole : poles_) {
            // In Arb, since radii grow like 2.4^degree in the recurrence.
            const std::vector<Ball> series = series_of(pole.component);
            terms[pole.component].add(
                number_from<Number>(-pole.m * scale),
                model_from<Number>(quotient_at_end(series, is_left), Ball(0)));
        }
    }

    /// For a piece that does not keep this end apart. Says whether the sums are finite.
    template <AnyBall Number>
    [[nodiscard]] bool add_to_jacobian(std::span<Model<Number>> jacobian, std::size_t n,
                                       const Place& place, const Fineness& fineness) const {
        return std::ranges::all_of(poles_, [&](const ExactPole& pole) {
            return is_finite(jacobian[pole.component * (n + 1)].add(
                number_from<Number>(-pole.m), over_distance<Number>(place, fineness)));
        });
    }

    /// On a piece that keeps this end apart its terms are left out of A. That is right if each of
    /// their components is a row of T by itself, which runs away from the end, and is in no other
    /// row: the term is then in M_ii alone. Says whether this row is one, and throws for a misfit.
    template <AnyBall Number>
    [[nodiscard]] bool has_term_in(std::span<const Model<Number>> row, bool runs_right) const {
        bool is_own = false;
        for (const ExactPole& pole : poles_) {
            if (row[pole.component].is_zero()) {
                continue;
            }
            is_own = runs_right == is_left;
            for (std::size_t j = 0; j < row.size(); ++j) {
                is_own = is_own && row[j].terms() <= 1 && (j == pole.component || row[j].is_zero());
            }
            if (!is_own) {
                throw Blocked{NoBoundCause::singular, "the sweeps do not fit the singular end"};
            }
        }
        return is_own;
    }

private:
    struct ExactPole {
        std::size_t component;
        Ball m;
    };

    /// With any other condition, or m <= 0, the problem may have no solution and still get a bound.
    void add_pole(const Pole& pole, const std::string& name, const std::vector<Formula>& own,
                  Bits bits) {
        const Ball m = enclose_constant(pole.m, bits);
        const auto says_zero = [&](const Formula& condition) {
            return is_variable(condition.node(), 1 + pole.component);
        };
        if (!(m > Ball(0)) || std::ranges::none_of(own, says_zero)) {
            throw NoProof("no proof: a singular end needs m > 0 and " + name +
                          " = 0 there; here m = " + excerpt(pole.m));
        }
        poles_.push_back({pole.component, m});
    }

    /// 1 / (x - end), which is not finite on a piece at the end.
    template <AnyBall Number>
    [[nodiscard]] Model<Number> over_distance(const Place& place, const Fineness& fineness) const {
        ModelFunctions<Number> functions;
        functions.fineness = fineness;
        return functions.reciprocal(Model<Number>::line(number_from<Number>(place.centre - point),
                                                        number_from<Number>(place.half)));
    }

    std::vector<ExactPole> poles_;
};

}  // namespace layerbound::detail
