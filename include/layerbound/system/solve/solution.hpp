// A trajectory with its system and its bounds: values and a bound for each quantity.
#pragma once

#include <cstddef>
#include <layerbound/errors.hpp>
#include <layerbound/expression/program.hpp>
#include <layerbound/expression/rebuild.hpp>
#include <layerbound/scalar/quote.hpp>
#include <layerbound/system/bound/quantity_errors.hpp>
#include <layerbound/system/bound/result.hpp>
#include <layerbound/system/problem/form.hpp>
#include <layerbound/system/scheme/trajectory.hpp>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
using SharedSystem = std::shared_ptr<const SystemForm<Real>>;

template <Scalar Real>
Real largest_bound(const SystemBound<Real>& report, const std::vector<std::size_t>& shown) {
    Real largest(0);
    for (const std::size_t quantity : shown) {
        largest = larger(largest, *report.quantities[quantity].bound);
    }
    return largest;
}

/// Copies share their data, which never change.
template <Scalar Real>
class SystemSolution {
public:
    /// `shown` are the quantities that the tolerance was for. Each has a bound in the report.
    SystemSolution(SharedSystem<Real> form, Trajectory<Real> y, SystemBound<Real> report,
                   std::vector<std::size_t> shown)
        : form_(std::move(form)),
          y_(std::make_shared<const Trajectory<Real>>(std::move(y))),
          report_(std::make_shared<const SystemBound<Real>>(std::move(report))),
          shown_(std::move(shown)) {}

    [[nodiscard]] const SystemForm<Real>& form() const { return *form_; }
    [[nodiscard]] const Trajectory<Real>& trajectory() const { return *y_; }
    /// What another system of the same problem can take over, whatever it shows.
    [[nodiscard]] Trajectory<Real> own_trajectory() const {
        return without_probes(*y_, form_->system);
    }
    [[nodiscard]] const SystemBound<Real>& report() const { return *report_; }
    [[nodiscard]] const std::vector<std::size_t>& shown() const { return shown_; }
    [[nodiscard]] const std::vector<Real>& mesh() const { return y_->nodes; }
    [[nodiscard]] std::size_t cells() const { return y_->cells(); }
    [[nodiscard]] std::size_t degree() const { return y_->degree(); }
    [[nodiscard]] bool is_certified() const { return report_->is_proven; }
    [[nodiscard]] bool is_unique_everywhere() const { return report_->is_unique_everywhere; }

    /// On a quantity's error over the whole interval. Only one that is not shown can lack it.
    [[nodiscard]] const std::optional<Real>& bound(std::size_t quantity) const {
        return report_->quantities.at(quantity).bound;
    }

    /// The largest among the quantities that are shown.
    [[nodiscard]] Real bound() const { return largest_bound(*report_, shown_); }

    /// At a break point a quantity that jumps has its value from the right.
    [[nodiscard]] Real value(std::size_t quantity, const Real& x) const {
        if (const auto component = component_of(form_->system.quantities.at(quantity).value)) {
            const CellPoint<Real> place = place_of(x);
            return y_->components[*component].value(place.cell, place.t);
        }
        return values(quantity, std::span<const Real>(&x, 1)).front();
    }

    [[nodiscard]] std::vector<Real> values(std::size_t quantity, std::span<const Real> x) const {
        const bool is_plain = component_of(form_->system.quantities.at(quantity).value).has_value();
        Evaluator<Real> evaluator(form_->quantities.values);
        std::vector<Real> results;
        results.reserve(x.size());
        for (const Real& at : x) {
            if (is_plain) {
                results.push_back(value(quantity, at));
                continue;
            }
            const CellPoint<Real> place = place_of(at);
            evaluator.input(0) = form_->stretch_at(at).inside(at);
            for (std::size_t j = 0; j < form_->size; ++j) {
                evaluator.input(1 + j) = y_->components[j].value(place.cell, place.t);
            }
            evaluator.run();
            const Real& inside = evaluator.input(0);
            results.push_back(inside == at ? evaluator.output(quantity)
                                           : near_break(quantity, evaluator, at));
        }
        return results;
    }

private:
    /// The evaluator has run a few roundings away, where the pieces of this side apply. Only their
    /// choice may depend on that move, unless they have no value at x itself.
    [[nodiscard]] Real near_break(std::size_t quantity, Evaluator<Real>& moved,
                                  const Real& at) const {
        const std::size_t inputs = 1 + form_->size;
        const auto with_moved_conditions = [inputs](const Formula& part) {
            std::vector<Formula> sides = part.node().children;
            if (!is_operation<op::IfLess>(part.node())) {
                return std::optional<Formula>();
            }
            sides[0] = substituted(sides[0], {variable(inputs)});
            sides[1] = substituted(sides[1], {variable(inputs)});
            return std::optional(make_formula(part.node().operation, sides));
        };
        const Program<Real> program({rebuilt(form_->system.quantities[quantity].value,
                                             keep_constants, with_moved_conditions)},
                                    inputs + 1);
        Evaluator<Real> evaluator(program);
        for (std::size_t k = 1; k <= inputs; ++k) {
            evaluator.input(k) = moved.input(k % inputs);
        }
        const Real& value = evaluator(at);
        return is_finite(value) ? value : moved.output(quantity);
    }

    [[nodiscard]] CellPoint<Real> place_of(const Real& x) const {
        if (!(form_->left <= x && x <= form_->right)) {
            throw InvalidInput(form_->system.variable + " = " + quote(x) +
                               " is outside the interval " + form_->interval_text());
        }
        return y_->place_of(x);
    }

    SharedSystem<Real> form_;
    std::shared_ptr<const Trajectory<Real>> y_;
    std::shared_ptr<const SystemBound<Real>> report_;
    std::vector<std::size_t> shown_;
};

}  // namespace layerbound::detail
