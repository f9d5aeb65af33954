// What each statement of a text is, and what its variable and unknowns are called. Each engine's
// reader decides this in its own way; all that follows is shared.
#pragma once

#include <algorithm>
#include <layerbound/text/names.hpp>
#include <layerbound/text/syntax.hpp>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace layerbound::detail::text {

inline std::set<std::string> names_in(const Syntax& syntax) {
    std::set<std::string> names;
    for_each_node(syntax, [&](const Syntax& node) {
        if (node.kind == Syntax::Kind::name) {
            names.insert(canonical_name(node.place.text));
        }
    });
    return names;
}

/// `name` or `name(parameter)`, as on the left of a definition.
struct Head {
    const Syntax* word;
    std::string name;
    std::string parameter;  // empty unless it is a function

    static std::optional<Head> of(const Syntax& statement) {
        const Syntax& left = statement.children[0];
        const bool is_function = left.kind == Syntax::Kind::postfix && left.children.size() == 2 &&
                                 is_argument_list(left.children[1]) &&
                                 left.children[1].children.size() == 1 &&
                                 left.children[1].children[0].kind == Syntax::Kind::name;
        const Syntax* word = is_function ? left.children.data() : &left;
        if (word->kind != Syntax::Kind::name || statement.children.size() != 2) {
            return std::nullopt;
        }
        return Head{word, canonical_name(word->place.text),
                    is_function ? canonical_name(left.children[1].children[0].place.text) : ""};
    }
};

enum class Role { definition, equation, condition, keyword };

struct Roles {
    std::string variable = "x";
    std::vector<std::string> functions{};  // unknown, in the order of the text
    std::vector<std::string> constants{};  // unknown
    std::vector<Role> of_statements{};

    [[nodiscard]] bool is_unknown(const std::string& name) const {
        return std::ranges::count(functions, name) + std::ranges::count(constants, name) > 0;
    }
};

/// Reserved whatever the variable and the unknowns are called.
inline bool is_always_reserved(const std::string& name) {
    return name != "x" && name != "u" && is_reserved(name);
}

inline bool has_bare_u(const Syntax& syntax) {
    const std::vector<Syntax>& parts = syntax.children;
    if (syntax.kind == Syntax::Kind::postfix && is_name(parts[0], "u")) {
        return std::none_of(parts.begin(), parts.end(), [](const Syntax& part) {
            return is_argument_list(part) && !is_of(part, "x");
        });
    }
    return is_name(syntax, "u") || std::any_of(parts.begin(), parts.end(), has_bare_u);
}

/// With the paper's names, a statement that holds u is no definition.
inline Roles roles_by_u(const std::vector<Syntax>& statements,
                        const std::vector<Syntax>& settings) {
    for (const std::vector<Syntax>* all : {&statements, &settings}) {
        for (const Syntax& statement : *all) {
            if (statement.kind != Syntax::Kind::statement) {
                statement.place.reject(cite(statement.place.text) +
                                       " is for general equations, which parse_equations reads");
            }
        }
    }
    Roles roles{.functions = {"u"}};
    for (const Syntax& statement : statements) {
        const Role relation = has_bare_u(statement) ? Role::equation : Role::condition;
        roles.of_statements.push_back(names_in(statement).contains("u") ? relation
                                                                        : Role::definition);
    }
    return roles;
}

}  // namespace layerbound::detail::text
