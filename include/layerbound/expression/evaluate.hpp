// Evaluation in any scalar type and in vector lanes. `compile` rounds a tree's constants once, and
// returns a function of x that takes a scalar or a vector.
#pragma once

#include <boost/hana/unpack.hpp>
#include <concepts>
#include <cstddef>
#include <layerbound/expression/constant.hpp>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/nodes.hpp>
#include <layerbound/expression/program.hpp>
#include <layerbound/scalar/exact.hpp>
#include <layerbound/scalar/lanes.hpp>
#include <optional>
#include <utility>
#include <vector>

namespace layerbound {
namespace detail {

// clang-format off
template <Scalar Real> Real round_constant(Zero /*leaf*/) { return Real(0); }
template <Scalar Real> Real round_constant(One /*leaf*/) { return Real(1); }
template <Scalar Real> Real round_constant(Pi /*leaf*/) { return math::pi<Real>(); }
template <Scalar Real> Real round_constant(Integer leaf) { return whole<Real>(leaf.value); }
template <Scalar Real> Real round_constant(Decimal leaf) { return round_decimal<Real>(leaf.text); }
// clang-format on

template <Scalar Real, class T>
Real round_constant(const Number<T>& leaf) {
    return convert<Real>(leaf.value);
}

template <Scalar Real, class Operation, class... Children>
Real round_constant(const Node<Operation, Children...>& node) {
    return hana::unpack(node.children, [](const auto&... children) {
        return Operation::value(round_constant<Real>(children)...);
    });
}

template <Scalar Real, Expression E>
requires(may_be_constant<E> && !std::same_as<E, Formula>) auto compile(const E& constant) {
    return [value = round_constant<Real>(constant)]<class T>(const T& /*at*/) -> decltype(auto) {
        if constexpr (Vector<T>) {
            return T(value);
        } else {
            return static_cast<const Real&>(value);
        }
    };
}

template <Scalar Real>
auto compile(Variable /*leaf*/) {
    return []<class T>(const T& at) -> const T& { return at; };
}

template <Scalar Real, class Operation, class... Children>
requires(!(may_be_constant<Children> &&
           ...)) auto compile(const Node<Operation, Children...>& node) {
    return hana::unpack(node.children, [](const auto&... children) {
        return [... parts = compile<Real>(children)]<class T>(const T& at) -> T {
            return Operation::value(parts(at)...);
        };
    });
}

}  // namespace detail

/// The value of an expression at a point, in the point's type.
template <Expression E, Scalar Real>
Real evaluate(const E& expression, const Real& at) {
    if constexpr (std::same_as<E, Formula>) {
        const detail::Program<Real> program = detail::program_in_x<Real>(expression);
        return detail::Evaluator<Real>(program)(at);
    } else {
        return detail::compile<Real>(expression)(at);
    }
}

/// The value of an expression that does not depend on x.
template <Scalar Real, Expression E>
Real evaluate(const E& constant) {
    static_assert(detail::may_be_constant<E>,
                  "layerbound: this expression depends on x; give a point");
    if constexpr (std::same_as<E, Formula>) {
        detail::require_constant(constant);
        if (std::optional<Real> leaf = detail::round_leaf<Real>(constant.node())) {
            return std::move(*leaf);
        }
    }
    return evaluate(constant, Real(0));
}

}  // namespace layerbound
