// Signs and derivatives for one reading of a text, each either right or refused.
#pragma once

#include <layerbound/expression/differentiate.hpp>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/print.hpp>
#include <layerbound/expression/symbolic/algebra.hpp>
#include <layerbound/expression/symbolic/continuity.hpp>
#include <layerbound/expression/symbolic/rewrite.hpp>
#include <layerbound/text/budget.hpp>
#include <layerbound/text/scope.hpp>
#include <layerbound/text/syntax_error.hpp>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail::text {

class Calculus {
public:
    explicit Calculus(const Place& start) : budget_(start), algebra_(budget_) {}
    Calculus(const Calculus&) = delete;
    Calculus& operator=(const Calculus&) = delete;

    Budget& budget() { return budget_; }

    /// Empty if it cannot be decided. `what` names the constant in messages.
    std::optional<int> try_sign(const Formula& constant, const std::string& what,
                                const Place& place) {
        const Algebra::Id value = algebra_.of(constant);
        if (value == Algebra::undefined) {
            place.reject(what + ", " + excerpt(constant) + ", is not a real number");
        }
        return algebra_.sign(value);
    }

    int sign(const Formula& constant, const std::string& what, const Place& place) {
        const std::optional<int> result = try_sign(constant, what, place);
        if (!result) {
            place.refuse("cannot tell " + what + ", " + excerpt(constant) +
                         ", from zero; write it in a form whose terms do not cancel");
        }
        return *result;
    }

    /// Definitions are read before the interval is known, so whether the formula jumps there is
    /// left to `check_derivatives`.
    Formula slope(const Formula& formula, const Place& place) {
        if (formula.node().is_constant()) {
            return {};
        }
        require_continuous({formula, x}, place);
        return unchecked_slope(formula);
    }

    void require_continuous(const Primed& primed, const Place& place) {
        differentiated_.emplace_back(primed, place);
    }

    Formula unchecked_slope(const Formula& formula) {
        budget_.spend(4 * budget_.steps_of(formula).size());
        Formula result = derivative(formula);
        budget_.check_depth(result);
        return result;
    }

    void set_interval(const std::optional<Ends>& ends) { ends_ = ends; }

    bool is_end(const Formula& point) {
        const auto is_at = [&](const Formula& end) {
            return algebra_.of(point - end) == Algebra::zero;
        };
        return ends_ && (is_at(ends_->left) || is_at(ends_->right));
    }

    Continuity::Doubt doubt_inside(const Formula& formula) {
        return Continuity(formula, algebra_, budget_).inside(ends_);
    }

    Continuity::Doubt doubt_at(const Formula& formula, const Formula& point) {
        return Continuity(formula, algebra_, budget_).at(point);
    }

    void check_derivatives() {
        for (const auto& [primed, place] : differentiated_) {
            budget_.work_on(place);
            if (const Continuity::Doubt doubt = doubt_inside(primed)) {
                const std::string at = is_x(primed.at) ? "" : ", taken at " + excerpt(primed.at);
                place.refuse("cannot differentiate " + excerpt(primed.formula) + at + ": " +
                             *doubt +
                             ". The derivative of a jump is a point mass, which is supported only "
                             "in a bracket with an unknown, as in (b*u)'");
            }
        }
    }

private:
    /// Whether the argument meets a jump of the formula. Jumps of the argument itself do no harm.
    Continuity::Doubt doubt_inside(const Primed& primed) {
        if (is_x(primed.at)) {
            return doubt_inside(primed.formula);
        }
        Continuity::Doubt anywhere = Continuity(primed.formula, algebra_, budget_).inside({});
        if (primed.at.node().inputs > 1) {
            return anywhere;  // an unknown may take any value
        }
        Continuity composed(value_at(primed.formula, primed.at), algebra_, budget_);
        return anywhere ? composed.inside(ends_) : composed.vanishing_divisor(ends_);
    }

    Budget budget_;
    Algebra algebra_;
    std::optional<Ends> ends_;
    std::vector<std::pair<Primed, Place>> differentiated_;
};

}  // namespace layerbound::detail::text
