// Lambdas in the place of expressions. They are opaque, so what the library would read from an
// expression (its derivative, its break points) is given beside them.
#pragma once

#include <concepts>
#include <initializer_list>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/nodes.hpp>
#include <layerbound/scalar/scalar.hpp>
#include <type_traits>
#include <utility>
#include <vector>

namespace layerbound {
namespace detail {

struct Absent {};

template <class Function, class Slope = Absent, class Breaks = Absent>
struct Callable {
    Function function;
    Slope slope;
    Breaks breaks;
};

template <class T>
inline constexpr bool is_callable = false;

template <class Function, class Slope, class Breaks>
inline constexpr bool is_callable<Callable<Function, Slope, Breaks>> = true;

/// A generic lambda cannot be probed before the scalar type is known, so this only rules out what
/// is plainly something else.
template <class T>
concept FunctionLike = !Operand<T> && !requires {
    T::strict;
}
&&!std::convertible_to<T, std::string_view> &&
    (std::is_class_v<T> || std::is_function_v<std::remove_pointer_t<T>>);

template <class T>
constexpr auto as_coefficient(const T& given) {
    static_assert(Operand<T> || FunctionLike<T>,
                  "layerbound: a coefficient must be an expression, a number or a lambda");
    if constexpr (Operand<T>) {
        return as_expression(given);
    } else if constexpr (is_callable<T>) {
        return given;
    } else if constexpr (FunctionLike<T>) {
        return Callable<std::decay_t<T>>{given, {}, {}};
    } else {
        return Zero{};
    }
}

template <class Real>
struct WithoutExpressionTemplates {
    using type = Real;
};

template <class Backend, class Option, Option On, template <class, Option> class BoostNumber>
struct WithoutExpressionTemplates<BoostNumber<Backend, On>> {
    using type = BoostNumber<Backend, Option{}>;
};

template <Scalar Real, class Function>
Real call(const Function& function, const Real& at) {
    static_assert(std::invocable<const Function&, const Real&>,
                  "layerbound: this lambda cannot be called with the scalar type in use");
    if constexpr (!std::invocable<const Function&, const Real&>) {
        return at;
    } else if constexpr (ExpressionTemplate<std::invoke_result_t<const Function&, const Real&>>) {
        // The returned expression would refer to the lambda's own argument, which is gone by then.
        using Plain = typename WithoutExpressionTemplates<Real>::type;
        return Real(function(Plain(at)));
    } else {
        return Real(function(at));
    }
}

}  // namespace detail

/// A lambda with its derivative, as the standard form needs for b.
template <detail::FunctionLike Function, detail::FunctionLike Slope>
constexpr auto with_derivative(const Function& function, const Slope& slope) {
    const auto plain = detail::as_coefficient(function);
    return detail::Callable<decltype(plain.function), std::decay_t<Slope>, decltype(plain.breaks)>{
        plain.function, slope, plain.breaks};
}

/// A lambda with the points where it jumps or kinks.
template <detail::FunctionLike Function, Operand Point = Formula>
auto with_breaks(const Function& function, const std::vector<Point>& points) {
    const auto plain = detail::as_coefficient(function);
    return detail::Callable<decltype(plain.function), decltype(plain.slope), std::vector<Formula>>{
        plain.function, plain.slope, {points.begin(), points.end()}};
}

}  // namespace layerbound
