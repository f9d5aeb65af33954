// The leaves and nodes that put unknowns into compile-time expressions, and `==` between those.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <layerbound/expression/nodes.hpp>
#include <layerbound/expression/operators.hpp>
#include <string_view>

namespace layerbound {
namespace detail {

template <std::size_t Size>
struct FixedName {
    std::array<char, Size> letters{};

    constexpr FixedName(const char (&text)[Size]) {  // NOLINT(*-avoid-c-arrays)
        std::copy_n(text, Size, letters.begin());
    }

    [[nodiscard]] constexpr std::string_view view() const { return {letters.data(), Size - 1}; }
};

template <FixedName Name, bool IsConstant>
struct Unknown : ExpressionBase {
    static_assert(!Name.view().empty() && Name.view() != "x" &&
                      Name.view().find('\'') == std::string_view::npos,
                  "layerbound: an unknown needs a name other than x, without a prime");
};

/// It stays as it was written, since (k u')' is not k u'' + k' u' where k jumps.
template <class E>
struct Prime : ExpressionBase {
    E operand;
};

template <bool IsLeft, class E>
struct AtEnd : ExpressionBase {
    E operand;
};

template <FixedName Name, bool IsConstant>
inline constexpr bool has_unknown<Unknown<Name, IsConstant>> = true;

template <class E>
inline constexpr bool has_unknown<Prime<E>> = true;

template <bool IsLeft, class E>
inline constexpr bool has_unknown<AtEnd<IsLeft, E>> = true;

template <class Left, class Right>
struct Equality {
    Left left;
    Right right;
};

template <class T>
inline constexpr bool is_equality = false;

template <class Left, class Right>
inline constexpr bool is_equality<Equality<Left, Right>> = true;

template <class Left, class Right>
constexpr Equality<Left, Right> make_equality(const Left& left, const Right& right) {
    return {left, right};
}

}  // namespace detail

/// An unknown function of x. Unknowns of the same name are the same unknown.
template <detail::FixedName Name>
inline constexpr detail::Unknown<Name, false> unknown{};

/// An unknown number, such as an eigenvalue. It takes one more condition.
template <detail::FixedName Name>
inline constexpr detail::Unknown<Name, true> unknown_constant{};

/// The derivative of this order.
template <unsigned Order = 1, Expression E>
constexpr auto prime(const E& expression) {
    if constexpr (Order == 0) {
        return expression;
    } else {
        return prime<Order - 1>(detail::Prime<E>{{}, expression});
    }
}

/// The value at the left end, for a condition that couples the ends.
template <Expression E>
constexpr auto at_left(const E& expression) {
    return detail::AtEnd<true, E>{{}, expression};
}

template <Expression E>
constexpr auto at_right(const E& expression) {
    return detail::AtEnd<false, E>{{}, expression};
}

template <class A, class B>
requires detail::Operands<A, B> &&(detail::has_unknown<A> || detail::has_unknown<B>)constexpr auto
operator==(const A& a, const B& b) {
    return detail::make_equality(detail::as_expression(a), detail::as_expression(b));
}

}  // namespace layerbound
