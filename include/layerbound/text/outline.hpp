// Sorts a problem's statements into definitions, equations and the conditions, and puts the
// settings in their places.
#pragma once

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <layerbound/text/name_hints.hpp>
#include <layerbound/text/names.hpp>
#include <layerbound/text/roles.hpp>
#include <layerbound/text/syntax.hpp>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail::text {

struct Definition {
    std::string name;
    std::string parameter;  // empty unless it is a function
    const Syntax* formula;
    Place place;
    std::set<std::string> uses;

    /// Empty if the statement is not `name = formula` or `name(parameter) = formula`.
    static std::optional<Definition> from(const Syntax& statement, const Roles& roles) {
        const std::optional<Head> head = Head::of(statement);
        if (!head) {
            return std::nullopt;
        }
        const auto& [word, name, parameter] = *head;
        if (is_always_reserved(name)) {
            word->place.reject(cite(word->place.text) + " is built in, and cannot be defined");
        }
        if (name == roles.variable || roles.is_unknown(name)) {
            word->place.reject(cite(word->place.text) + " is " +
                               (name == roles.variable ? "the variable" : "an unknown") +
                               ", and cannot be defined");
        }
        if (is_always_reserved(parameter)) {
            statement.children[0].children[1].place.reject(
                cite(parameter) + " is built in, and cannot be a parameter");
        }
        const Syntax& formula = statement.children[1];
        std::set<std::string> uses = names_in(formula);
        uses.erase(parameter);
        return Definition{name, parameter, &formula, statement.place, std::move(uses)};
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
    std::set<std::string> unused;  // defined, and mentioned nowhere else

    Outline(const std::vector<Syntax>& statements, const std::vector<Syntax>& settings,
            const Roles& roles) {
        for (std::size_t k = 0; k < statements.size(); ++k) {
            const Syntax& statement = statements[k];
            if (const Role role = roles.of_statements[k]; role != Role::definition) {
                used_.merge(names_in(statement));
                if (role != Role::keyword) {
                    add_relations(statement, role == Role::equation ? equations : conditions);
                }
            } else if (std::optional<Definition> definition = Definition::from(statement, roles)) {
                if (!defined_.insert(definition->name).second) {
                    statement.place.reject(cite(definition->name) + " is defined twice");
                }
                definitions.push_back(std::move(*definition));
            } else {
                reject_stray(statement, statements);
            }
        }
        apply(settings, roles);
        std::ranges::set_difference(defined_, used_, std::inserter(unused, unused.end()));
        for (const Definition& definition : definitions) {
            for (const std::string& name : definition.uses) {
                unused.erase(name);
            }
        }
    }

    /// For a missing equation or condition: `u_xx = 1` and `u_x(L) = 0` are definitions.
    void reject_defined_derivative() const {
        for (const Definition& definition : definitions) {
            const Place name{definition.place.source,
                             definition.place.text.substr(0, definition.name.size())};
            if (const std::string hint = derivative_hint(name);
                !hint.empty() && unused.contains(definition.name)) {
                name.reject("this only defines the name " + cite(definition.name) + "; " + hint);
            }
        }
    }

private:
    [[noreturn]] static void reject_stray(const Syntax& statement, const std::vector<Syntax>& all) {
        std::set<std::string> defined;
        for (const Syntax& other : all) {
            if (other.children[0].kind == Syntax::Kind::name) {
                defined.insert(canonical_name(other.children[0].place.text));
            }
        }
        std::string fix;
        std::size_t names = 0;
        for_each_node(statement, [&](const Syntax& node) {
            // A hint scans the line, so a very long one is not searched to its end.
            constexpr std::size_t most_names = 100;
            if (node.kind == Syntax::Kind::name && fix.empty() && ++names <= most_names &&
                !defined.contains(canonical_name(node.place.text))) {
                fix = derivative_hint(node.place);
                fix = fix.empty() ? joined_factors_hint(node.place, defined) : fix;
            }
        });
        const Syntax& left = statement.children[0];
        if (fix.empty() && left.kind == Syntax::Kind::postfix &&
            left.children[1].children.size() > 1) {
            fix = "a function has one parameter";
        }
        statement.place.reject(
            cite(statement.place.text) + " is not a definition `name = formula`, and has no u; " +
            (fix.empty() ? "the unknown must be called u, and the variable x" : fix));
    }

    /// In u(0) = u(1) = 0, each side equals the last.
    static void add_relations(const Syntax& statement, std::vector<Relation>& kind) {
        const std::vector<Syntax>& sides = statement.children;
        for (std::size_t k = 0; k + 1 < sides.size(); ++k) {
            kind.push_back({&sides[k], &sides.back(), k == 0 ? statement.place : sides[k].place});
        }
    }

    void apply(const std::vector<Syntax>& settings, const Roles& roles) {
        std::vector<Definition> given;
        // Last to first, so that a setting lands before the later ones that use it.
        for (std::size_t k = settings.size(); k-- > 0;) {
            if (settings[k].kind == Syntax::Kind::guess) {
                used_.merge(names_in(settings[k]));
                continue;
            }
            const std::optional<Definition> setting = Definition::from(settings[k], roles);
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
                if (setting->parameter.empty() && !old->parameter.empty()) {
                    given.back().parameter = roles.variable;
                }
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
                reject_unused(setting, roles);
            }
        }
    }

    [[noreturn]] void reject_unused(const Definition& setting, const Roles& roles) const {
        std::set<std::string> settable;
        for (const std::string& name : used_) {
            if (!is_always_reserved(name) && name != roles.variable && !roles.is_unknown(name) &&
                (defined_.contains(name) || !find_function(name))) {
                settable.insert(name);
            }
        }
        const std::string near = misspelling_hint(setting.name, settable);
        const std::string others =
            settable.empty() ? "write the name into the problem" : "it uses " + listed(settable);
        setting.place.reject("the problem never uses " + cite(setting.name) + "; " +
                             (near.empty() ? others : near));
    }

    std::set<std::string> defined_;  // by the text
    std::set<std::string> used_;     // by the equation and the conditions, directly or not
};

}  // namespace layerbound::detail::text
