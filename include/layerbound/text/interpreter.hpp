// From a syntax tree to what it stands for.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/operators.hpp>
#include <layerbound/text/calculus.hpp>
#include <layerbound/text/linear_form.hpp>
#include <layerbound/text/name_hints.hpp>
#include <layerbound/text/number.hpp>
#include <layerbound/text/outline.hpp>
#include <layerbound/text/scope.hpp>
#include <layerbound/text/syntax.hpp>
#include <layerbound/text/terms.hpp>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace layerbound::detail::text {

class Interpreter {
public:
    enum class Context { formula, equation, condition, shown };

    /// The general reader gives `terms`. Its unknowns are formulas, so all is in a form's `rest`.
    Interpreter(const Scope& scope, Calculus& calculus, Context context, Terms* terms = nullptr)
        : scope_(&scope), calculus_(&calculus), terms_(terms), context_(context) {}

    static Scope::Entry define(const Definition& definition, const Scope& scope, Calculus& calculus,
                               Terms* terms) {
        Interpreter reader(scope, calculus, Context::formula, terms);
        reader.defining_ = definition.name;
        reader.made_.is_function = !definition.parameter.empty();
        if (reader.made_.is_function && definition.parameter != scope.variable_name()) {
            reader.made_.is_of_unknown = scope.unknowns.contains(definition.parameter);
            reader.parameter_ = definition.parameter;
            if (reader.depends_on_x(*definition.formula)) {
                reader.made_.parameter = symbol(definition.parameter);
            }
        }
        reader.made_.value = reader.read(*definition.formula).rest;
        return std::move(reader.made_);
    }

    LinearForm read(const Syntax& syntax) {
        switch (syntax.kind) {
            case Kind::number: return {number(syntax.place)};
            case Kind::name: return named(syntax.place);
            case Kind::postfix: return postfix(syntax);
            case Kind::power: return power(syntax.children, syntax.place);
            case Kind::product: return product(syntax);
            case Kind::sum: return sum(syntax.children);
            case Kind::negation: {
                LinearForm form = read(syntax.children[0]);
                form.negate(budget());
                return form;
            }
            case Kind::comparison:
                syntax.place.reject("a comparison belongs at the start of if(x < a, p, q)");
            default: return read(syntax.children[0]);
        }
    }

private:
    using Kind = Syntax::Kind;

    Budget& budget() { return calculus_->budget(); }

    LinearForm checked(const Formula& formula) {
        budget().check_depth(formula);
        return {formula};
    }

    [[noreturn]] static void refuse_nonlinear(const Place& term) {
        term.refuse("nonlinear terms are not supported: " + cite(term.text) +
                    " is not linear in u");
    }

    Formula free_of_u(const Syntax& syntax, const Place& term) {
        const LinearForm form = read(syntax);
        if (form.has_u()) {
            refuse_nonlinear(term);
        }
        return form.rest;
    }

    [[nodiscard]] Formula number(const Place& place) const {
        return read_number(place, [this](const std::string& letter) {
            return letter == parameter_ ||
                   (letter != defining_ && scope_->declared.contains(letter));
        });
    }

    /// Whether a function's body depends on x beside its parameter.
    [[nodiscard]] bool depends_on_x(const Syntax& syntax, bool is_called = false) const {
        if (syntax.kind == Kind::name) {
            const std::string name = canonical_name(syntax.place.text);
            const Scope::Entry* entry = name == parameter_ ? nullptr : scope_->find(name);
            return name == scope_->variable_name() ||
                   (entry != nullptr && !entry->value.node().is_constant() &&
                    (!is_called || entry->parameter || has_unknowns(entry->value)));
        }
        const bool is_call = std::ranges::any_of(syntax.children, is_argument_list);
        return std::ranges::any_of(syntax.children,
                                   [&](const Syntax& part) { return depends_on_x(part, is_call); });
    }

    bool holds_parameter(const Formula& formula) {
        return made_.parameter &&
               std::ranges::any_of(budget().steps_of(formula), [&](const Tape::Step& step) {
                   return &step.formula.node() == &made_.parameter->node();
               });
    }

    bool varies(const Formula& formula) {
        return !formula.node().is_constant() || holds_parameter(formula);
    }

    LinearForm named(const Place& place) {
        const std::string name = canonical_name(place.text);
        if (name == parameter_) {
            return {made_.parameter.value_or(scope_->variable)};
        }
        if (const Scope::Entry* entry = scope_->find(name)) {
            if (entry->parameter || entry->is_of_unknown) {
                place.reject(cite(name) + " is a function: write " + printable(name) + "(...)");
            }
            if (!entry->primed.empty() || !entry->includes.empty()) {
                made_.includes.insert(name);
            }
            return {entry->value};
        }
        if (scope_->declared.contains(name)) {
            place.reject(cite(name) + (name == defining_ ? " is defined in terms of itself"
                                                         : " is used before its definition"));
        }
        if (name == scope_->linear_unknown) {
            if (context_ == Context::formula) {
                place.reject(cite(name) + " may appear only in the equation and the conditions");
            }
            return {.zeroth = 1};
        }
        if (name == scope_->variable_name() || name == "pi") {
            return {name == "pi" ? Formula(pi) : scope_->variable};
        }
        if (name == "e") {
            return {exp(Formula(1))};
        }
        if (const std::optional<Function> function = find_function(name)) {
            place.reject(function_hint(*function));
        }
        place.reject("unknown name " + cite(place.text) + "; " + unknown_name_hint(place, *scope_));
    }

    /// Long sums are added in runs, so that their depth is about the root of their length.
    LinearForm sum(std::span<const Syntax> terms) {
        constexpr std::size_t run = 256;
        LinearForm total;
        const std::size_t stride = terms.size() > run ? run : 1;
        for (std::size_t k = 0; k < terms.size(); k += stride) {
            total.add(stride == 1 ? read(terms[k])
                                  : sum(terms.subspan(k, std::min(run, terms.size() - k))),
                      budget());
        }
        return total;
    }

    LinearForm product(const Syntax& syntax) {
        LinearForm form = read(syntax.children[0]);
        for (const Syntax& factor : std::span(syntax.children).subspan(1)) {
            const auto scale = [&](const auto& map) {
                multiply(form, map, syntax.place, *calculus_);
            };
            if (factor.kind == Kind::divisor) {
                const Formula k = free_of_u(factor, syntax.place);
                if (is_zero(k)) {
                    factor.place.reject(cite(syntax.place.text) + " divides by zero");
                }
                scale([&](const Formula& part) { return part / k; });
            } else if (form.has_u()) {
                const Formula k = free_of_u(factor, syntax.place);
                scale([&](const Formula& part) { return part * k; });
            } else {
                const Formula k = std::exchange(form, read(factor)).rest;
                scale([&](const Formula& part) { return k * part; });
            }
        }
        return form;
    }

    LinearForm power(const std::vector<Syntax>& operands, const Place& place) {
        const Formula exponent = free_of_u(operands[1], place);
        if (integer_value(exponent) == 1) {
            return read(operands[0]);
        }
        return checked(pow(free_of_u(operands[0], place), exponent));
    }

    /// A head, primes, an argument list, and more primes.
    LinearForm postfix(const Syntax& syntax) {
        const Syntax& head = syntax.children[0];
        const std::span<const Syntax> rest = std::span(syntax.children).subspan(1);
        if (head.kind == Kind::number) {
            rest[0].place.reject("a prime follows a name or a parenthesis; write (x^2)', not x^2'");
        }
        const auto list = std::ranges::find_if(rest, is_argument_list);
        const std::size_t order = count_primes({rest.begin(), list});
        if (list == rest.end()) {
            return with_primes(read(head), order, syntax.place);
        }
        return with_primes(applied(head.place, order, *list, syntax.place),
                           count_primes({list + 1, rest.end()}), syntax.place);
    }

    [[noreturn]] static void reject_partial_derivative(const Place& place) {
        place.reject(cite(place.text) +
                     " is ambiguous: a prime on a function of both x and a parameter may be the "
                     "derivative in either");
    }

    LinearForm with_primes(LinearForm form, std::size_t order, const Place& place) {
        if (order > 0 && holds_parameter(form.rest)) {
            reject_partial_derivative(place);
        }
        if (order > 0 && made_.is_of_unknown && form.rest.node().mentions_x) {
            place.reject(
                cite(place.text) + " is ambiguous: " + cite(parameter_) +
                " is both an unknown and this function's parameter; leave the parameter out");
        }
        for (; order > 0; --order) {
            if (has_unknowns(form.rest)) {
                form.rest = terms_->prime(form.rest, place);
                continue;
            }
            if (!form.rest.node().is_constant()) {
                made_.primed.push_back({form.rest, x});
            }
            form = differentiate(form, place, *calculus_);
        }
        return form;
    }

    /// name(arguments), with `order` primes on the name.
    LinearForm applied(const Place& head, std::size_t order, const Syntax& list,
                       const Place& place) {
        const std::string name = canonical_name(head.text);
        const auto function = name == parameter_ ? std::nullopt : scope_->function(name);
        if (function && order == 0) {
            return call(*function, list.children, place);
        }
        if (function && function->arity == 1) {
            const Scope::Entry built_in{function->make({x})};
            return substituted(built_in, order, argument_in(list, name, place), place);
        }
        const Scope::Entry* entry = name == parameter_ ? nullptr : scope_->find(name);
        const bool is_of_x = is_of(list, scope_->variable_name());
        if (entry != nullptr && !entry->parameter && !is_of_x && has_unknowns(entry->value)) {
            return of_unknowns(*entry, head, order, list, place);
        }
        if (entry != nullptr && entry->is_function &&
            (entry->parameter || entry->is_of_unknown || !is_of_x)) {
            return substituted(*entry, order, argument_in(list, name, place), place);
        }
        LinearForm form = named(head);
        // b(x) is b, but pi(x) is a product with its operator missing.
        if (is_of_x && (name == scope_->linear_unknown || entry != nullptr)) {
            return with_primes(form, order, place);
        }
        if (name == scope_->linear_unknown) {
            return u_at(with_primes(form, order, place), list, place);
        }
        const bool is_formula = entry != nullptr && !entry->value.node().is_constant();
        // A condition has no x, so there b(0) can't be a product. Elsewhere b(x) = ... must say so.
        // Nor can it at an end in what is shown, as in k(0)*u'(0).
        if (is_formula && (context_ == Context::condition || context_ == Context::shown)) {
            if (const LinearForm point = only_argument(list, name);
                !point.has_u() && !varies(point.rest) &&
                (context_ == Context::condition || calculus_->is_end(point.rest))) {
                return substituted(*entry, order, point.rest, place);
            }
        }
        require_one_argument(list, name);
        const std::string product =
            product_hint(*place.source, head.text.data(),
                         {head.text.data(), list.place.text.data()}, list.place.text);
        if (is_formula) {
            list.place.reject(cite(place.text) + " is ambiguous: define " +
                              cite(name + '(' + scope_->variable_name() + ") = ...") +
                              " to take a value of it, or " + product);
        }
        list.place.reject(
            cite(head.text) + " is not a function; " + product +
            (name == "e" && entry == nullptr ? ", or exp(...) for a power of e" : ""));
    }

    static void require_one_argument(const Syntax& list, const std::string& name) {
        if (list.children.size() != 1) {
            list.place.reject(cite(name) + " takes one argument, not " +
                              std::to_string(list.children.size()) + "; decimals take a point");
        }
    }

    LinearForm only_argument(const Syntax& list, const std::string& name) {
        require_one_argument(list, name);
        return read(list.children[0]);
    }

    Formula argument_in(const Syntax& list, const std::string& name, const Place& place) {
        const LinearForm argument = only_argument(list, name);
        if (argument.has_u()) {
            place.refuse("nonlinear terms are not supported, so u cannot be in the argument of " +
                         cite(name));
        }
        return argument.rest;
    }

    /// A call of a name that holds unknowns. With unknown constants alone it means what it would if
    /// they were known. Anything else is a limit from inside the interval.
    LinearForm of_unknowns(const Scope::Entry& entry, const Place& head, std::size_t order,
                           const Syntax& list, const Place& place) {
        const Formula point = only_argument(list, canonical_name(head.text)).rest;
        const bool is_fixed = !varies(point);
        const bool is_of_x = terms_->holds_only_constants(entry.value) && !(is_fixed && order > 0);
        if (is_of_x && entry.is_function) {
            if (is_fixed && context_ != Context::equation) {
                terms_->calls.push_back({point, place});
            }
            return substituted(entry, order, point, place);
        }
        if (holds_parameter(point)) {
            place.refuse(cite(place.text) +
                         " is not supported: the point of an unknown cannot be a parameter");
        }
        // As a value it has to be at an end, and so is not mistaken for a product.
        const LinearForm operand = is_of_x && is_fixed ? substituted(entry, 0, point, place)
                                                       : with_primes(named(head), order, place);
        return {terms_->value(operand.rest, point, place)};
    }

    /// `form` is u or one of its derivatives.
    LinearForm u_at(const LinearForm& form, const Syntax& list, const Place& place) {
        const LinearForm point = only_argument(list, "u");
        if (point.has_u() || !point.rest.node().is_constant()) {
            place.refuse(cite(place.text) +
                         " is not supported: a parenthesis after u holds its point, which is x or "
                         "an end");
        }
        if (!is_zero(form.second)) {
            place.refuse("a condition may hold u and u', but not " + cite(place.text));
        }
        return {.points = {{point.rest, form.zeroth, form.first, place}}};
    }

    /// A function, or its derivative of some order, at any argument.
    LinearForm substituted(const Scope::Entry& function, std::size_t order, const Formula& argument,
                           const Place& place) {
        if (function.parameter && order > 0) {
            reject_partial_derivative(place);
        }
        const auto substitute = [&](const Formula& formula) {
            budget().steps_of(formula);
            return checked(function.parameter ? with_leaf(formula, *function.parameter, argument)
                                              : value_at(formula, argument));
        };
        Formula value = function.value;
        if (!function.parameter && !varies(argument)) {
            for (std::size_t k = 0; k < order; ++k) {
                value = calculus_->slope(value, place);
            }
            if (const auto doubt =
                    order > 0 ? calculus_->doubt_at(value, argument) : std::nullopt) {
                place.refuse(cite(place.text) + " has no single value: " + *doubt);
            }
            return substitute(value);
        }
        std::vector<Primed> primed = scope_->primed_in(function, budget());
        for (; order > 0 && !is_zero(value); --order) {
            primed.push_back({value, x});
            value = calculus_->unchecked_slope(value);
        }
        for (const auto& [formula, at] : primed) {
            const Primed moved{formula, substitute(at).rest};
            if (!moved.at.node().is_constant() && !holds_parameter(moved.at)) {
                calculus_->require_continuous(moved, place);
            }
            made_.primed.push_back(moved);
        }
        return substitute(value);
    }

    LinearForm call(const Function& function, const std::vector<Syntax>& arguments,
                    const Place& place) {
        if (function.name == "if") {
            return choice(arguments, place);
        }
        if (arguments.size() != function.arity) {
            place.reject(cite(function.name) + " takes " + std::to_string(function.arity) +
                         (function.arity == 1 ? " argument" : " arguments") + ", not " +
                         std::to_string(arguments.size()));
        }
        if (function.name == "pow") {
            return power(arguments, place);
        }
        std::vector<Formula> values;
        values.reserve(arguments.size());
        for (const Syntax& argument : arguments) {
            values.push_back(free_of_u(argument, place));
        }
        return checked(function.make(values));
    }

    LinearForm choice(const std::vector<Syntax>& arguments, const Place& place) {
        if (arguments.size() != 3 || arguments[0].kind != Kind::comparison) {
            place.reject("`if` takes a comparison and two values, as in if(x < a, p, q)");
        }
        const Syntax& bound = arguments[0].children[1];
        const Formula a = free_of_u(arguments[0].children[0], place);
        const Formula b = free_of_u(bound, place);
        const LinearForm yes = read(arguments[1]);
        const LinearForm no = read(arguments[2]);
        if (yes.has_u() || no.has_u()) {
            place.refuse(
                "u inside an `if` is not supported; write if(x < a, 1, 0)*u for if(x < a, u, 0)");
        }
        switch (bound.kind) {
            case Kind::less: return checked(if_else(a < b, yes.rest, no.rest));
            case Kind::at_most: return checked(if_else(a <= b, yes.rest, no.rest));
            case Kind::greater: return checked(if_else(a > b, yes.rest, no.rest));
            default: return checked(if_else(a >= b, yes.rest, no.rest));
        }
    }

    const Scope* scope_;
    Calculus* calculus_;
    Terms* terms_;
    Context context_;
    std::string defining_;   // the name that the formula is for, if any
    std::string parameter_;  // its parameter, unless that is x
    Scope::Entry made_{};
};

}  // namespace layerbound::detail::text
