// A problem as the user states it: an equation and two ends. It has no scalar type.
#pragma once

#include <concepts>
#include <layerbound/convection/problem/conditions.hpp>
#include <layerbound/expression/callable.hpp>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/nodes.hpp>

namespace layerbound {
namespace detail {

/// -eps u'' - (b_inside u)' - b_outside u' + c u = f. The two parts of b are kept apart, because a
/// jump means something else in each.
template <class Eps, class Inside, class Outside, class C, class F>
struct Equation {
    static constexpr bool has_lambda =
        !(Expression<Inside> && Expression<Outside> && Expression<C> && Expression<F>);

    Eps eps;
    Inside b_inside;
    Outside b_outside;
    C c;
    F f;
};

template <class Position, class Rule>
struct End {
    Position position;
    Rule condition;
};

template <class Position, class Rule>
constexpr End<Position, Rule> make_end(const Position& position, const Rule& condition) {
    return {position, condition};
}

/// The modifiers return a changed copy.
template <class Law, class Left, class Right>
struct Statement {
    Law equation;
    Left left;
    Right right;

    template <Operand From, Operand To>
    [[nodiscard]] constexpr auto on(const From& from, const To& to) const {
        return with_ends(make_end(as_constant(from), left.condition),
                         make_end(as_constant(to), right.condition));
    }

    template <BoundaryCondition Rule>
    [[nodiscard]] constexpr auto at_left(const Rule& condition) const {
        return with_ends(make_end(left.position, condition), right);
    }

    template <BoundaryCondition Rule>
    [[nodiscard]] constexpr auto at_right(const Rule& condition) const {
        return with_ends(left, make_end(right.position, condition));
    }

private:
    template <class NewLeft, class NewRight>
    [[nodiscard]] constexpr auto with_ends(const NewLeft& new_left,
                                           const NewRight& new_right) const {
        return Statement<Law, NewLeft, NewRight>{equation, new_left, new_right};
    }
};

template <class T>
inline constexpr bool is_statement = false;

template <class Law, class Left, class Right>
inline constexpr bool is_statement<Statement<Law, Left, Right>> = true;

template <class... Parts>
constexpr auto on_unit_interval(const Parts&... parts) {
    constexpr auto left = make_end(Zero{}, u_equals(Zero{}));
    constexpr auto right = make_end(One{}, u_equals(Zero{}));
    using Left = std::remove_const_t<decltype(left)>;
    using Right = std::remove_const_t<decltype(right)>;
    return Statement<Equation<Parts...>, Left, Right>{{parts...}, left, right};
}

using FormulaEnd = End<Formula, Condition<Formula, Formula, Formula>>;

}  // namespace detail

/// What `conservative` and `standard` return.
template <class T>
concept Problem = detail::is_statement<std::remove_cvref_t<T>>;

/// An expression, a number or a lambda. Anything else that can be copied gets this far, to fail
/// with a message that is easier to read than a failed constraint.
template <class T>
concept Coefficient = std::copy_constructible<std::decay_t<const T>>;

/// The one type that holds any problem made of expressions.
using FormulaProblem =
    detail::Statement<detail::Equation<Formula, Formula, Formula, Formula, Formula>,
                      detail::FormulaEnd, detail::FormulaEnd>;

/// -eps u'' - (b u)' + c u = f on [0, 1], with u = 0 at both ends.
template <Operand Eps, Coefficient B, Coefficient C, Coefficient F>
constexpr auto conservative(const Eps& eps, const B& b, const C& c, const F& f) {
    using namespace detail;
    return on_unit_interval(as_constant(eps), as_coefficient(b), Zero{}, as_coefficient(c),
                            as_coefficient(f));
}

/// -eps u'' - b u' + c u = f on [0, 1], with u = 0 at both ends.
template <Operand Eps, Coefficient B, Coefficient C, Coefficient F>
constexpr auto standard(const Eps& eps, const B& b, const C& c, const F& f) {
    using namespace detail;
    if constexpr (!Operand<B>) {
        static_assert(!std::same_as<decltype(as_coefficient(b).slope), Absent>,
                      "layerbound: in standard form a lambda for b needs its derivative: "
                      "write with_derivative(b, db)");
    }
    return on_unit_interval(as_constant(eps), Zero{}, as_coefficient(b), as_coefficient(c),
                            as_coefficient(f));
}

template <Problem P>
FormulaProblem to_formulas(const P& problem) {
    constexpr bool has_lambda = decltype(problem.equation)::has_lambda;
    static_assert(!has_lambda,
                  "layerbound: a lambda can only be sampled, so nothing can be proven "
                  "about it; write the coefficient as an expression in x");
    if constexpr (has_lambda) {
        return {};
    } else {
        const auto end = [](const auto& given) -> detail::FormulaEnd {
            const auto& rule = given.condition;
            return {given.position, {rule.p, rule.q, rule.g, rule.on_flux}};
        };
        const auto& law = problem.equation;
        return {{law.eps, law.b_inside, law.b_outside, law.c, law.f},
                end(problem.left),
                end(problem.right)};
    }
}

}  // namespace layerbound
