// The statements that start with a word: variable, interval and guess.
#pragma once

#include <layerbound/text/roles.hpp>
#include <layerbound/text/syntax.hpp>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace layerbound::detail::text {

/// It points into the syntax trees, which must outlive it.
struct Keywords {
    std::string variable = "x";
    const Syntax* interval = nullptr;
    std::map<std::string, const Syntax*> guesses;  // by unknown

    /// A guess among the settings replaces that of the text.
    Keywords(const std::vector<Syntax>& statements, const std::vector<Syntax>& settings) {
        bool has_variable = false;
        for (const Syntax& statement : statements) {
            if (statement.kind == Syntax::Kind::variable) {
                require_first(has_variable, statement, "the variable");
                has_variable = true;
                variable = free_name(statement.children[0], "the variable");
            } else if (statement.kind == Syntax::Kind::interval) {
                require_first(interval != nullptr, statement, "the interval");
                interval = &statement;
            }
        }
        guesses = guesses_in(settings);
        guesses.merge(guesses_in(statements));
    }

private:
    static void require_first(bool is_given, const Syntax& statement, const std::string& what) {
        if (is_given) {
            statement.place.reject(what + " is given twice");
        }
    }

    static std::string free_name(const Syntax& word, const std::string& role) {
        std::string name = canonical_name(word.place.text);
        if (is_always_reserved(name)) {
            word.place.reject(cite(word.place.text) + " is built in, and cannot be " + role);
        }
        return name;
    }

    [[nodiscard]] std::map<std::string, const Syntax*> guesses_in(
        const std::vector<Syntax>& statements) const {
        std::map<std::string, const Syntax*> found;
        for (const Syntax& statement : statements) {
            if (statement.kind != Syntax::Kind::guess) {
                continue;
            }
            const std::optional<Head> head = Head::of(statement);
            if (!head || head->name == variable ||
                !(head->parameter.empty() || head->parameter == variable)) {
                statement.place.reject("a guess is for an unknown itself, as in `guess u = 1 + " +
                                       variable + "`; its derivatives follow from that");
            }
            const bool is_new =
                found.emplace(free_name(*head->word, "an unknown"), &statement).second;
            require_first(!is_new, statement, "the guess for " + cite(head->name));
        }
        return found;
    }
};

}  // namespace layerbound::detail::text
