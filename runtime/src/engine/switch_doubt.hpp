// Where a scalar type cannot tell which piece of a quantity applies. Rounding moves a smooth value
// by a few epsilons, but it can turn an `if`, as it does that of 1 - cos(x) > 0 up to x = 1e-8.
#pragma once

#include <cstddef>
#include <layerbound/expression/program.hpp>
#include <layerbound/system/bound/quantity_errors.hpp>
#include <layerbound/system/problem/form.hpp>
#include <optional>
#include <vector>

namespace layerbound::runtime {

template <Scalar Real>
class SwitchDoubt {
public:
    /// The form must outlive it.
    SwitchDoubt(const detail::SystemForm<Real>& form, const Formula& quantity)
        : form_(&form), margins_(margins_of(quantity), 2) {}

    /// One for each thread.
    [[nodiscard]] detail::Evaluator<Real> evaluator() const {
        detail::Evaluator<Real> margins(margins_);
        margins.input(1) = Real(detail::roundings_of_operation) * form_->epsilon;
        return margins;
    }

    [[nodiscard]] bool is_doubtful(const Real& x, detail::Evaluator<Real>& margins) const {
        const std::size_t count = margins_.outputs().size();
        if (count == 0) {
            return false;
        }
        margins(x);
        bool is_clear = form_->stretch_at(x).inside(x) == x;
        for (std::size_t k = 0; k < count; ++k) {
            is_clear = is_clear && margins.output(k) > Real(0);
        }
        return !is_clear;
    }

private:
    /// By how much the two sides of each `if` in x differ, beyond their rounding. The same for
    /// the base of a power such as 0^x, which jumps where that is 0.
    static std::vector<Formula> margins_of(const Formula& quantity) {
        detail::Tape tape;
        tape.add(quantity);
        std::vector<Formula> margins;
        for (const detail::Tape::Step& step : tape.steps()) {
            const detail::FormulaNode& node = step.formula.node();
            std::optional<Formula> gap;
            if (detail::is_operation<detail::op::IfLess>(node)) {
                gap = node.children[0] - node.children[1];
            } else if (detail::is_operation<detail::op::Power>(node) &&
                       node.children[1].node().mentions_x) {
                gap = node.children[0];
            }
            if (gap && gap->node().inputs <= 1) {
                margins.push_back(abs(*gap) - detail::error_formula(*gap, 0));
            }
        }
        return margins;
    }

    const detail::SystemForm<Real>* form_;
    detail::Program<Real> margins_;
};

}  // namespace layerbound::runtime
