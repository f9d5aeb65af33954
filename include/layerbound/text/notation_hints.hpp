// What to say about notation from other languages and from paper. Whoever follows a hint must get
// the problem that was meant, so where a text has two readings, a hint names both or neither.
#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <layerbound/text/decode.hpp>
#include <layerbound/text/names.hpp>
#include <layerbound/text/syntax.hpp>
#include <layerbound/text/syntax_error.hpp>
#include <string>
#include <string_view>
#include <utility>

namespace layerbound::detail::text {

/// The text on the two sides of a place, within its statement, to be taken word by word.
class Surroundings {
public:
    /// `start` points into the source.
    Surroundings(const Source& source, const char* start) {
        const std::string_view all = source.text;
        const auto offset = static_cast<std::size_t>(start - all.data());
        before = all.substr(0, offset);
        before.remove_prefix(before.find_last_of(";\n") + 1);
        after = all.substr(offset, all.find_first_of(";#\n", offset) - offset);
    }

    std::string_view before;
    std::string_view after;

    /// Drops blanks and one of the words from the start of `after`, if one is there.
    bool take(std::initializer_list<std::string_view> words) {
        after.remove_prefix(std::min(after.find_first_not_of(" \t"), after.size()));
        const auto* word = std::find_if(words.begin(), words.end(),
                                        [&](std::string_view w) { return after.starts_with(w); });
        after.remove_prefix(word == words.end() ? 0 : word->size());
        return word != words.end();
    }

    /// The same at the end of `before`.
    bool take_back(std::initializer_list<std::string_view> words) {
        before = before.substr(0, before.find_last_not_of(" \t") + 1);
        const auto* word = std::find_if(words.begin(), words.end(),
                                        [&](std::string_view w) { return before.ends_with(w); });
        before.remove_suffix(word == words.end() ? 0 : word->size());
        return word != words.end();
    }

    bool take_digit() { return take({"0", "1", "2", "3", "4", "5", "6", "7", "8", "9"}); }
};

inline constexpr const char* finite_hint =
    "the interval and every value must be finite. Cut a half line where the solution has settled, "
    "as in u(20) = 0, and see that a longer cut changes nothing";

inline constexpr const char* primes_hint =
    "derivatives are written with primes: `u'` is the first, `u''` the second, and `(b*u)'` that "
    "of a product";

/// For du/dx, d2u/dx2, d^2u/dx^2, d/dx, dudx and the like at the start of `text.after`.
inline std::string leibniz_hint(Surroundings text) {
    if (!text.take({"d", "∂"})) {
        return "";
    }
    const bool second = text.take({"2", "^2", "**2", "²"});
    const bool of_u = text.take({"u(x)", "(u)", "u"});
    const bool ends_here = text.take({"/dx", "/ dx", "/d x", "/ d x", "/∂x", "dx", "_dx"});
    if (of_u && ends_here) {
        return second ? "write `u''` for d2u/dx2" : "write `u'` for du/dx";
    }
    // The operand may also be another letter, or a group.
    const std::size_t operand = text.after.starts_with('(') ? text.after.find(")/") + 1 : 1;
    text.after.remove_prefix(std::min(operand, text.after.size()));
    return ends_here || text.take({"/dx", "/∂x"}) ? primes_hint : "";
}

/// For an undefined name that is how a derivative is written elsewhere.
inline std::string derivative_hint(const Place& name) {
    const std::string_view word = name.text;
    const std::size_t order = word.size() - (word.find_last_not_of('x') + 1);
    if (const std::string_view stem = word.substr(0, word.size() - order);
        order > 0 && (stem == "u" || stem == "u_")) {
        return "write " + cite('u' + std::string(order, '\'')) + " if " + cite(word) +
               " is the derivative";
    }
    const bool is_called = Surroundings(*name.source, word.data() + word.size()).take({"("});
    for (const std::string_view call : {"diff", "Diff", "deriv", "derivative", "Derivative", "grad",
                                        "div", "laplacian", "dx", "ddx", "Dx"}) {
        if (is_called && word == call) {
            return primes_hint;
        }
    }
    return leibniz_hint({*name.source, word.data()});
}

/// How to write two factors that stand side by side, the first of which is at `start`.
inline std::string product_hint(const Source& source, const char* start, std::string_view left,
                                std::string_view right) {
    Surroundings text(source, start);
    text.take_back({"-", "−", "+"});
    if (text.take_back({"^", "**"})) {
        return "write `*` for a product, and show where the exponent ends: a^(b*c) or (a^b)*c";
    }
    if (text.take_back({"/", "÷", "∕"})) {
        return "write `*` for a product, and show where the divisor ends: a/(b*c) or (a/b)*c";
    }
    return "write `" + printable(left) + '*' + printable(right) + "` for a product";
}

/// For a function without its argument. The power -1 may stand for the inverse.
inline std::string function_hint(const Function& function) {
    const std::string name(function.name);
    std::string hint = cite(name) + " is a function: write " + name + "(...)";
    if (function.arity == 1) {
        hint += ", and " + name + "(...)^2 for its square";
    }
    return find_function('a' + name) ? hint + "; its inverse is a" + name : hint;
}

/// For an operand at `right` that follows the one at `left` with no operator. `right` holds a word
/// or a number, or is empty before a parenthesis.
inline std::string missing_operator_hint(const Syntax& left, const Place& right, bool is_number) {
    const Source& source = *right.source;
    const char* start = left.place.text.data();
    Surroundings around(source, start);
    Surroundings next(source, right.text.data() + right.text.size());
    const bool spaced = start + left.place.text.size() != right.text.data();
    if (spaced && around.before.find('=') != std::string_view::npos &&
        next.after.find('=') != std::string_view::npos) {
        return "two statements on one line are separated by `;`";
    }
    if (std::string hint = leibniz_hint(around); left.place.text == "d" && !hint.empty()) {
        return hint;
    }
    around.take_back({"-", "−"});
    if (around.take_back({"^", "**"})) {
        const std::string_view base = around.before.substr(
            around.before.find_last_not_of("abcdefghijklmnopqrstuvwxyz0123456789") + 1);
        if (const auto function = find_function(canonical_name(base))) {
            return function_hint(*function);
        }
        if (std::string hint = leibniz_hint({source, base.data()}); !hint.empty()) {
            return hint;
        }
    }
    if (const auto function = find_function(canonical_name(left.place.text))) {
        return function_hint(*function);
    }
    if (left.kind == Syntax::Kind::number) {
        // 1 000, 1.5e - 3 and 1 x 10^3 are each one number.
        const bool marks_exponent =
            right.text.find_first_of("eEdD") == 0 &&
            right.text.find_first_not_of("0123456789", 1) == std::string_view::npos;
        const bool exponent = marks_exponent && !next.take({"^", "*", "/"});
        const bool cross = right.text == "x10" || (right.text == "x" && next.take_digit());
        if (is_number || exponent || cross || right.text.starts_with('_')) {
            return "a number is written in one piece, as in 1500 or 1.5e-3, and a product with `*`";
        }
    }
    if (is_number) {
        return "a product is written with `*`, and a power with `^`";
    }
    if (right.text.empty() && left.kind == Syntax::Kind::postfix &&
        left.children.back().kind != Syntax::Kind::arguments) {
        return "a product is written with `*`, and only a name takes a point, as in u'(0)";
    }
    return product_hint(source, start, left.place.text, right.text.empty() ? "(...)" : right.text) +
           (left.kind == Syntax::Kind::name ? ", and f(x) for a function" : "");
}

/// For a symbol that the grammar has no use for at this place, or nothing.
inline std::string symbol_hint(const Place& place, bool in_parentheses) {
    const Surroundings here(*place.source, place.text.data());
    const auto is = [&](std::initializer_list<std::string_view> words) {
        return Surroundings(here).take(words);
    };
    const auto follows = [&](std::initializer_list<std::string_view> words) {
        return Surroundings(here).take_back(words);
    };
    if (is({".*", "./", ".^"})) {
        const std::string_view sign = here.after.substr(0, here.after.starts_with(".**") ? 3 : 2);
        return "write " + cite(sign.substr(1)) + " for " + cite(sign);
    }
    if (is({"!=", "~=", "≠"}) || (in_parentheses && is({"="}))) {
        return "the comparisons are <, <=, > and >=";
    }
    if (is({":="}) || (is({"="}) && follows({"="}))) {
        return is({":="}) ? "write `=` for `:=`" : "write `=` for `==`";
    }
    if (is({"∂", ".diff", "∇"}) || (is({"{"}) && follows({"u_"})) ||
        (is({"["}) && follows({"D"})) || (is({"²u", "²/dx"}) && follows({"d"})) ||
        (is({"$"}) && follows({"x"}))) {
        return primes_hint;
    }
    if (is({"."}) && follows({"np", "numpy", "math", "Math", "sp", "sympy"})) {
        return "functions and pi are written without a module's name";
    }
    if (is({"%", "!", "//"})) {
        return "there is no remainder, per cent or factorial; if this is a comment, start it with "
               "#";
    }
    if (is({"&", "||"}) || (in_parentheses && is({"<", ">", "≤", "≥"}))) {
        return "a comparison belongs in if(x < a, p, q), which takes one; put an `if` in p or q "
               "for a second";
    }
    std::string_view rest = here.after;
    const char32_t code = rest.empty() ? U' ' : take_utf8(rest);
    for (const auto& [symbols, hint] : {
             std::pair{U",",
                       "decimals take a point, thousands take no separator, and statements are "
                       "separated by `;`"},
             {U"[]{}", "only ( and ) group"},
             {U"<>≤≥", "a comparison belongs in if(x < a, p, q), and the conditions give the ends"},
             {U"⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "write a power as x^2"},
             {U"|", "write abs(x) for |x|"},
             {U"√", "write sqrt(x) for √x"},
             {U"∞", finite_hint},
             {U"\\", "names such as eps, pi and sin take no backslash, and a quotient is a/b"},
         }) {
        if (std::u32string_view(symbols).find(code) != std::u32string_view::npos) {
            return hint;
        }
    }
    return "";
}

}  // namespace layerbound::detail::text
