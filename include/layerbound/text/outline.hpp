// Sorts a problem's statements into definitions, the equation and the conditions, and puts the
// settings in their places.
#pragma once

#include <algorithm>
#include <layerbound/text/names.hpp>
#include <layerbound/text/syntax.hpp>
#include <optional>
#include <set>
#include <string>
#include <utility>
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

struct Definition {
    std::string name;
    bool takes_x;
    const Syntax* formula;
    Place place;
    std::set<std::string> uses;

    /// Empty if the statement is not `name = formula` or `name(x) = formula`.
    static std::optional<Definition> from(const Syntax& statement) {
        const Syntax& left = statement.children[0];
        const bool takes_x = left.kind == Syntax::Kind::postfix && left.children.size() == 2 &&
                             is_of_x(left.children[1]);
        const Syntax& head = takes_x ? left.children[0] : left;
        if (head.kind != Syntax::Kind::name || statement.children.size() != 2) {
            return std::nullopt;
        }
        const std::string name = canonical_name(head.place.text);
        if (is_reserved(name)) {
            head.place.reject(cite(head.place.text) + " is built in, and cannot be defined");
        }
        const Syntax& formula = statement.children[1];
        return Definition{name, takes_x, &formula, statement.place, names_in(formula)};
    }
};

struct Relation {
    const Syntax* left;
    const Syntax* right;
    Place place;
};

/// It points into the syntax trees, which must outlive it.
class Outline {
public:
    std::vector<Definition> definitions;  // each may use those before it
    std::vector<Relation> equations;
    std::vector<Relation> conditions;

    Outline(const std::vector<Syntax>& statements, const std::vector<Syntax>& settings) {
        std::set<std::string> defined;
        for (const Syntax& statement : statements) {
            if (const std::set<std::string> names = names_in(statement); names.contains("u")) {
                used_.insert(names.begin(), names.end());
                add_relations(statement);
            } else if (std::optional<Definition> definition = Definition::from(statement)) {
                if (!defined.insert(definition->name).second) {
                    statement.place.reject(cite(definition->name) + " is defined twice");
                }
                definitions.push_back(std::move(*definition));
            } else {
                reject_stray(statement, names);
            }
        }
        apply(settings);
    }

private:
    [[noreturn]] static void reject_stray(const Syntax& statement,
                                          const std::set<std::string>& names) {
        std::string fix = "the unknown must be called u, and the variable x";
        for (const std::string& name : names) {
            if (name.ends_with('u')) {
                fix = "did you mean " + cite(name.substr(0, name.size() - 1) + "*u") + '?';
            }
        }
        statement.place.reject(cite(statement.place.text) +
                               " is not a definition `name = formula`, and has no u; " + fix);
    }

    static bool has_bare_u(const Syntax& syntax) {
        const std::vector<Syntax>& parts = syntax.children;
        if (syntax.kind == Syntax::Kind::postfix && is_name(parts[0], "u")) {
            return std::none_of(parts.begin(), parts.end(), [](const Syntax& part) {
                return part.kind == Syntax::Kind::arguments && !is_of_x(part);
            });
        }
        return is_name(syntax, "u") || std::any_of(parts.begin(), parts.end(), has_bare_u);
    }

    /// In u(0) = u(1) = 0, each side equals the last.
    void add_relations(const Syntax& statement) {
        const std::vector<Syntax>& sides = statement.children;
        std::vector<Relation>& kind = has_bare_u(statement) ? equations : conditions;
        for (std::size_t k = 0; k + 1 < sides.size(); ++k) {
            kind.push_back({&sides[k], &sides.back(), k == 0 ? statement.place : sides[k].place});
        }
    }

    void apply(const std::vector<Syntax>& settings) {
        std::vector<Definition> given;
        // Last to first, so that a setting lands before the later ones that use it.
        for (std::size_t k = settings.size(); k-- > 0;) {
            const std::optional<Definition> setting = Definition::from(settings[k]);
            if (!setting) {
                settings[k].place.reject("a setting is NAME=FORMULA");
            }
            const auto same = [&](const Definition& other) { return other.name == setting->name; };
            const auto needs = [&](const Definition& other) {
                return other.uses.contains(setting->name);
            };
            if (std::any_of(given.begin(), given.end(), same)) {
                setting->place.reject(cite(setting->name) + " is set twice");
            }
            given.push_back(*setting);
            const auto old = std::find_if(definitions.begin(), definitions.end(), same);
            if (old == definitions.end()) {
                definitions.insert(std::find_if(definitions.begin(), old, needs), *setting);
            } else {
                given.back().takes_x = old->takes_x || setting->takes_x;
                *old = given.back();
            }
        }
        for (std::size_t k = definitions.size(); k-- > 0;) {
            if (used_.contains(definitions[k].name)) {
                used_.insert(definitions[k].uses.begin(), definitions[k].uses.end());
            }
        }
        for (const Definition& setting : given) {
            if (!used_.contains(setting.name)) {
                reject_unused(setting);
            }
        }
    }

    [[noreturn]] void reject_unused(const Definition& setting) const {
        std::vector<std::string> settable;
        std::string list;
        for (const std::string& name : used_) {
            if (!is_reserved(name)) {
                settable.push_back(name);
                list += (list.empty() ? "" : ", ") + name;
            }
        }
        const std::string near = suggestion(setting.name, settable);
        const std::string others = list.empty() ? "; write the name into the problem"
                                                : "; it uses " + printable(list, 200);
        setting.place.reject("the problem never uses " + cite(setting.name) +
                             (near.empty() ? others : near));
    }

    std::set<std::string> used_;  // by the equation and the conditions, directly or not
};

}  // namespace layerbound::detail::text
