// What a `Problem` holds, behind an interface that spares its users the parser.
#pragma once

#include <layerbound/convection/problem/problem.hpp>
#include <layerbound/runtime/options.hpp>
#include <layerbound/runtime/problem.hpp>
#include <layerbound/runtime/text.hpp>
#include <layerbound/system/problem/family.hpp>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>
#include "domain.hpp"

namespace layerbound::runtime {

/// What a request asks of the general engine's system.
struct Asked {
    std::vector<std::string> show;
    Text from;
    bool with_derivatives = false;
};

struct GeneralProblem {
    detail::FirstOrderSystem system;
    std::vector<std::size_t> shown;  // among its quantities
    detail::SystemFamily family;

    /// Such as "eps = 0.1".
    [[nodiscard]] std::string place_in_family(double part) const {
        return family->name + " = " + detail::quote(family->value_at(part), 6);
    }
};

class Statement {
public:
    virtual ~Statement() = default;

    /// An option's value, which may use the problem's definitions but not its variable.
    [[nodiscard]] virtual Formula constant(Option option, const std::string& text) const = 0;

    [[nodiscard]] virtual Description general_description() const = 0;
    [[nodiscard]] virtual GeneralProblem general(const Asked& asked) const = 0;
    [[nodiscard]] virtual bool is_quantity(std::string_view text) const = 0;
};

struct ProblemData {
    Description description;
    std::string variable;
    std::vector<std::string> unknowns;
    Domain domain;
    std::optional<FormulaProblem> convection;  // if it has the form of the paper's class
    std::string outside_class;                 // else why not
    std::shared_ptr<const Statement> statement;
    std::vector<Reason> notes;  // on its text
    std::string text;           // as it was given
    std::vector<std::string> settings;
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
