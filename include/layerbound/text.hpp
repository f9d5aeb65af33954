// Problems and formulas from text, as docs/problem-format.md describes it. Bad input throws
// InvalidInput, which is a SyntaxError if it has a place. A well-formed problem outside the
// supported class throws Unsupported.
#pragma once

#include <layerbound/convection/problem/problem.hpp>
#include <layerbound/errors.hpp>
#include <layerbound/expression/formula.hpp>
#include <layerbound/text/assemble.hpp>
#include <layerbound/text/decode.hpp>
#include <layerbound/text/describe.hpp>
#include <layerbound/text/grammar.hpp>
#include <layerbound/text/syntax_error.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace layerbound {
namespace detail::text {

inline Formula read_formula(std::string_view bytes, const Scope& scope,
                            const std::optional<Ends>& ends) {
    const Source source{decode(bytes, "the formula", limits::bytes)};
    const Syntax syntax = parse_expression(source);
    Calculus calculus(syntax.place);
    calculus.set_interval(ends);
    Formula formula = Interpreter(scope, calculus, Interpreter::Context::formula).read(syntax).rest;
    calculus.budget().check_size({formula});
    calculus.check_derivatives();
    return formula;
}

inline Syntax parse_setting(const Source& source) {
    const Place place{&source, source.text};
    if (source.text.find('=') != std::string::npos) {
        if (std::vector<Syntax> statements = parse_statements(source); statements.size() == 1) {
            return std::move(statements[0]);
        }
    }
    place.reject("a setting is one NAME=FORMULA");
}

}  // namespace detail::text

class ParsedProblem {
public:
    FormulaProblem problem;

    /// The problem as it was understood, as pairs of a label and a text. The labels are equation,
    /// eps, b (or b1 and b2), c, f, interval, left and right, then "where" for each named constant.
    [[nodiscard]] std::vector<std::pair<std::string, std::string>> description() const {
        return detail::text::Describer(scope_).describe(problem);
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
    using namespace detail::text;
    const Source source{decode(bytes, "the problem", limits::bytes)};
    const std::vector<Syntax> statements = parse_statements(source);
    std::vector<Source> setting_sources;
    setting_sources.reserve(settings.size());  // the trees point into them
    std::vector<Syntax> setting_trees;
    for (const std::string& setting : settings) {
        setting_sources.push_back({decode(setting, "a setting", limits::bytes), "--set"});
        setting_trees.push_back(parse_setting(setting_sources.back()));
    }
    const Outline outline(statements, setting_trees);
    const Place start{&source, source.text};
    if (outline.equations.empty()) {
        outline.reject_defined_derivative();
        start.reject("the problem has no equation, such as -eps*u'' - u' = 1");
    }
    Calculus calculus(start);
    Scope scope = read_definitions(outline, calculus);
    FormulaProblem problem = assemble(outline, scope, calculus);
    return {std::move(problem), std::move(scope)};
}

inline ParsedProblem parse_problem(std::string_view bytes) {
    return parse_problem(bytes, {});
}

/// A formula in x, or a constant.
inline Formula parse_formula(std::string_view text) {
    return detail::text::read_formula(text, {}, std::nullopt);
}

}  // namespace layerbound
