// The trees that expressions are made of. A node is an operation and its children, held by value.
// Everything that is done with a tree is a transform in another header.
#pragma once

#include <algorithm>
#include <boost/hana/tuple.hpp>
#include <concepts>
#include <cstddef>
#include <layerbound/scalar/scalar.hpp>
#include <string_view>
#include <type_traits>
#include <utility>

namespace layerbound {

/// The base of every expression. It lives here so that lookup finds `sin` and `+` for them.
struct ExpressionBase {};

/// Something built from `x`, constants and the library's functions, or a `Formula`.
template <class E>
concept Expression = std::derived_from<E, ExpressionBase>;

namespace detail {

namespace hana = boost::hana;

/// Variable 0 is x. The others stand for unknowns.
template <std::size_t Index>
struct Indexed : ExpressionBase {};
using Variable = Indexed<0>;

struct Pi : ExpressionBase {};

// Zero and One are known from their type, so that derivatives can drop them.
struct Zero : ExpressionBase {};
struct One : ExpressionBase {};

struct Integer : ExpressionBase {
    long long value;
};

struct Decimal : ExpressionBase {
    std::string_view text;
};

/// A run-time number, which stands for its exact binary value.
template <class T>
struct Number : ExpressionBase {
    T value;
    std::string_view name;
};

template <class Operation, class... Children>
struct Node : ExpressionBase {
    hana::tuple<Children...> children;
};

/// `left < right` or `left <= right`. It is no expression: only `if_else` takes it.
template <bool Strict, class Left, class Right>
struct Comparison {
    static constexpr bool strict = Strict;
    Left left;
    Right right;
};

/// One more than the largest index of a variable in the tree. A formula's is known at run time.
template <class E>
inline constexpr std::size_t inputs_of = 0;

template <std::size_t Index>
inline constexpr std::size_t inputs_of<Indexed<Index>> = Index + 1;

template <class Operation, class... Children>
inline constexpr std::size_t inputs_of<Node<Operation, Children...>> =
    std::max({inputs_of<Children>...});

/// Whether the tree holds a named unknown, which has a meaning only within its equations.
template <class E>
inline constexpr bool has_unknown = false;

template <class Operation, class... Children>
inline constexpr bool has_unknown<Node<Operation, Children...>> = (has_unknown<Children> || ...);

template <class E>
inline constexpr bool may_be_constant = inputs_of<E> == 0 && !has_unknown<E>;

template <class T>
concept WholeNumber = std::integral<T> && !std::same_as<T, bool> && !std::same_as<T, char>;

}  // namespace detail

/// What may stand in an expression: another one, an integer, or a number of any scalar type.
template <class T>
concept Operand = Expression<T> || detail::WholeNumber<T> || Scalar<detail::Value<T>>;

namespace detail {

template <Operand T>
constexpr auto as_expression(const T& operand) {
    if constexpr (Expression<T>) {
        return operand;
    } else if constexpr (std::unsigned_integral<T> && sizeof(T) >= sizeof(long long)) {
        return Number<long double>{{}, static_cast<long double>(operand), {}};
    } else if constexpr (std::integral<T>) {
        return Integer{{}, operand};
    } else {
        return Number<Value<T>>{{}, Value<T>(operand), {}};
    }
}

template <char... Symbols>
inline constexpr char literal_text[] = {Symbols..., '\0'};  // NOLINT(*-avoid-c-arrays)

constexpr bool is_decimal_literal(std::string_view text) {
    const bool octal =
        text.size() > 1 && text[0] == '0' && text.find_first_of(".eE") == std::string_view::npos;
    return !octal && text.find_first_of("xXbB") == std::string_view::npos;
}

}  // namespace detail

// Behind a using-directive, so that a local variable named x does not count as shadowing it.
namespace detail::symbols {
inline constexpr Variable x{};
inline constexpr Pi pi{};
}  // namespace detail::symbols
using namespace detail::symbols;

/// A run-time number that prints as its name. The name must outlive the expression.
template <Scalar Real>
constexpr auto parameter(std::string_view name, const Real& value) {
    return detail::Number<Real>{{}, value, name};
}

inline namespace literals {

/// A decimal that is rounded only when it is evaluated, to the type in use.
template <char... Symbols>
constexpr detail::Decimal operator""_exact() {
    static_assert(detail::is_decimal_literal(detail::literal_text<Symbols...>),
                  "layerbound: an _exact literal must be decimal");
    return {{}, {detail::literal_text<Symbols...>, sizeof...(Symbols)}};
}

}  // namespace literals
}  // namespace layerbound
