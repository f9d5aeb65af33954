// The tree that the grammar builds. It records what was typed and where, and gives it no meaning.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/text/syntax_error.hpp>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace layerbound::detail::text {

struct Syntax {
    // Sums and products are flat, so that the depth of a tree is its nesting and not its length.
    enum class Kind {
        number,
        name,
        prime,  // one, two or three marks in one character
        double_prime,
        triple_prime,
        group,       // (formula)
        arguments,   // (formula, ...)
        postfix,     // a number, name or group, then primes and arguments
        power,       // base, exponent
        negation,    // operand
        divisor,     // operand; only in a product
        product,     // factors
        sum,         // terms
        less,        // the right side of <
        at_most,     // of <=
        greater,     // of >
        at_least,    // of >=
        comparison,  // left side, one of the four above
        statement,   // the sides of =
        variable,    // a name
        interval,    // the two ends
        guess,       // the sides of =
    };

    Kind kind;
    Place place;
    std::vector<Syntax> children;
};

/// The name that a spelling stands for.
inline std::string canonical_name(std::string_view spelling) {
    if (spelling == "ε" || spelling == "ϵ" || spelling == "𝜀" || spelling == "𝜖") {
        return "eps";
    }
    if (spelling == "π" || spelling == "𝜋") {
        return "pi";
    }
    if (spelling == "𝑢" || spelling == "𝑥") {
        return spelling == "𝑢" ? "u" : "x";
    }
    return std::string(spelling == "ln" ? "log" : spelling);
}

inline bool is_name(const Syntax& syntax, std::string_view name) {
    return syntax.kind == Syntax::Kind::name && canonical_name(syntax.place.text) == name;
}

inline bool is_argument_list(const Syntax& syntax) {
    return syntax.kind == Syntax::Kind::arguments;
}

inline std::size_t count_primes(std::span<const Syntax> marks) {
    std::size_t count = 0;
    for (const Syntax& mark : marks) {
        count +=
            1 + static_cast<std::size_t>(mark.kind) - static_cast<std::size_t>(Syntax::Kind::prime);
    }
    return count;
}

/// Whether an argument list holds just this name.
inline bool is_of(const Syntax& syntax, std::string_view name) {
    return syntax.kind == Syntax::Kind::arguments && syntax.children.size() == 1 &&
           is_name(syntax.children[0], name);
}

template <class Visitor>
void for_each_node(const Syntax& syntax, const Visitor& visitor) {
    visitor(syntax);
    for (const Syntax& child : syntax.children) {
        for_each_node(child, visitor);
    }
}

}  // namespace layerbound::detail::text
