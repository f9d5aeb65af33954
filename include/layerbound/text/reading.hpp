// The readers of the two engines, and the one call that tries both.
#pragma once

#include <algorithm>
#include <layerbound/convection/problem/problem.hpp>
#include <layerbound/errors.hpp>
#include <layerbound/system/problem/convection_form.hpp>
#include <layerbound/system/problem/reduce.hpp>
#include <layerbound/text/assemble.hpp>
#include <layerbound/text/describe.hpp>
#include <layerbound/text/document.hpp>
#include <layerbound/text/equations_reader.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace layerbound::detail::text {

/// With `set`, the formula may hold the unknowns, and the terms that it needs are added there.
inline Formula read_formula(std::string_view bytes, const Scope& scope,
                            const std::optional<Ends>& ends, EquationSet* set = nullptr,
                            Interpreter::Context context = Interpreter::Context::formula) {
    const Source source{decode(bytes, "the formula", limits::bytes)};
    const Syntax syntax = parse_expression(source);
    Calculus calculus(syntax.place);
    calculus.set_interval(ends);
    EquationSet none;
    Terms terms(set == nullptr ? none : *set, calculus.budget());
    Formula formula = Interpreter(scope, calculus, context, &terms).read(syntax).rest;
    calculus.budget().check_size({formula});
    calculus.check_derivatives();
    return formula;
}

struct ConvectionReading {
    FormulaProblem problem;
    Scope scope;
};

inline ConvectionReading read_convection(const Document& document, const GivenValues& given,
                                         const Outline& outline, const Roles& roles) {
    Calculus calculus(document.start());
    Scope scope{.variable = variable(0, roles.variable), .linear_unknown = roles.functions[0]};
    read_definitions(outline, given, scope, calculus);
    return {assemble(outline, scope, calculus), std::move(scope)};
}

/// In the paper's names, u and x.
inline ConvectionReading read_convection(const Document& document, const GivenValues& given = {}) {
    const Roles roles = roles_by_u(document.statements, document.settings);
    const Outline outline(document.statements, document.settings, roles);
    if (outline.equations.empty()) {
        outline.reject_defined_derivative();
        document.start().reject("the problem has no equation, such as -eps*u'' - u' = 1");
    }
    return read_convection(document, given, outline, roles);
}

/// A text for either engine.
struct AnyProblem {
    /// Set if it has the paper's form, in any names. The engine may still refuse its coefficients.
    std::optional<FormulaProblem> convection{};
    std::string outside_class{};  // why there is no `convection`
    EquationSet equations{};      // the same problem
    Scope scope{};
    Scope convection_scope{};
    std::vector<std::string> notes{};  // on what was read, and may have been meant otherwise

    /// The functions first, and then the constants.
    [[nodiscard]] std::vector<std::string> unknowns() const {
        std::vector<std::string> names;
        for (const EquationSet::Term& term : equations.terms()) {
            if (term.is_unknown()) {
                names.push_back(term.name);
            }
        }
        return names;
    }

    [[nodiscard]] Lines description(bool for_convection = false) const {
        return for_convection && convection ? describe(*convection, convection_scope)
                                            : describe(equations, scope);
    }

    /// In the variable and the definitions, and free of unknowns.
    [[nodiscard]] Formula parse_formula(std::string_view text) const {
        EquationSet copy = equations;
        Formula formula = read_formula(text, scope, Ends{equations.left, equations.right}, &copy);
        if (has_unknowns(formula)) {
            throw InvalidInput("the formula " + cite(text) + " cannot depend on an unknown");
        }
        return formula;
    }

    /// Its quantities are the unknowns, and then each of these formulas under its text.
    [[nodiscard]] FirstOrderSystem system(const std::vector<std::string>& shown = {}) const {
        EquationSet set = equations;
        set.derivatives = EquationSet::Derivatives::none;
        for (const std::string& text : shown) {
            const Formula formula = read_formula(text, scope, Ends{set.left, set.right}, &set,
                                                 Interpreter::Context::shown);
            set.extras.push_back({text, formula});
        }
        return reduced(set);
    }
};

/// A text that the convection reader accepts has the meaning which that reader gives it. For any
/// other text the general reader decides, and its error is the one that is thrown.
inline AnyProblem read_problem(const Document& document, const GivenValues& given) {
    AnyProblem any{.notes = document.notes()};
    const auto try_convection = [&](const auto&... how) {
        try {
            auto [problem, scope] = read_convection(document, given, how...);
            any.convection = std::move(problem);
            any.convection_scope = std::move(scope);
            any.outside_class.clear();
        } catch (const Error& error) {
            any.outside_class = error.what();
        }
    };
    try_convection();
    if (any.convection) {
        any.equations = convection_statement(*any.convection);
        any.scope = any.convection_scope;
        any.scope.linear_unknown.clear();
        any.scope.add_unknown("u", any.equations.function("u"));
        return any;
    }
    const EquationsReader reader(document, given);
    any.equations = reader.set;
    any.scope = reader.scope;
    if (const std::vector<std::string> names = any.unknowns(); names.size() > 1) {
        any.outside_class = "it has the unknowns " + joined(names);
    } else {
        try_convection(reader.outline, reader.roles());
    }
    return any;
}

inline AnyProblem read_problem(std::string_view bytes,
                               const std::vector<std::string>& settings = {},
                               const std::string& setting_name = "--set") {
    return read_problem(Document(bytes, settings, setting_name), {});
}

}  // namespace layerbound::detail::text
