// Problems and formulas from text, as docs/problem-format.md describes it. Bad input throws
// InvalidInput, which is a SyntaxError if it has a place. A well-formed problem outside the
// supported class throws Unsupported.
#pragma once

#include <layerbound/convection/problem/problem.hpp>
#include <layerbound/errors.hpp>
#include <layerbound/expression/formula.hpp>
#include <layerbound/system/problem/statement.hpp>
#include <layerbound/text/describe.hpp>
#include <layerbound/text/document.hpp>
#include <layerbound/text/family.hpp>
#include <layerbound/text/reading.hpp>
#include <layerbound/text/syntax_error.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace layerbound {

class ParsedProblem {
public:
    FormulaProblem problem;

    /// The problem as it was understood, as pairs of a label and a text. The labels are equation,
    /// eps, b (or b1 and b2), c, f, interval, left and right, then "where" for each named constant.
    [[nodiscard]] std::vector<std::pair<std::string, std::string>> description() const {
        return detail::text::describe(problem, scope_);
    }

    /// A formula that may use the problem's definitions.
    [[nodiscard]] Formula parse_formula(std::string_view text) const {
        return detail::text::read_formula(
            text, scope_, detail::text::Ends{problem.left.position, problem.right.position});
    }

private:
    ParsedProblem(FormulaProblem read, detail::text::Scope scope)
        : problem(std::move(read)), scope_(std::move(scope)) {}

    friend ParsedProblem parse_problem(std::string_view bytes,
                                       const std::vector<std::string>& settings);

    detail::text::Scope scope_;
};

/// Each setting is "NAME=FORMULA", and replaces or supplies a definition.
inline ParsedProblem parse_problem(std::string_view bytes,
                                   const std::vector<std::string>& settings) {
    auto [problem, scope] = detail::text::read_convection(detail::text::Document(bytes, settings));
    return {std::move(problem), std::move(scope)};
}

inline ParsedProblem parse_problem(std::string_view bytes) {
    return parse_problem(bytes, {});
}

class ParsedEquations {
public:
    FormulaEquations equations;

    /// The problem as it was understood, as pairs of a label and a text. The labels are variable,
    /// unknowns, equation, interval, condition and guess, then "where" for each name in those.
    [[nodiscard]] std::vector<std::pair<std::string, std::string>> description() const {
        return read_.description();
    }

    /// A formula that may use the problem's variable and definitions, but no unknown.
    [[nodiscard]] Formula parse_formula(std::string_view text) const {
        return read_.parse_formula(text);
    }

private:
    explicit ParsedEquations(detail::text::AnyProblem read)
        : equations(read.equations), read_(std::move(read)) {}

    friend ParsedEquations parse_equations(std::string_view bytes,
                                           const std::vector<std::string>& settings);

    detail::text::AnyProblem read_;
};

/// Any equations, for the solvers in <layerbound/equations.hpp>. What `parse_problem` reads has the
/// same meaning here. A setting may also be "guess NAME=FORMULA".
inline ParsedEquations parse_equations(std::string_view bytes,
                                       const std::vector<std::string>& settings) {
    return ParsedEquations(detail::text::read_problem(bytes, settings));
}

inline ParsedEquations parse_equations(std::string_view bytes) {
    return parse_equations(bytes, {});
}

/// A formula in x, or a constant.
inline Formula parse_formula(std::string_view text) {
    return detail::text::read_formula(text, {}, std::nullopt);
}

}  // namespace layerbound
