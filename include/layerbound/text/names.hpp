// The names that are built in.
#pragma once

#include <algorithm>
#include <array>
#include <boost/hana/for_each.hpp>
#include <cstddef>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/operations.hpp>
#include <layerbound/expression/operators.hpp>
#include <optional>
#include <string_view>
#include <vector>

namespace layerbound::detail::text {

struct Function {
    std::string_view name;
    std::size_t arity;
    Formula (*make)(const std::vector<Formula>& arguments);
};

template <class Operation>
Formula apply_operation(const std::vector<Formula>& arguments) {
    return make_formula(operation_index<Operation>, arguments);
}

inline const std::vector<Function>& functions() {
    static const std::vector<Function> table = [] {
        std::vector<Function> found;
        hana::for_each(operations, [&]<class Operation>(Operation) {
            if (Operation::notation == op::Notation::function ||
                Operation::notation == op::Notation::choice) {
                found.push_back({Operation::name, Operation::arity, apply_operation<Operation>});
            }
        });
        found.push_back({"pow", 2, apply_operation<op::Power>});
        found.push_back({"sign", 1, [](const std::vector<Formula>& a) { return sign(a[0]); }});
        return found;
    }();
    return table;
}

inline std::optional<Function> find_function(std::string_view name) {
    const auto found = std::find_if(functions().begin(), functions().end(),
                                    [&](const Function& entry) { return entry.name == name; });
    return found == functions().end() ? std::nullopt : std::optional(*found);
}

/// The names that cannot be defined. This list must never grow, since files may define any other
/// name: a definition hides every built-in word that is not here.
inline bool is_reserved(std::string_view name) {
    constexpr std::array reserved{"x",   "u",    "pi",  "exp",  "log",  "sqrt",
                                  "sin", "cos",  "tan", "sinh", "cosh", "tanh",
                                  "erf", "atan", "abs", "min",  "max",  "if"};
    return std::find(reserved.begin(), reserved.end(), name) != reserved.end();
}

}  // namespace layerbound::detail::text
