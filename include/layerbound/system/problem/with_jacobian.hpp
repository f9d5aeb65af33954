// Formulas in x and Y together with their derivatives by Y.
#pragma once

#include <cstddef>
#include <layerbound/errors.hpp>
#include <layerbound/expression/differentiate.hpp>
#include <layerbound/expression/print.hpp>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// A place in a Jacobian whose formula is not 0.
struct JacobianEntry {
    std::size_t row;
    std::size_t column;
};

/// Formulas in x and Y, followed by the entries of their Jacobian by Y.
struct WithJacobian {
    std::vector<Formula> outputs;
    std::vector<JacobianEntry> entries;

    WithJacobian(const std::vector<Formula>& formulas, std::size_t components) {
        for (const Formula& formula : formulas) {
            if (formula.node().inputs > 1 + components) {
                throw InvalidInput("the formula " + excerpt(formula) + " has a variable past the " +
                                   std::to_string(components) + " components of its system");
            }
        }
        outputs.reserve(formulas.size() + few_entries);
        outputs = formulas;
        entries.reserve(few_entries);
        for (std::size_t column = 0; column < components; ++column) {
            Differentiator slope_of(1 + column);
            for (std::size_t row = 0; row < formulas.size(); ++row) {
                if (Formula slope = slope_of(formulas[row]); integer_value(slope) != 0) {
                    outputs.push_back(std::move(slope));
                    entries.push_back({row, column});
                }
            }
        }
    }
};

template <class Item>
std::vector<Formula> formulas_of(const std::vector<Item>& items, Formula Item::*member) {
    std::vector<Formula> formulas;
    formulas.reserve(items.size());
    for (const Item& item : items) {
        formulas.push_back(item.*member);
    }
    return formulas;
}

}  // namespace layerbound::detail
