// From the outline of a text to a problem: eps > 0, the ends in order, and each condition as
// p u + q u' = g, where a p or q that is zero is the integer 0.
#pragma once

#include <cstddef>
#include <layerbound/convection/problem/problem.hpp>
#include <layerbound/errors.hpp>
#include <layerbound/text/calculus.hpp>
#include <layerbound/text/interpreter.hpp>
#include <layerbound/text/linear_form.hpp>
#include <layerbound/text/outline.hpp>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail::text {

inline void read_definitions(const Outline& outline, const GivenValues& given, Scope& scope,
                             Calculus& calculus, Terms* terms = nullptr) {
    scope.unused = outline.unused;
    for (const Definition& definition : outline.definitions) {
        scope.declared.insert(definition.name);
    }
    for (const Definition& definition : outline.definitions) {
        calculus.budget().work_on(definition.place);
        Scope::Entry entry = Interpreter::define(definition, scope, calculus, terms);
        if (const auto value = given.find(definition.name); value != given.end()) {
            entry.value = value->second;
        }
        scope.defined.emplace(definition.name, std::move(entry));
    }
}

/// left - right.
inline LinearForm read_relation(const Relation& relation, Interpreter::Context context,
                                const Scope& scope, Calculus& calculus) {
    calculus.budget().work_on(relation.place);
    Interpreter interpreter(scope, calculus, context);
    LinearForm form = interpreter.read(*relation.left);
    LinearForm right = interpreter.read(*relation.right);
    right.negate(calculus.budget());
    form.add(right, calculus.budget());
    return form;
}

/// The terms of a condition as one, which needs them all at the same point.
inline PointTerm merge_points(const std::vector<PointTerm>& terms, const Place& place,
                              Calculus& calculus) {
    PointTerm total{.position = {}, .p = {}, .q = {}, .place = place};
    bool placed = false;
    for (const PointTerm& term : terms) {
        calculus.try_sign(term.position, "the point", term.place);
        if (is_zero(term.p) && is_zero(term.q)) {
            continue;
        }
        if (!std::exchange(placed, true)) {
            total.position = term.position;
        } else if (calculus.sign(term.position - total.position, "the gap between the points",
                                 term.place) != 0) {
            term.place.refuse("a condition that couples two points, here " +
                              excerpt(total.position) + " and " + excerpt(term.position) +
                              ", is not supported");
        }
        total.p = plus(total.p, term.p);
        total.q = plus(total.q, term.q);
        calculus.budget().check_depth(total.p);
        calculus.budget().check_depth(total.q);
    }
    return total;
}

inline FormulaEnd read_condition(const Relation& relation, const Scope& scope, Calculus& calculus) {
    const Place& place = relation.place;
    const LinearForm form =
        read_relation(relation, Interpreter::Context::condition, scope, calculus);
    const PointTerm term = merge_points(form.points, place, calculus);
    const Formula g = negated(form.rest);
    if (!term.p.node().is_constant() || !term.q.node().is_constant() || !g.node().is_constant()) {
        place.reject("a condition cannot depend on x; write the end in its place, as in b(" +
                     excerpt(term.position) + ')');
    }
    calculus.budget().check_size({term.position, term.p, term.q, g});
    const bool has_p = calculus.try_sign(term.p, "the factor of u", place) != 0;
    const bool has_q = calculus.try_sign(term.q, "the factor of u'", place) != 0;
    if (has_p && has_q) {
        return {term.position, {term.p, term.q, g}};
    }
    const Formula& factor = has_p ? term.p : term.q;
    const int sign = calculus.sign(factor, "the factor in this condition", place);
    if (sign == 0) {
        place.refuse("this condition is ill-posed: the factors of u and u' are both zero");
    }
    const Formula value = sign > 0 ? g / factor : negated(g) / negated(factor);
    return {term.position, {has_p ? 1 : 0, has_q ? 1 : 0, value}};
}

inline std::pair<FormulaEnd, FormulaEnd> read_ends(const Outline& outline, const Scope& scope,
                                                   Calculus& calculus) {
    std::vector<FormulaEnd> ends;
    for (const Relation& condition : outline.conditions) {
        if (ends.size() == 2) {
            condition.place.reject("this is a third condition; a problem has one at each end");
        }
        ends.push_back(read_condition(condition, scope, calculus));
    }
    if (ends.size() < 2) {
        outline.reject_defined_derivative();
        (ends.empty() ? outline.equations : outline.conditions)[0].place.reject(
            "a problem needs two conditions, such as u(0) = 0 and u(1) = 0, but this one has " +
            std::to_string(ends.size()));
    }
    const Place& place = outline.conditions[1].place;
    const int order =
        calculus.sign(ends[1].position - ends[0].position, "the length of the interval", place);
    if (order == 0) {
        place.refuse("both conditions are at x = " + excerpt(ends[0].position) +
                     "; a boundary value problem has one at each end");
    }
    return order > 0 ? std::pair(ends[0], ends[1]) : std::pair(ends[1], ends[0]);
}

inline decltype(FormulaProblem::equation) read_equation(const Relation& relation,
                                                        const Scope& scope, Calculus& calculus) {
    const Place& place = relation.place;
    const LinearForm form =
        read_relation(relation, Interpreter::Context::equation, scope, calculus);
    if (!form.points.empty()) {
        const Place& term = form.points[0].place;
        term.refuse("the value " + cite(term.text) +
                    " beside u(x) is not supported; in a condition, give every u its point");
    }
    if (!form.second.node().is_constant()) {
        refuse_variable_diffusion(form.second, place);
    }
    calculus.budget().check_size({form.second, form.inside, form.first, form.zeroth, form.rest});
    const int sign = calculus.sign(form.second, "the factor of u''", place);
    if (sign == 0) {
        place.refuse("the equation has no u'' term, or its factor is zero");
    }
    if (sign > 0) {
        return {form.second, form.inside, form.first, negated(form.zeroth), form.rest};
    }
    return {negated(form.second), negated(form.inside), negated(form.first), form.zeroth,
            negated(form.rest)};
}

inline FormulaProblem assemble(const Outline& outline, const Scope& scope, Calculus& calculus) {
    if (outline.equations.size() > 1) {
        outline.equations[1].place.reject(
            "this is a second equation, after the one on line " +
            std::to_string(outline.equations[0].place.line()) +
            "; a definition cannot hold u, and a condition names its point, as in u(0) = 1");
    }
    const auto [left, right] = read_ends(outline, scope, calculus);
    calculus.set_interval(Ends{left.position, right.position});
    FormulaProblem problem{read_equation(outline.equations[0], scope, calculus), left, right};
    calculus.check_derivatives();
    return problem;
}

}  // namespace layerbound::detail::text
