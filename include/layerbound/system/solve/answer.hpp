// The solution of any equations as users get it: each quantity is a function with a bound.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <layerbound/expression/setting.hpp>
#include <layerbound/system/bound/quantity_sizes.hpp>
#include <layerbound/system/problem/reduce.hpp>
#include <layerbound/system/problem/request.hpp>
#include <layerbound/system/solve/remesh.hpp>
#include <layerbound/system/solve/solution.hpp>
#include <layerbound/system/solve/verdicts.hpp>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace layerbound {

/// What `s[u]` returns. It shares the solution's data, and may outlive it.
template <Scalar Real>
class SolvedQuantity {
public:
    SolvedQuantity(detail::SystemSolution<Real> solution, std::size_t index,
                   detail::Request request)
        : solution_(std::move(solution)), index_(index), request_(std::move(request)) {}

    /// Where it jumps, the value is that from the right.
    [[nodiscard]] Real operator()(const Setting<Real>& at) const {
        return solution_.value(index_, at.value());
    }

    /// The value of an unknown constant, or of a formula in such constants.
    [[nodiscard]] Real value() const {
        const detail::SystemForm<Real>& form = solution_.form();
        const detail::Quantity& quantity = form.system.quantities[index_];
        const auto varies = [&](const detail::JacobianEntry& entry) {
            return entry.row == index_ &&
                   detail::integer_value(form.system.components[entry.column].slope) != 0;
        };
        if (quantity.value.node().mentions_x ||
            std::ranges::any_of(form.quantities.entries, varies)) {
            throw InvalidInput(quantity.name + " is no constant; give a point");
        }
        return solution_.value(index_, form.left);
    }

    /// On the error of its values, over the whole interval.
    [[nodiscard]] const Real& bound() const { return solution_.bound(index_).value(); }
    [[nodiscard]] bool is_certified() const { return solution_.is_certified(); }

    friend const detail::SystemSolution<Real>& whole_of(const SolvedQuantity& one) {
        return one.solution_;
    }
    friend std::size_t index_of(const SolvedQuantity& one) { return one.index_; }
    friend const detail::Request& request_of(const SolvedQuantity& one) { return one.request_; }

private:
    detail::SystemSolution<Real> solution_;
    std::size_t index_;
    detail::Request request_;
};

namespace detail {

/// The system of a statement, with the quantities that were asked for among its own.
struct PosedSystem {
    EquationSet set;  // with those as its extras
    FirstOrderSystem system;
    std::vector<std::size_t> shown;
    std::map<std::string, std::size_t> by_fingerprint;  // of those that have no plain name

    PosedSystem(EquationSet stated, std::span<const Request> requests) : set(std::move(stated)) {
        std::vector<std::string> prints;
        set.extras.clear();
        set.derivatives = EquationSet::Derivatives::below_order;
        for (const Request& request : requests) {
            Quantity quantity = request.in(set);
            prints.push_back(request.name().empty() ? fingerprint(quantity.value, &set) : "");
            if (request.name().empty()) {  // two formulas may print alike
                quantity.name = '(' + quantity.name + ')';
                while (std::ranges::count(set.extras, quantity.name, &Quantity::name) > 0) {
                    quantity.name += ' ';
                }
            }
            set.extras.push_back(std::move(quantity));
        }
        system = reduced(set);
        for (std::size_t k = 0; k < requests.size(); ++k) {
            const auto found =
                std::ranges::find(system.quantities, set.extras[k].name, &Quantity::name);
            shown.push_back(static_cast<std::size_t>(found - system.quantities.begin()));
            by_fingerprint.emplace(prints[k], shown.back());
        }
    }
};

/// `y` has no probes.
template <Scalar Real>
void require_fit(const SystemForm<Real>& form, const Trajectory<Real>& y) {
    const std::size_t size = form.system.own_size();
    if (y.size() != size || !(y.nodes.front() == form.left && y.nodes.back() == form.right)) {
        throw InvalidInput("this solution is not one of a problem with " + std::to_string(size) +
                           " components on " + form.interval_text());
    }
}

/// Takes `y` as an approximation for this statement, and bounds one quantity as well as it can.
template <class Bound, Scalar Real>
SolvedQuantity<Real> bounded(const EquationSet& set, const Trajectory<Real>& y,
                             const Request& request) {
    PosedSystem posed(set, std::span(&request, 1));
    const auto form = std::make_shared<const SystemForm<Real>>(std::move(posed.system));
    require_fit(*form, y);
    Trajectory<Real> own = y;
    if (std::vector<Real> nodes = with_points(y.nodes, form->cuts()); nodes != y.nodes) {
        own = Resampler<Real>(y.size(), y.degree()).moved(y, std::move(nodes));
    }
    own = with_probes(std::move(own), form->system);
    const std::size_t index = posed.shown.front();
    const Real size = quantity_sizes(*form, own)[index];
    std::vector<Real> weights(form->quantities.count, Real(0));
    weights[index] = Real(1) / Real(form->epsilon * (size > Real(0) ? size : Real(1)));
    SystemBound<Real> report = Bound(form)(own, weights);
    if (report.failure) {
        throw NoBound("no bound can be given: " + report.reason, *report.failure);
    }
    return {{form, std::move(own), std::move(report), {index}}, index, request};
}

}  // namespace detail

/// Copies share their data, which never change.
template <Scalar Real>
class EquationsSolution {
public:
    using Bounder = SolvedQuantity<Real> (*)(const FormulaEquations&,
                                             const detail::Trajectory<Real>&,
                                             const detail::Request&);

    EquationsSolution(FormulaEquations set, std::map<std::string, std::size_t> by_fingerprint,
                      detail::SystemSolution<Real> solution, Bounder bounder)
        : stated_(
              std::make_shared<const Stated>(Stated{std::move(set), std::move(by_fingerprint)})),
          solution_(std::move(solution)),
          bounder_(bounder) {}

    /// An unknown, a derivative below its order, and what `show` listed are at hand. For any other
    /// expression in the unknowns this computes a bound, so keep the result.
    [[nodiscard]] SolvedQuantity<Real> operator[](const detail::Request& request) const {
        const std::vector<detail::Quantity>& quantities = solution_.form().system.quantities;
        auto index = static_cast<std::size_t>(
            std::ranges::find(quantities, request.name(), &detail::Quantity::name) -
            quantities.begin());
        if (request.name().empty()) {
            FormulaEquations set = stated_->set;
            const Formula formula = request.in(set).value;
            const auto found = stated_->by_fingerprint.find(detail::fingerprint(formula, &set));
            index = found == stated_->by_fingerprint.end() ? index : found->second;
        }
        if (index < quantities.size() && solution_.bound(index)) {
            return {solution_, index, request};
        }
        return bounder_(stated_->set, solution_.own_trajectory(), request);
    }

    /// The largest bound among the quantities that the tolerance was for.
    [[nodiscard]] Real bound() const { return solution_.bound(); }
    [[nodiscard]] bool is_certified() const { return solution_.is_certified(); }
    /// If not, it is the only solution nearby, and there may be others.
    [[nodiscard]] bool is_unique_everywhere() const { return solution_.is_unique_everywhere(); }
    [[nodiscard]] const std::vector<Real>& mesh() const { return solution_.mesh(); }

    friend const detail::SystemSolution<Real>& whole_of(const EquationsSolution& one) {
        return one.solution_;
    }
    friend const FormulaEquations& statement_of(const EquationsSolution& one) {
        return one.stated_->set;
    }

private:
    struct Stated {
        FormulaEquations set;
        std::map<std::string, std::size_t> by_fingerprint;
    };

    std::shared_ptr<const Stated> stated_;
    detail::SystemSolution<Real> solution_;
    Bounder bounder_;
};

}  // namespace layerbound
