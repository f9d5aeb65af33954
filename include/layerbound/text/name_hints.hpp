// What to say about a name that is not defined. A name that is merely near another is often one
// that the user forgot to define: eps is not exp, and k2 is not k1. The other name would give a
// valid problem and a wrong answer, so only another spelling of the same thing is offered.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/system/problem/words.hpp>
#include <layerbound/text/names.hpp>
#include <layerbound/text/notation_hints.hpp>
#include <layerbound/text/scope.hpp>
#include <layerbound/text/syntax.hpp>
#include <layerbound/text/syntax_error.hpp>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <utility>

namespace layerbound::detail::text {

inline std::string lower_case(std::string_view word) {
    std::string lower(word);
    for (char& c : lower) {
        c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    }
    return lower;
}

/// Whether two names differ as a slip would make them, and not as two quantities do. Those differ
/// in a letter (Pe, Re), an index (k1, k2; k_ab, k_ba) or the case of their only letter (d, D).
inline bool is_misspelling(std::string_view typed, std::string_view name) {
    constexpr std::size_t shortest_word = 3;  // in which two letters may be swapped
    constexpr std::size_t long_word = 5;      // which may lose a letter
    std::string a = lower_case(typed);
    std::string b = lower_case(name);
    if (a.size() > b.size()) {
        std::swap(a, b);
    }
    if (a == b) {
        return a.size() > 1;
    }
    if ((a + b).find_first_not_of("abcdefghijklmnopqrstuvwxyz") != std::string::npos) {
        return false;
    }
    const auto same =
        static_cast<std::size_t>(std::mismatch(a.begin(), a.end(), b.begin()).first - a.begin());
    if (same == a.size()) {
        return a == "eps" && b == "epsilon";
    }
    if (a.size() == b.size()) {
        std::swap(a[same], a[std::min(same + 1, a.size() - 1)]);
        return a.size() >= shortest_word && a == b;
    }
    return b.size() >= long_word && same > 0 && a == b.erase(same, 1);
}

/// "did you mean ...?" if the name is a slip for just one of the others, or nothing.
inline std::string misspelling_hint(std::string_view typed, const std::set<std::string>& names) {
    const auto is_meant = [&](const std::string& name) { return is_misspelling(typed, name); };
    if (std::count_if(names.begin(), names.end(), is_meant) != 1) {
        return "";
    }
    return "did you mean " + cite(*std::find_if(names.begin(), names.end(), is_meant)) + '?';
}

/// For a call of a built-in function under the name that it has in another language.
inline std::string synonym_hint(std::string_view typed, const Scope& scope) {
    static const std::map<std::string, std::string> synonyms{
        {"arcsin", "asin"},  {"arccos", "acos"},   {"arctan", "atan"},  {"arcsinh", "asinh"},
        {"arsinh", "asinh"}, {"arccosh", "acosh"}, {"arcosh", "acosh"}, {"arctanh", "atanh"},
        {"artanh", "atanh"}, {"sgn", "sign"},      {"signum", "sign"},  {"fabs", "abs"},
        {"fmin", "min"},     {"fmax", "max"},      {"power", "pow"},    {"ln", "log"},
        {"ifelse", "if"},    {"where", "if"},      {"iif", "if"}};
    const std::string lower = lower_case(typed);
    if (lower == "log" || lower == "lg") {
        return "the natural logarithm is `log`, and that to base ten is `log10`";
    }
    const auto synonym = synonyms.find(lower);
    const std::string name = synonym == synonyms.end() ? lower : synonym->second;
    return scope.function(name) ? "did you mean " + cite(name) + '?' : "";
}

/// For εu, epsu and pix. One Latin letter before u is left alone, since mu and nu are names.
inline std::string joined_factors_hint(const Place& name, const std::set<std::string>& declared) {
    const std::string_view word = name.text;
    const std::string_view head = word.substr(0, word.size() - 1);
    const std::string factor = canonical_name(head);
    const bool is_product = word.ends_with('u') ? head.size() > 1 && declared.contains(factor)
                                                : word.ends_with('x') && factor == "pi";
    if (!is_product) {
        return "";
    }
    const std::string hint =
        product_hint(*name.source, word.data(), head, word.substr(head.size()));
    const std::string product = cite(std::string(head) + '*' + word.back());
    return hint.find(product) == std::string::npos ? hint : "did you mean " + product + '?';
}

inline std::string listed(const std::set<std::string>& names) {
    return printable(joined(names, ", "), 200);
}

inline std::string unknown_name_hint(const Place& place, const Scope& scope) {
    const std::string name = canonical_name(place.text);
    const std::string lower = lower_case(name);
    const bool is_called =
        Surroundings(*place.source, place.text.data() + place.text.size()).take({"("});
    if (lower == "inf" || lower == "infinity" || lower == "infty" || lower == "oo") {
        return finite_hint;
    }
    if (lower == "pi") {
        return "did you mean `pi`?";
    }
    // A definition that is in use elsewhere is no evidence of a slip here.
    for (const std::string& hint :
         {derivative_hint(place), is_called ? synonym_hint(name, scope) : std::string(),
          misspelling_hint(name, scope.unused), misspelling_hint(name, scope.unknowns),
          joined_factors_hint(place, scope.declared)}) {
        if (!hint.empty()) {
            return hint;
        }
    }
    const std::string definition = is_called
                                       ? cite(name + '(' + scope.variable_name() + ") = ...") +
                                             " if it is a function, but a product needs `*`"
                                       : cite(name + " = ...");
    std::string hint =
        "define it as " + definition +
        (scope.declared.empty() ? "" : " (the problem defines " + listed(scope.declared) + ')');
    if (scope.unknowns.empty()) {
        return hint;
    }
    if (is_called ||
        Surroundings(*place.source, place.text.data() + place.text.size()).take({"'", "′"})) {
        return hint + ". The unknowns are " + listed(scope.unknowns) +
               "; each needs an equation with its derivative";
    }
    return hint + ", or write " + cite("variable " + name) + " if it is the variable, or " +
           cite("guess " + name + " = ...") + " if it is an unknown constant";
}

}  // namespace layerbound::detail::text
