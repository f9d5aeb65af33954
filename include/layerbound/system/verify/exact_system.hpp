// A first-order system as the proof sees it: its ends and poles enclosed, and its formulas sorted
// by what must be shown of them.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <layerbound/enclose/model_program.hpp>
#include <layerbound/system/bound/quantity_errors.hpp>
#include <layerbound/system/bound/rungs.hpp>
#include <layerbound/system/problem/form.hpp>
#include <optional>
#include <string>
#include <tuple>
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
        return [&]<class... Total>(Total...) {
            return (is_operation<Total>(node) || ...);
        }(op::Add{}, op::Subtract{}, op::Negate{}, op::Multiply{}, op::Exp{}, op::Sin{}, op::Cos{},
               op::Sinh{}, op::Cosh{}, op::Tanh{}, op::Abs{}, op::Min{}, op::Max{});
    });
}

struct ExactPole {
    std::size_t component;
    bool at_left;
    Ball m;
};

/// The sets of formulas that are modelled together.
enum class Formulas : std::size_t {
    slopes,
    linear,   // the entries of F_Y, then one over each divisor, then the guards
    on_box,   // those of the entries that have unknowns, then all that may fail on a box
    derived,  // of `DerivedQuantities`
    at_left,  // conditions, then the entries of their gradients, then the guards
    at_right,
    count
};

class ExactSystem {
public:
    const FirstOrderSystem& system;
    Bits bits;
    std::size_t size;
    Ball left;
    Ball right;
    Span whole;
    std::vector<ExactPole> poles;
    std::vector<JacobianEntry> entries;
    std::vector<std::size_t> varying;  // the entries with unknowns
    std::array<std::vector<JacobianEntry>, 2> end_entries;
    DerivedQuantities derived;
    bool is_affine = true;  // for all Y, as the formulas show

    /// The system must outlive it.
    ExactSystem(const FirstOrderSystem& given, Bits precision)
        : system(given),
          bits(precision),
          size(given.components.size()),
          left(enclose_constant(given.left, bits)),
          right(enclose_constant(given.right, bits)),
          whole(Span::around({left, right})),
          derived(given) {
        sort_equations();
        for (const std::size_t side : {0, 1}) {
            const std::vector<Formula>& conditions = side == 0 ? system.at_left : system.at_right;
            WithJacobian all(conditions, size);
            is_affine = is_affine && std::ranges::all_of(conditions, is_total) &&
                        std::none_of(all.outputs.begin() + std::ssize(conditions),
                                     all.outputs.end(), has_unknowns);
            for (const Formula& guard :
                 side == 0 ? system.guards_at_left : system.guards_at_right) {
                is_affine = is_affine && is_total(guard);
                all.outputs.push_back(guard);
            }
            end_entries[side] = std::move(all.entries);
            list(side == 0 ? Formulas::at_left : Formulas::at_right) = std::move(all.outputs);
        }
        list(Formulas::derived) = derived.formulas;
        for (const Pole& pole : system.poles) {
            add_pole(pole);
        }
    }

    [[nodiscard]] const std::vector<Formula>& formulas(Formulas which) const {
        return lists_[static_cast<std::size_t>(which)];
    }

    template <AnyBall Number>
    ModelProgram<Number>& program(Formulas which) {
        auto& made = std::get<Programs<Number>>(programs_)[static_cast<std::size_t>(which)];
        return made ? *made
                    : made.emplace(formulas(which), bits, whole,
                                   std::vector{system.left, system.right});
    }

    [[nodiscard]] Place place(const Ball& from, const Ball& to) const {
        Place result{
            {lower_end(from), upper_end(to)}, scaled(from + to, -1), scaled(to - from, -1)};
        // The ends have a radius of their own. At 0 the numbers never run out, so a limit is set.
        const long width = binary_exponent(result.half);
        result.is_point = width < binary_exponent(result.centre) + 16 - bits ||
                          width < binary_exponent(right - left) - 4 * bits;
        return result;
    }

    [[nodiscard]] std::string place_text(const Span& x) const {
        return system.variable + " = " + quote(x.avoids_zero() ? midpoint(x.ball()) : Ball(0), 12);
    }

private:
    static constexpr auto set_count = static_cast<std::size_t>(Formulas::count);
    template <class Number>
    using Programs = std::array<std::optional<ModelProgram<Number>>, set_count>;

    std::vector<Formula>& list(Formulas which) { return lists_[static_cast<std::size_t>(which)]; }

    void sort_equations() {
        const std::vector<Formula>& slopes = list(Formulas::slopes) =
            formulas_of(system.components, &Component::slope);
        WithJacobian all(slopes, size);
        entries = std::move(all.entries);
        std::vector<Formula>& linear = list(Formulas::linear);
        std::vector<Formula>& on_box = list(Formulas::on_box);
        linear.assign(all.outputs.begin() + std::ssize(slopes), all.outputs.end());
        for (std::size_t k = 0; k < entries.size(); ++k) {
            if (has_unknowns(linear[k])) {
                varying.push_back(k);
                on_box.push_back(linear[k]);
            }
        }
        for (const Formula& divisor : system.divisors) {
            linear.push_back(1 / divisor);
            if (has_unknowns(divisor)) {
                on_box.push_back(linear.back());
            }
        }
        std::ranges::remove_copy_if(slopes, std::back_inserter(on_box), is_total);
        linear.insert(linear.end(), system.guards.begin(), system.guards.end());
        std::ranges::remove_copy_if(system.guards, std::back_inserter(on_box), is_total);
        is_affine = on_box.empty();
    }

    /// With any other condition, or m <= 0, the problem may have no solution and still get a bound.
    void add_pole(const Pole& pole) {
        const Ball m = enclose_constant(pole.m, bits);
        const auto is_own = [&](const Formula& condition) {
            return component_of(condition) == pole.component;
        };
        if (!(m > Ball(0)) ||
            std::ranges::none_of(pole.at_left ? system.at_left : system.at_right, is_own)) {
            throw NoProof("no proof: a singular end needs m > 0 and " +
                          system.components.at(pole.component).name +
                          " = 0 there; here m = " + excerpt(pole.m));
        }
        poles.push_back({pole.component, pole.at_left, m});
    }

    std::array<std::vector<Formula>, set_count> lists_;
    std::tuple<Programs<FastBall>, Programs<Ball>> programs_;
};

}  // namespace layerbound::detail
