// Places that take a constant, and refuse anything else.
#pragma once

#include <layerbound/errors.hpp>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/nodes.hpp>
#include <layerbound/expression/print.hpp>

namespace layerbound::detail {

template <class T>
constexpr auto as_constant(const T& given) {
    static_assert(Operand<T> && may_be_constant<T>,
                  "layerbound: eps, the ends and the boundary data must be constants");
    if constexpr (Operand<T> && may_be_constant<T>) {
        return as_expression(given);
    } else {
        return One{};
    }
}

inline void require_constant(const Formula& formula) {
    if (!formula.node().is_constant()) {
        throw InvalidInput("a constant is needed here, but " + excerpt(formula) + " depends on " +
                           (formula.node().mentions_x ? "x" : "an unknown"));
    }
}

}  // namespace layerbound::detail
