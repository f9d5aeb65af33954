// The operators and functions that build expressions. With a Formula among the operands the result
// is a Formula, and otherwise a compile-time tree.
#pragma once

#include <concepts>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/nodes.hpp>
#include <layerbound/expression/operations.hpp>

namespace layerbound {
namespace detail {

template <class T, class... Options>
concept OneOf = (std::same_as<T, Options> || ...);

template <class Operation, class... Children>
constexpr auto make_node(const Children&... children) {
    return Node<Operation, Children...>{{}, hana::tuple<Children...>(children...)};
}

template <class Operation, class A>
constexpr auto simplified(const A& a) {
    if constexpr (OneOf<Operation, op::Negate> && OneOf<A, Zero>) {
        return a;
    } else {
        return make_node<Operation>(a);
    }
}

template <class Operation, class A, class B>
constexpr auto simplified(const A& a, const B& b) {
    constexpr bool leaves_a =
        (OneOf<Operation, op::Add, op::Subtract> && OneOf<B, Zero>) ||
        (OneOf<Operation, op::Multiply, op::Divide> && (OneOf<A, Zero> || OneOf<B, One>));
    constexpr bool leaves_b = (OneOf<Operation, op::Add> && OneOf<A, Zero>) ||
                              (OneOf<Operation, op::Multiply> && (OneOf<A, One> || OneOf<B, Zero>));
    if constexpr (leaves_a) {
        return a;
    } else if constexpr (leaves_b) {
        return b;
    } else if constexpr (OneOf<Operation, op::Subtract> && OneOf<A, Zero>) {
        return make_node<op::Negate>(b);
    } else {
        return make_node<Operation>(a, b);
    }
}

template <class Operation, class A, class B, class P, class Q>
constexpr auto simplified(const A& a, const B& b, const P& p, const Q& q) {
    if constexpr (OneOf<P, Zero> && OneOf<Q, Zero>) {
        return p;
    } else {
        return make_node<Operation>(a, b, p, q);
    }
}

template <class Operation, class... Operands>
constexpr auto build(const Operands&... operands) {
    if constexpr (OneOf<Formula, Operands...> && !(has_unknown<Operands> || ...)) {
        return make_formula(operation_index<Operation>, {Formula(operands)...});
    } else {
        return simplified<Operation>(as_expression(operands)...);
    }
}

/// At least one side is an expression, so that plain arithmetic is left alone.
template <class A, class B>
concept Operands = (Expression<A> && Operand<B>) || (Expression<B> && Operand<A>);

template <class T>
inline constexpr bool is_comparison = false;

template <bool Strict, class Left, class Right>
inline constexpr bool is_comparison<Comparison<Strict, Left, Right>> = true;

template <bool Strict, class Left, class Right>
constexpr auto compare(const Left& left, const Right& right) {
    return Comparison<Strict, decltype(as_expression(left)), decltype(as_expression(right))>{
        as_expression(left), as_expression(right)};
}

}  // namespace detail

#define LAYERBOUND_UNARY(function, Operation)           \
    template <Expression A>                             \
    constexpr auto function(const A& a) {               \
        return detail::build<detail::op::Operation>(a); \
    }

// The overload for two of a kind is more specialised than std::min and std::max.
#define LAYERBOUND_BINARY(function, Operation)             \
    template <class A, class B>                            \
    requires detail::Operands<A, B>                        \
    constexpr auto function(const A& a, const B& b) {      \
        return detail::build<detail::op::Operation>(a, b); \
    }                                                      \
    template <Expression A>                                \
    constexpr auto function(const A& a, const A& b) {      \
        return detail::build<detail::op::Operation>(a, b); \
    }

#define LAYERBOUND_COMPARISON(function, strict, left, right) \
    template <class A, class B>                              \
    requires detail::Operands<A, B>                          \
    constexpr auto function(const A& a, const B& b) {        \
        return detail::compare<strict>(left, right);         \
    }

LAYERBOUND_BINARY(operator+, Add)
LAYERBOUND_BINARY(operator-, Subtract)
LAYERBOUND_BINARY(operator*, Multiply)
LAYERBOUND_BINARY(operator/, Divide)
LAYERBOUND_BINARY(pow, Power)
LAYERBOUND_BINARY(min, Min)
LAYERBOUND_BINARY(max, Max)
LAYERBOUND_UNARY(operator-, Negate)
LAYERBOUND_UNARY(exp, Exp)
LAYERBOUND_UNARY(log, Log)
LAYERBOUND_UNARY(sqrt, Sqrt)
LAYERBOUND_UNARY(sin, Sin)
LAYERBOUND_UNARY(cos, Cos)
LAYERBOUND_UNARY(tan, Tan)
LAYERBOUND_UNARY(sinh, Sinh)
LAYERBOUND_UNARY(cosh, Cosh)
LAYERBOUND_UNARY(tanh, Tanh)
LAYERBOUND_UNARY(atan, Atan)
LAYERBOUND_UNARY(erf, Erf)
LAYERBOUND_UNARY(erfc, Erfc)
LAYERBOUND_UNARY(expm1, Expm1)
LAYERBOUND_UNARY(log1p, Log1p)
LAYERBOUND_UNARY(log10, Log10)
LAYERBOUND_UNARY(asin, Asin)
LAYERBOUND_UNARY(acos, Acos)
LAYERBOUND_UNARY(asinh, Asinh)
LAYERBOUND_UNARY(acosh, Acosh)
LAYERBOUND_UNARY(atanh, Atanh)
LAYERBOUND_UNARY(sech, Sech)
LAYERBOUND_UNARY(abs, Abs)
LAYERBOUND_COMPARISON(operator<, true, a, b)
LAYERBOUND_COMPARISON(operator<=, false, a, b)
LAYERBOUND_COMPARISON(operator>, true, b, a)
LAYERBOUND_COMPARISON(operator>=, false, b, a)

#undef LAYERBOUND_UNARY
#undef LAYERBOUND_BINARY
#undef LAYERBOUND_COMPARISON

template <Expression A>
constexpr A operator+(const A& a) {
    return a;
}

template <class A, class B>
requires detail::Operands<A, B>
constexpr auto operator^(const A& a, const B& /*b*/) {
    static_assert(!detail::Operands<A, B>, "layerbound: ^ is not a power in C++; write pow(a, b)");
    return a;
}

/// `yes` where the comparison holds, and `no` elsewhere.
template <class Test, Operand Yes, Operand No>
constexpr auto if_else(const Test& test, const Yes& yes, const No& no) {
    static_assert(detail::is_comparison<Test>,
                  "layerbound: if_else starts with a comparison of expressions, such as x < 1");
    if constexpr (!detail::is_comparison<Test>) {
        return detail::Zero{};
    } else if constexpr (Test::strict) {
        return detail::build<detail::op::IfLess>(test.left, test.right, yes, no);
    } else {
        return detail::build<detail::op::IfLess>(test.right, test.left, no, yes);
    }
}

/// -1, 0 or 1. It is written with `if`, so that only one operation jumps.
template <Expression A>
constexpr auto sign(const A& a) {
    return if_else(a < 0, -1, if_else(a > 0, 1, 0));
}

}  // namespace layerbound
