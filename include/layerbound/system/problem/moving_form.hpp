// The form of a system whose parameter is an input of its programs.
#pragma once

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <layerbound/system/problem/family.hpp>
#include <layerbound/system/problem/form.hpp>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
class MovingForm {
public:
    /// The system must have a parameter.
    explicit MovingForm(FirstOrderSystem system)
        : system_(std::move(system)),
          form_(fixed_at(system_.parameter.value())),
          input_(1 + form_.size),
          constants_(constants(), input_ + 1) {
        const std::vector<Formula> slopes = formulas_of(system_.components, &Component::slope);
        const std::vector<Formula> shown = formulas_of(system_.quantities, &Quantity::value);
        form_.slopes = with_input(slopes);
        for (RoundedEnd<Real>& end : form_.ends) {
            end.conditions = with_input(without_provisos(system_.end(end.is_left).conditions));
        }
        form_.quantities = with_input(shown);

        std::vector<Formula> along = slopes;
        along.insert(along.end(), shown.begin(), shown.end());
        const std::vector<Formula> fixed = at_values(along, *system_.parameter);
        has_bridge_ = bridged_at_ends(fixed, form_.left, form_.right).has_value();
        const std::size_t switches = switches_of(fixed).size();
        has_moving_cuts_ = !(system_.right - system_.left).node().is_constant() ||
                           switches != switches_of(along).size();
        if (switches > 0) {
            with_breaks_ = std::move(along);
        }
    }

    /// It lasts until the next call. Only what is found by sampling is made anew: break points that
    /// move, and the programs of a quotient that is 0/0 at an end.
    const SystemForm<Real>& at(const Real& value) {
        if (has_bridge_) {
            return form_ = fixed_at(value);
        }
        for (auto* function : {&form_.slopes, &form_.ends[0].conditions, &form_.ends[1].conditions,
                               &form_.quantities}) {
            function->values.preset(input_, value);
            function->linearised.preset(input_, value);
        }
        constants_.preset(input_, value);
        Evaluator<Real> evaluator(constants_);
        evaluator.run();
        std::size_t k = 0;
        const auto next = [&] { return evaluator.output(k++); };
        form_.left = next();
        form_.right = next();
        form_.ends[0].move(form_.left, next);
        form_.ends[1].move(form_.right, next);
        if (has_moving_cuts_) {
            form_.check_shape();
            form_.cut_at_break_points(with_breaks_.empty() ? with_breaks_
                                                           : at_values(with_breaks_, value));
        }
        return form_;
    }

    /// The derivatives by the parameter, which is input 1 + n: of F, g_a and g_b, and then of the
    /// two ends and their constants. As for F_Y, the point mass of a jump that moves is left out.
    [[nodiscard]] Program<Real> by_parameter() const {
        Differentiator slope_of(input_);
        std::vector<Formula> outputs;
        for (const std::vector<Formula>& list :
             {formulas_of(system_.components, &Component::slope),
              without_provisos(system_.ends[0].conditions),
              without_provisos(system_.ends[1].conditions), constants()}) {
            for (const Formula& formula : list) {
                outputs.push_back(slope_of(formula));
            }
        }
        return Program<Real>(outputs, input_ + 1);
    }

private:
    [[nodiscard]] std::vector<Formula> constants() const {
        std::vector<Formula> all{system_.left, system_.right};
        for (const SystemEnd& end : system_.ends) {
            std::ranges::copy(RoundedEnd<Real>::constants(end), std::back_inserter(all));
        }
        return all;
    }

    [[nodiscard]] std::vector<Formula> at_values(std::vector<Formula> formulas,
                                                 const Formula& value) const {
        for (Formula& formula : formulas) {
            formula = at_value(system_, formula, value);
        }
        return formulas;
    }

    /// Its system keeps the free parameter, so that no proof takes it.
    [[nodiscard]] SystemForm<Real> fixed_at(const Formula& value) const {
        FirstOrderSystem fixed = system_;
        fixed.parameter.reset();
        for_each_formula(fixed, [&](Formula& one) { one = at_value(system_, one, value); });
        SystemForm<Real> form(std::move(fixed));
        form.system = system_;
        return form;
    }

    [[nodiscard]] VectorFunction<Real> with_input(const std::vector<Formula>& formulas) const {
        // The parameter's column is the last of the Jacobian, and is cut off.
        VectorFunction<Real> function(formulas, form_.size + 1);
        std::erase_if(function.entries,
                      [this](const JacobianEntry& entry) { return entry.column == form_.size; });
        function.linearised = function.linearised.part(0, function.count + function.entries.size());
        return function;
    }

    FirstOrderSystem system_;
    SystemForm<Real> form_;
    std::size_t input_;
    Program<Real> constants_;
    std::vector<Formula> with_breaks_;  // F and the quantities, unless they are smooth
    bool has_bridge_ = false;
    bool has_moving_cuts_ = false;
};

/// The forms on the way from a family's first member to `last`. Both must outlive it.
template <Scalar Real>
class FamilyForms {
public:
    FamilyForms(const Family& family, const SystemForm<Real>& last)
        : family_(&family), last_(&last) {
        if (std::optional<FirstOrderSystem> system = family.with_parameter()) {
            moving_.emplace(std::move(*system));
        }
    }

    /// It lasts until the next call. The two ends are reduced from their exact values.
    const SystemForm<Real>& operator()(double part) {
        const SystemForm<Real>& form = part < 1 ? before_last(part) : *last_;
        if (form.size != last_->size) {
            throw InvalidInput(
                "continuation must keep the orders of the unknowns, but it changes the number of "
                "components from " +
                std::to_string(form.size) + " to " + std::to_string(last_->size));
        }
        return form;
    }

private:
    const SystemForm<Real>& before_last(double part) {
        const long double value = family_->value_at(part);
        if (moving_ && part > 0) {
            return moving_->at(convert<Real>(value));
        }
        return bound_.emplace(
            without_probes(family_->bound(part > 0 ? Formula(value) : family_->first)));
    }

    const Family* family_;
    const SystemForm<Real>* last_;
    std::optional<MovingForm<Real>> moving_;
    std::optional<SystemForm<Real>> bound_;
};

}  // namespace layerbound::detail
