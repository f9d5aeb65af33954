// Finds the unknowns of a text in its author's own names, and tells definitions from equations and
// conditions. A name that is not taken for an unknown stays undefined, so a slip is an error.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/system/problem/limits.hpp>
#include <layerbound/text/budget.hpp>
#include <layerbound/text/keywords.hpp>
#include <layerbound/text/mentions.hpp>
#include <layerbound/text/name_hints.hpp>
#include <layerbound/text/roles.hpp>
#include <layerbound/text/syntax.hpp>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace layerbound::detail::text {

class RoleFinder {
public:
    Roles roles;

    RoleFinder(const std::vector<Syntax>& statements, const std::vector<Syntax>& settings,
               const Keywords& keywords, const Place& start)
        : roles{.variable = keywords.variable},
          keywords_(&keywords),
          budget_(start),
          mentions_(keywords.variable, budget_) {
        note_names(statements);
        note_names(settings);
        for (const Syntax& statement : statements) {
            budget_.work_on(statement.place);
            roles.of_statements.push_back(first_role(statement));
        }
        for (const Syntax& setting : settings) {
            if (const auto head = Head::of(setting); head && setting.kind != Syntax::Kind::guess) {
                mentions_.define(*head, setting.children[1]);
            }
        }
        for (std::size_t k = 0; k < statements.size(); ++k) {
            budget_.work_on(statements[k].place);
            relations_.push_back(roles.of_statements[k] == Role::condition
                                     ? mentions_.undefined_in(statements[k])
                                     : std::vector<Mention>());
        }
        find_functions();
        find_constants();
        for (std::size_t k = 0; k < statements.size(); ++k) {
            if (std::ranges::any_of(relations_[k], [&](const Mention& m) { return varies(m); })) {
                roles.of_statements[k] = Role::equation;
            }
        }
    }

    /// The undefined names of the equations and conditions.
    [[nodiscard]] const std::vector<std::vector<Mention>>& relations() const { return relations_; }

private:
    static bool is_differentiated(const Mention& m) { return m.is_under_prime && !m.is_at_point; }

    [[nodiscard]] bool is_function(const std::string& name) const {
        return std::ranges::count(roles.functions, name) > 0;
    }

    [[nodiscard]] bool varies(const Mention& m) const {
        return !m.is_at_point && is_function(m.name);
    }

    void note_names(const std::vector<Syntax>& statements) {
        for (const Syntax& statement : statements) {
            if (statement.kind != Syntax::Kind::statement) {
                continue;
            }
            const std::optional<Head> head = Head::of(statement);
            if (head && (head->parameter.empty() || head->parameter == roles.variable)) {
                declared_.insert(head->name);
            }
            for (const Mention& mention : mentions_.written_in(statement)) {
                if (is_differentiated(mention)) {
                    (mention.is_primed ? primed_ : under_prime_).insert(mention.name);
                }
            }
        }
    }

    /// Equations pass for conditions until the unknowns are known.
    Role first_role(const Syntax& statement) {
        if (statement.kind != Syntax::Kind::statement) {
            return Role::keyword;
        }
        const std::optional<Head> head = Head::of(statement);
        if (!head || is_value_at_end(*head, statement.children[1]) ||
            is_relation_for(*head, statement.children[1])) {
            return Role::condition;
        }
        mentions_.define(*head, statement.children[1]);
        return Role::definition;
    }

    /// y(L) = 0 looks like f(t) = t^2.
    [[nodiscard]] bool is_value_at_end(const Head& head, const Syntax& formula) const {
        const std::string& point = head.parameter;
        if (point.empty() || point == roles.variable) {
            return false;
        }
        if (declared_.contains(head.name) || keywords_->guesses.contains(head.name)) {
            return true;
        }
        const bool is_used = names_in(formula).contains(point);
        if (declared_.contains(point) || point == "pi" || point == "e") {
            return !is_used || primed_.contains(head.name) || under_prime_.contains(head.name);
        }
        return !is_used && primed_.contains(head.name);
    }

    /// y = eps*y'' is an equation, and a = u(0) is a condition if a has a guess.
    bool is_relation_for(const Head& head, const Syntax& formula) {
        const std::set<std::string> names = names_in(formula);
        mentioned_.insert(names.begin(), names.end());
        if (keywords_->guesses.contains(head.name)) {
            if (mentions_.undefined_in(formula).empty()) {
                head.word->place.reject(cite(head.name) + " has both a definition and a guess; " +
                                        "only an unknown has a guess");
            }
            return true;
        }
        return mentioned_.contains(head.name) && head.name != head.parameter &&
               std::ranges::any_of(mentions_.undefined_in(formula), [&](const Mention& m) {
                   return m.name == head.name && (m.is_under_prime || primed_.contains(m.name));
               });
    }

    /// In (k*y')' and (rho*v)' a name under the prime may be a coefficient that is not defined. So
    /// the names that look most like unknowns come first, and only while equations are left for
    /// them.
    void find_functions() {
        std::set<std::string> at_points;
        std::size_t equations = 0;
        for (const std::vector<Mention>& relation : relations_) {
            equations += std::ranges::any_of(relation, is_differentiated) ? 1U : 0U;
            for (const Mention& mention : relation) {
                if (mention.is_at_point) {
                    at_points.insert(mention.name);
                }
            }
        }
        const auto add_those = [&](const auto& is_chosen) {
            for (const std::vector<Mention>& relation : relations_) {
                for (const Mention& m : relation) {
                    if (is_differentiated(m) && is_chosen(m)) {
                        add(roles.functions, m);
                    }
                }
            }
        };
        const auto is_short = [&] { return roles.functions.size() < equations; };
        add_those([&](const Mention& m) { return at_points.contains(m.name) && m.is_primed; });
        add_those([&](const Mention& m) { return at_points.contains(m.name) && is_short(); });
        add_those([&](const Mention& m) {
            const bool is_slip = at_points.contains("u") && m.name != "u" && is_short() &&
                                 !joined_factors_hint(m.place, declared_).empty();
            return m.is_primed && !is_slip && (is_short() || keywords_->guesses.contains(m.name));
        });
        add_those(
            [&](const Mention& m) { return keywords_->guesses.contains(m.name) && is_short(); });
        // Such as v in the pair u' = v, (k*v)' = u with both conditions on u.
        add_those([&](const Mention& m) { return !m.is_primed && m.name != "e" && is_short(); });
        put_in_order();
    }

    void put_in_order() {
        const std::vector<std::string> found = std::exchange(roles.functions, {});
        for (const std::vector<Mention>& relation : relations_) {
            for (const Mention& m : relation) {
                if (is_differentiated(m) && std::ranges::count(found, m.name) > 0) {
                    add(roles.functions, m);
                }
            }
        }
    }

    void find_constants() {
        for (const std::vector<Mention>& relation : relations_) {
            for (const Mention& m : relation) {
                if (keywords_->guesses.contains(m.name)) {
                    add(roles.constants, m);
                }
            }
        }
    }

    void add(std::vector<std::string>& names, const Mention& mention) const {
        if (roles.is_unknown(mention.name)) {
            return;
        }
        names.push_back(mention.name);
        if (roles.functions.size() + roles.constants.size() > most_components) {
            mention.place.refuse("this unknown is past the limit of " +
                                 std::to_string(most_components) + " components");
        }
    }

    const Keywords* keywords_;
    Budget budget_;
    Mentions mentions_;
    std::vector<std::vector<Mention>> relations_;  // by statement
    std::set<std::string> declared_;               // as name = ... or name(x) = ...
    std::set<std::string> primed_;                 // as y', anywhere
    std::set<std::string> under_prime_;            // as (k*y)', anywhere
    std::set<std::string> mentioned_;              // by what may be a definition, so far
};

}  // namespace layerbound::detail::text
