// From the statements of a text to any equations, as the general engine takes them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/system/problem/statement.hpp>
#include <layerbound/text/assemble.hpp>
#include <layerbound/text/calculus.hpp>
#include <layerbound/text/document.hpp>
#include <layerbound/text/interpreter.hpp>
#include <layerbound/text/keywords.hpp>
#include <layerbound/text/outline.hpp>
#include <layerbound/text/role_finder.hpp>
#include <layerbound/text/terms.hpp>
#include <set>
#include <string>
#include <vector>

namespace layerbound::detail::text {

class EquationsReader {
    Keywords keywords_;
    RoleFinder finder_;

public:
    Outline outline;
    EquationSet set;
    Scope scope;

    EquationsReader(const Document& document, const GivenValues& given)
        : keywords_(document.statements, document.settings),
          finder_(document.statements, document.settings, keywords_, document.start()),
          outline(document.statements, document.settings, finder_.roles),
          set(keywords_.variable),
          calculus_(document.start()),
          terms_(set, calculus_.budget()) {
        if (roles().functions.empty()) {
            reject_without_unknown(document);
        }
        declare_unknowns();
        read_definitions(outline, given, scope, calculus_, &terms_);
        for (const Relation& relation : outline.equations) {
            set.equations.push_back(read_equation(relation));
        }
        for (const Relation& relation : outline.conditions) {
            set.conditions.push_back(read_condition(relation));
        }
        read_guesses();
        read_interval();
        calculus_.set_interval(Ends{set.left, set.right});
        calculus_.check_derivatives();
    }

    [[nodiscard]] const Roles& roles() const { return finder_.roles; }

private:
    using Context = Interpreter::Context;

    [[noreturn]] void reject_without_unknown(const Document& document) const {
        outline.reject_defined_derivative();
        std::set<std::string> declared;
        for (const Definition& definition : outline.definitions) {
            declared.insert(definition.name);
        }
        for (const std::vector<Mention>& relation : finder_.relations()) {
            // A hint scans the line, so a very long one is not searched to its end.
            constexpr std::size_t most_names = 100;
            for (std::size_t k = 0; k < std::min(relation.size(), most_names); ++k) {
                const Place& place = relation[k].place;
                for (const std::string& hint :
                     {derivative_hint(place), joined_factors_hint(place, declared)}) {
                    if (!hint.empty()) {
                        place.reject("unknown name " + cite(place.text) + "; " + hint);
                    }
                }
            }
        }
        for (const Relation& relation : outline.conditions) {
            reject_unnamed_variable(*relation.left, declared);
            reject_unnamed_variable(*relation.right, declared);
        }
        document.start().reject(
            "the problem has no equation, such as -eps*u'' - u' = 1. An unknown is a name that has "
            "a prime and no definition");
    }

    /// For x'' = -x, and for y''(t) = -y(t).
    void reject_unnamed_variable(const Syntax& side, const std::set<std::string>& declared) const {
        for_each_node(side, [&](const Syntax& node) {
            if (node.kind != Syntax::Kind::postfix || is_argument_list(node.children[1])) {
                return;
            }
            if (is_name(node.children[0], set.variable)) {
                node.place.reject(cite(set.variable) + " is the variable; to make it an unknown, " +
                                  "name another one, as in `variable t`");
            }
            const Syntax& list = node.children.back();
            if (is_argument_list(list) && list.children[0].kind == Syntax::Kind::name) {
                const std::string name = canonical_name(list.children[0].place.text);
                if (!declared.contains(name) && name != set.variable && name != "pi") {
                    list.children[0].place.reject("unknown name " + cite(name) + "; write " +
                                                  cite("variable " + name) +
                                                  " if it is the variable");
                }
            }
        });
    }

    void declare_unknowns() {
        scope.variable = variable(0, set.variable);
        scope.linear_unknown.clear();
        for (const std::string& name : roles().functions) {
            scope.add_unknown(name, set.function(name));
        }
        for (const std::string& name : roles().constants) {
            scope.add_unknown(name, set.constant(name));
        }
    }

    Formula read(const Syntax& syntax, Context context) {
        calculus_.budget().work_on(syntax.place);
        Formula formula = Interpreter(scope, calculus_, context, &terms_).read(syntax).rest;
        calculus_.budget().check_size({formula});
        calculus_.budget().steps_of(formula);
        return formula;
    }

    EquationSet::Equality read_equation(const Relation& relation) {
        EquationSet::Equality equation{read(*relation.left, Context::equation),
                                       read(*relation.right, Context::equation)};
        for (const Terms::Value& value : terms_.values_in(equation.left - equation.right)) {
            value.place.refuse("the value " + cite(value.place.text) +
                               " in an equation is not supported; put an unknown constant in its "
                               "place, and add the condition that the two are equal. In a "
                               "condition, give every unknown its point");
        }
        return equation;
    }

    EquationSet::Equality read_condition(const Relation& relation) {
        EquationSet::Equality condition{read(*relation.left, Context::condition),
                                        read(*relation.right, Context::condition)};
        const Formula residual = condition.left - condition.right;
        if (!has_unknowns(residual)) {
            relation.place.reject(cite(relation.place.text) +
                                  " is not a definition `name = formula`, and says nothing about "
                                  "an unknown");
        }
        if (residual.node().mentions_x) {
            relation.place.reject("a condition cannot depend on " + set.variable +
                                  "; write the end in its place, as in k(0)");
        }
        const std::vector<Terms::Value> values = terms_.values_in(residual);
        values_.insert(values_.end(), values.begin(), values.end());
        return condition;
    }

    void read_guesses() {
        for (const auto& [name, statement] : keywords_.guesses) {
            if (!roles().is_unknown(name)) {
                const std::string near = misspelling_hint(name, scope.unknowns);
                statement->children[0].place.reject(
                    cite(name) + " has a guess, but is no unknown of the equations; " +
                    (near.empty() ? "those are " + listed(scope.unknowns) : near));
            }
            const Syntax& formula = statement->children[1];
            const Formula guess = read(formula, Context::formula);
            if (has_unknowns(guess)) {
                formula.place.reject("a guess cannot depend on an unknown");
            }
            if (!guess.node().is_constant() && std::ranges::count(roles().constants, name) > 0) {
                formula.place.reject(cite(name) + " has no prime in an equation, so it is an " +
                                     "unknown constant, whose guess cannot depend on " +
                                     set.variable);
            }
            set.guess(scope.defined.at(name).value, guess);
        }
    }

    int order(const Formula& first, const Formula& second, const Place& place) {
        return calculus_.sign(second - first, "the gap between the points", place);
    }

    void read_interval() {
        for (const Terms::Value& value : values_) {
            calculus_.try_sign(value.point, "the point", value.place);
        }
        if (keywords_.interval != nullptr) {
            read_stated_interval(*keywords_.interval);
        } else {
            span_the_points();
        }
        for (const auto& [point, place] : values_) {
            const int past_left = order(set.left, point, place);
            const int before_right = order(point, set.right, place);
            if (past_left * before_right != 0) {
                place.refuse(
                    cite(place.text) + " is " + (past_left == before_right ? "inside" : "outside") +
                    " the interval [" + excerpt(set.left) + ", " + excerpt(set.right) +
                    "], and conditions hold at its ends only. For a point inside, map the parts on "
                    "its two sides to one interval, with unknowns for each");
            }
        }
    }

    void read_stated_interval(const Syntax& statement) {
        set.left = read(statement.children[0], Context::condition);
        set.right = read(statement.children[1], Context::condition);
        if (!(set.right - set.left).node().is_constant()) {
            statement.place.reject("the ends of the interval must be constants");
        }
        if (order(set.left, set.right, statement.place) <= 0) {
            statement.place.reject("the interval [" + excerpt(set.left) + ", " +
                                   excerpt(set.right) + "] is empty; write the smaller end first");
        }
    }

    void span_the_points() {
        if (values_.empty()) {
            outline.reject_defined_derivative();
            outline.equations[0].place.reject("the problem has no conditions, such as " +
                                              roles().functions[0] + "(0) = 0");
        }
        set.left = set.right = values_[0].point;
        const auto span = [this](const std::vector<Terms::Value>& values) {
            for (const auto& [point, place] : values) {
                set.left = order(point, set.left, place) > 0 ? point : set.left;
                set.right = order(set.right, point, place) > 0 ? point : set.right;
            }
        };
        span(values_);
        if (order(set.left, set.right, values_.back().place) == 0) {
            span(terms_.calls);
        }
        const Place& last = values_.back().place;
        if (order(set.left, set.right, last) == 0) {
            outline.reject_defined_derivative();
            last.reject("every condition is at " + set.variable + " = " + excerpt(set.left) +
                        "; add one at the other end, or give that end with a line such as " +
                        cite("interval " + excerpt(set.left) + ", " + excerpt(set.left + 10)));
        }
    }

    Calculus calculus_;
    Terms terms_;
    std::vector<Terms::Value> values_;  // of the conditions
};

}  // namespace layerbound::detail::text
