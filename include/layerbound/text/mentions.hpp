// The undefined names that a statement holds, through its definitions, and how each is written.
#pragma once

#include <algorithm>
#include <layerbound/text/budget.hpp>
#include <layerbound/text/names.hpp>
#include <layerbound/text/roles.hpp>
#include <layerbound/text/syntax.hpp>
#include <map>
#include <set>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

namespace layerbound::detail::text {

struct Mention {
    std::string name;
    Place place;
    bool is_primed = false;       // y'
    bool is_under_prime = false;  // y' or (k*y)'
    bool is_at_point = false;     // y(0), or called in any other way but y(x)
};

class Mentions {
public:
    Mentions(std::string variable, Budget& budget)
        : variable_(std::move(variable)), budget_(&budget) {}

    /// Every name that is written in it.
    [[nodiscard]] std::vector<Mention> written_in(const Syntax& syntax) const {
        std::vector<Mention> found;
        collect(syntax, false, found);
        return found;
    }

    /// It replaces an earlier definition of the name.
    void define(const Head& head, const Syntax& formula) {
        Body body{written_in(formula), !head.parameter.empty() && head.parameter != variable_};
        std::erase_if(body.mentions, [&](const Mention& m) { return m.name == head.parameter; });
        bodies_.insert_or_assign(head.name, std::move(body));
    }

    [[nodiscard]] bool is_defined(const std::string& name) const { return bodies_.contains(name); }

    /// In the order of the text, with each definition opened where it is first used.
    std::vector<Mention> undefined_in(const Syntax& syntax) {
        std::vector<Mention> found;
        std::set<std::tuple<std::string, bool, bool>> opened;
        std::vector<Mention> waiting = written_in(syntax);
        std::reverse(waiting.begin(), waiting.end());
        while (!waiting.empty()) {
            const Mention outer = std::move(waiting.back());
            waiting.pop_back();
            const auto entry = bodies_.find(outer.name);
            if (entry == bodies_.end()) {
                found.push_back(outer);
            } else if (opened.emplace(outer.name, outer.is_under_prime, outer.is_at_point).second) {
                const Body& body = entry->second;
                budget_->spend(body.mentions.size());
                for (auto next = body.mentions.rbegin(); next != body.mentions.rend(); ++next) {
                    Mention& inner = waiting.emplace_back(*next);
                    inner.is_under_prime |= outer.is_under_prime;
                    inner.is_at_point |= outer.is_at_point && !body.takes_any_argument;
                }
            }
        }
        std::erase_if(found, [&](const Mention& m) { return is_built_in(m); });
        return found;
    }

private:
    struct Body {
        std::vector<Mention> mentions;
        bool takes_any_argument;  // so that a call is no value at a point
    };

    [[nodiscard]] bool is_built_in(const Mention& mention) const {
        return mention.name == variable_ || mention.name == "pi" || find_function(mention.name);
    }

    void collect(const Syntax& syntax, bool is_under_prime, std::vector<Mention>& found) const {
        const std::vector<Syntax>& parts = syntax.children;
        if (syntax.kind == Syntax::Kind::name) {
            found.push_back(
                {canonical_name(syntax.place.text), syntax.place, false, is_under_prime});
        } else if (syntax.kind != Syntax::Kind::postfix) {
            for (const Syntax& part : parts) {
                collect(part, is_under_prime, found);
            }
        } else {
            const auto list = std::ranges::find_if(parts, is_argument_list);
            const bool has_list = list != parts.end();
            const bool has_primes = parts.size() > (has_list ? 2 : 1);
            collect(parts[0], is_under_prime || has_primes, found);
            if (parts[0].kind == Syntax::Kind::name) {
                found.back().is_primed = has_primes;
                found.back().is_at_point = has_list && !is_of(*list, variable_);
            }
            if (has_list) {
                collect(*list, is_under_prime || list + 1 != parts.end(), found);
            }
        }
    }

    std::string variable_;
    Budget* budget_;
    std::map<std::string, Body> bodies_;
};

}  // namespace layerbound::detail::text
