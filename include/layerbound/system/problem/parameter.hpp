// A parameter is stated as a named number, so the reduction decides each sign and each zero at that
// value. Its last pass makes that number a variable. The system then holds for nearby values, which
// is enough for a search. A proof needs the system that is reduced from its own value.
#pragma once

#include <cstddef>
#include <layerbound/expression/rebuild.hpp>
#include <layerbound/system/problem/first_order.hpp>
#include <optional>
#include <utility>
#include <vector>

namespace layerbound::detail {

template <class System, class Visit>
void for_each_formula(System& system, const Visit& visit) {
    visit(system.left);
    visit(system.right);
    for (auto& component : system.components) {
        visit(component.slope);
        if (component.guess) {
            visit(*component.guess);
        }
    }
    for (auto& end : system.ends) {
        for (auto& pole : end.poles) {
            visit(pole.m);
        }
    }
    for (auto& quantity : system.quantities) {
        visit(quantity.value);
    }
    auto& [a, b] = system.ends;
    for (auto* list :
         {&a.conditions, &b.conditions, &system.divisors, &system.guards, &a.guards, &b.guards}) {
        for (auto& formula : *list) {
            visit(formula);
        }
    }
}

/// `number` is the leaf of the statement that stands for the parameter. Only a search follows a
/// parameter, so the probes go.
inline void free_parameter(FirstOrderSystem& system, const Formula& number) {
    system = without_probes(std::move(system));
    system.parameter = number;
    const Formula input = variable(1 + system.components.size(), number.node().text);
    for_each_formula(system, [&](Formula& formula) {
        formula = rebuilt(formula, [&](const Formula& part) {
            return &part.node() == &number.node() ? std::optional(input) : std::nullopt;
        });
    });
}

/// A formula of that system, with a value for its parameter.
inline Formula at_value(const FirstOrderSystem& system, const Formula& formula,
                        const Formula& value) {
    return rebuilt(formula, [&](const Formula& part) {
        return is_variable(part.node(), 1 + system.components.size()) ? std::optional(value)
                                                                      : keep_constants(part);
    });
}

}  // namespace layerbound::detail
