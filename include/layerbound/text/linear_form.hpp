// What a part of an equation or a condition stands for: something linear in u. Each operation here
// is an identity, also where coefficients jump, or it is refused.
#pragma once

#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/operators.hpp>
#include <layerbound/expression/print.hpp>
#include <layerbound/expression/symbolic/rewrite.hpp>
#include <layerbound/text/calculus.hpp>
#include <layerbound/text/syntax_error.hpp>
#include <string>
#include <vector>

namespace layerbound::detail::text {

/// p u(position) + q u'(position).
struct PointTerm {
    Formula position;
    Formula p;
    Formula q;
    Place place;
};

/// second u'' + (inside u)' + first u' + zeroth u + rest, plus values at points.
struct LinearForm {
    Formula rest{};
    Formula zeroth{};
    Formula first{};
    Formula inside{};
    Formula second{};
    std::vector<PointTerm> points{};

    [[nodiscard]] bool has_u() const {
        return !(is_zero(zeroth) && is_zero(first) && is_zero(inside) && is_zero(second) &&
                 points.empty());
    }

    /// Applies a linear map to every coefficient.
    template <class Map>
    void transform(const Map& map, Budget& budget) {
        const auto apply = [&](Formula& part) {
            if (!is_zero(part)) {
                part = map(part);
                budget.check_depth(part);
            }
        };
        for (Formula* part : {&rest, &zeroth, &first, &inside, &second}) {
            apply(*part);
        }
        budget.spend(points.size());
        for (PointTerm& point : points) {
            apply(point.p);
            apply(point.q);
        }
    }

    void negate(Budget& budget) {
        transform(
            [&](const Formula& part) {
                budget.spend(has_minus(part) ? part.node().depth : 0);
                return negated(part);
            },
            budget);
    }

    void add(const LinearForm& other, Budget& budget) {
        for (const auto part : {&LinearForm::rest, &LinearForm::zeroth, &LinearForm::first,
                                &LinearForm::inside, &LinearForm::second}) {
            if (!is_zero(other.*part)) {
                this->*part = plus(this->*part, other.*part);
                budget.check_depth(this->*part);
            }
        }
        budget.spend(other.points.size());
        points.insert(points.end(), other.points.begin(), other.points.end());
    }
};

[[noreturn]] inline void refuse_variable_diffusion(const Formula& factor, const Place& place) {
    place.refuse("variable diffusion is not supported: the factor of u'', " + excerpt(factor) +
                 ", depends on x");
}

/// Multiplies by k, which is `scale(1)`.
template <class Scale>
void multiply(LinearForm& form, const Scale& scale, const Place& place, Calculus& calculus) {
    const Formula b = form.inside;
    form.transform(scale, calculus.budget());
    if (is_zero(b)) {
        return;
    }
    const Formula k = scale(Formula(1));
    if (k.node().is_constant()) {
        return;
    }
    const Continuity::Doubt doubt = calculus.doubt_inside(k);
    if (!doubt) {  // k (b u)' = (k b u)' - k' b u
        form.add({.zeroth = -(calculus.slope(k, place) * b)}, calculus.budget());
    } else if (!calculus.doubt_inside(b)) {  // k (b u)' = k b u' + k b' u
        form.add({.zeroth = scale(calculus.slope(b, place)), .first = form.inside},
                 calculus.budget());
        form.inside = {};
    } else {
        place.refuse("the factor " + excerpt(k) + " of (b*u)' is not supported: " + *doubt +
                     ", and b = " + excerpt(b) + " may jump too");
    }
}

inline LinearForm differentiate(const LinearForm& form, const Place& place, Calculus& calculus) {
    if (!form.points.empty()) {
        place.reject("a value at a point has no derivative; write u'(a) for the slope at a");
    }
    if (!is_zero(form.second)) {
        place.refuse("a third derivative of u is not supported: the equation is of second order");
    }
    for (const Formula& factor : {form.first, form.inside}) {
        if (!factor.node().is_constant()) {
            refuse_variable_diffusion(factor, place);
        }
    }
    LinearForm result{.rest = calculus.slope(form.rest, place), .second = form.first + form.inside};
    (form.zeroth.node().is_constant() ? result.first : result.inside) = form.zeroth;
    return result;
}

}  // namespace layerbound::detail::text
