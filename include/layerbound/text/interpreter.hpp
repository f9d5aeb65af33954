// From a syntax tree to what it stands for.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/operators.hpp>
#include <layerbound/text/calculus.hpp>
#include <layerbound/text/limits.hpp>
#include <layerbound/text/linear_form.hpp>
#include <layerbound/text/names.hpp>
#include <layerbound/text/syntax.hpp>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace layerbound::detail::text {

class Interpreter {
public:
    enum class Context { formula, equation, condition };

    /// `defining` is the name that the formula is for, if any.
    Interpreter(const Scope& scope, Calculus& calculus, Context context, std::string defining = "")
        : scope_(&scope), calculus_(&calculus), context_(context), defining_(std::move(defining)) {}

    LinearForm read(const Syntax& syntax) {
        switch (syntax.kind) {
            case Kind::number: return {number(syntax.place)};
            case Kind::name: return named(syntax.place);
            case Kind::postfix: return postfix(syntax);
            case Kind::power: return power(syntax);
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
        const std::string_view typed = place.text;
        const std::size_t mark = std::min(typed.find_first_of("eEdD"), typed.size());
        std::string plain(typed.substr(0, mark));
        if (plain.size() - (plain.find('.') == std::string::npos ? 0 : 1) > limits::digits) {
            place.reject(cite(typed) + " is past the limit of " + std::to_string(limits::digits) +
                         " digits");
        }
        if (mark < typed.size()) {
            const std::size_t start = typed.find_first_of("0123456789", mark);
            const std::string letter(1, typed[mark]);
            const bool has_sign = start > mark + 1;
            std::size_t exponent = 0;
            for (const char digit : typed.substr(start)) {
                exponent = 10 * exponent + static_cast<std::size_t>(digit - '0');
                if (exponent > limits::exponent) {
                    place.reject("the exponent of " + cite(typed) + " is past the limit of " +
                                 std::to_string(limits::exponent));
                }
            }
            const std::string tail =
                (has_sign && typed[mark + 1] != '+' ? "-" : "") + std::to_string(exponent);
            if (has_sign && (letter == "d" || letter == "D") && letter != defining_ &&
                scope_->declared.contains(letter)) {
                place.reject(cite(typed) + " is ambiguous, since " + letter +
                             " is defined; write " + cite(plain + 'e' + tail) + " or " +
                             cite(plain + '*' + std::string(typed.substr(mark))));
            }
            plain += 'e' + tail;
        }
        return Decimal{{}, plain};
    }

    [[nodiscard]] LinearForm named(const Place& place) const {
        const std::string name = canonical_name(place.text);
        if (const auto entry = scope_->defined.find(name); entry != scope_->defined.end()) {
            return {entry->second.value};
        }
        if (scope_->declared.contains(name)) {
            place.reject(cite(name) + (name == defining_ ? " is defined in terms of itself"
                                                         : " is used before its definition"));
        }
        if (name == "u") {
            if (context_ == Context::formula) {
                place.reject("`u` may appear only in the equation and the conditions");
            }
            return {.zeroth = 1};
        }
        if (name == "x" || name == "pi") {
            return {name == "x" ? Formula(x) : Formula(pi)};
        }
        if (name == "e") {
            return {exp(Formula(1))};
        }
        if (find_function(name)) {
            place.reject(cite(place.text) + " is a function: write " + name +
                         "(...), with any power or prime after the parenthesis");
        }
        const std::string near = suggestion(place.text, scope_->names());
        place.reject("unknown name " + cite(place.text) +
                     (near.empty() ? "; define it as " + cite(name + " = ...") : near));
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

    LinearForm power(const Syntax& syntax) {
        const Formula exponent = free_of_u(syntax.children[1], syntax.place);
        if (integer_value(exponent) == 1) {
            return read(syntax.children[0]);
        }
        return checked(pow(free_of_u(syntax.children[0], syntax.place), exponent));
    }

    LinearForm postfix(const Syntax& syntax) {
        const Syntax& head = syntax.children[0];
        std::span<const Syntax> rest = std::span(syntax.children).subspan(1);
        if (head.kind == Kind::number) {
            rest[0].place.reject("a prime follows a name or a parenthesis; write (x^2)', not x^2'");
        }
        const std::optional<Function> function =
            head.kind == Kind::name ? find_function(canonical_name(head.place.text)) : std::nullopt;
        LinearForm form;
        if (function && rest[0].kind == Kind::arguments) {
            form = call(*function, rest[0].children, syntax.place);
            rest = rest.subspan(1);
        } else {
            form = read(head);
        }
        bool primed = false;
        for (const Syntax& suffix : rest) {
            if (suffix.kind == Kind::arguments) {
                // b(x) is b, but pi(x) is a product with its operator missing.
                const std::string name = canonical_name(head.place.text);
                if (!is_of_x(suffix) || (name != "u" && !scope_->defined.contains(name))) {
                    form = at_point(form, primed, syntax, suffix);
                }
                continue;
            }
            primed = true;
            const int count = 1 + static_cast<int>(suffix.kind) - static_cast<int>(Kind::prime);
            for (int k = 0; k < count; ++k) {
                form = differentiate(form, syntax.place, *calculus_);
            }
        }
        return form;
    }

    /// name(argument), where the name is no function.
    LinearForm at_point(const LinearForm& form, bool primed, const Syntax& whole,
                        const Syntax& arguments) {
        const Place& place = whole.place;
        const std::string name = canonical_name(whole.children[0].place.text);
        if (arguments.children.size() != 1) {
            arguments.place.reject(cite(name) + " takes one argument; decimals take a point");
        }
        const LinearForm argument = read(arguments.children[0]);
        const Formula& point = argument.rest;
        const bool constant = !argument.has_u() && !point.node().mentions_x;
        if (name == "u") {
            if (!constant) {
                place.refuse(cite(place.text) +
                             " is not supported: u is taken at x or at an end; write u*(...) for "
                             "a product");
            }
            if (!is_zero(form.second)) {
                place.refuse("a condition may hold u and u', but not " + cite(place.text));
            }
            return {.points = {{point, form.zeroth, form.first, place}}};
        }
        // A condition has no x, so there b(0) can't be a product. Elsewhere b(x) = ... must say so.
        const auto entry = scope_->defined.find(name);
        const bool is_function = entry != scope_->defined.end() &&
                                 (entry->second.takes_x || (context_ == Context::condition &&
                                                            entry->second.value.node().mentions_x));
        if (!is_function || !constant) {
            const std::string typed(place.text.data(), arguments.place.text.data());
            arguments.place.reject("write " +
                                   cite(typed + '*' + std::string(arguments.place.text)) +
                                   " for a product; a name that is defined as " + printable(name) +
                                   "(x) = ... takes only x or a constant");
        }
        if (const auto doubt = primed ? calculus_->doubt_at(form.rest, point) : std::nullopt) {
            place.refuse(cite(place.text) + " has no single value: " + *doubt);
        }
        budget().steps_of(form.rest);
        return checked(value_at(form.rest, point));
    }

    LinearForm call(const Function& function, const std::vector<Syntax>& arguments,
                    const Place& place) {
        if (function.operation == operation_index<op::IfLess>) {
            return choice(arguments, place);
        }
        if (arguments.size() != function.arity) {
            place.reject(cite(function.name) + " takes " + std::to_string(function.arity) +
                         (function.arity == 1 ? " argument" : " arguments") + ", not " +
                         std::to_string(arguments.size()));
        }
        std::vector<Formula> values;
        values.reserve(arguments.size());
        for (const Syntax& argument : arguments) {
            values.push_back(free_of_u(argument, place));
        }
        return checked(make_formula(function.operation, std::move(values)));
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
            place.refuse("u inside an `if` is not supported; write if(x < a, p, q)*u");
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
    Context context_;
    std::string defining_;
};

}  // namespace layerbound::detail::text
