// What a `Problem` holds, behind an interface that spares its users the parser.
#pragma once

#include <functional>
#include <layerbound/convection/problem/problem.hpp>
#include <layerbound/runtime/problem.hpp>
#include <layerbound/runtime/text.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>
#include "domain.hpp"

namespace layerbound::runtime {

struct ProblemData {
    Description description;
    std::string variable;
    std::vector<std::string> unknowns;
    Domain domain;
    std::optional<FormulaProblem> convection;  // if it has the form of the paper's class

    /// An option's value, which may use the problem's definitions but not its variable.
    std::function<Formula(Option option, const std::string& text)> constant;
};

[[noreturn]] inline void reject_option(Option option, std::string_view text, const Reason& rule) {
    throw BadInput(Reason::of(option, " is ", cite(text), ", and must be ", rule));
}

inline Ball finite_value(Option option, const std::string& text, const Formula& formula,
                         Bits bits) {
    try {
        return detail::enclose_constant(formula, bits);
    } catch (const NoProof&) {
        reject_option(option, text, Reason::of("a finite number"));
    }
}

}  // namespace layerbound::runtime
