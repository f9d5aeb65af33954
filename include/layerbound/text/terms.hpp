// Makes the primes and the point values of formulas that hold unknowns, as terms of a statement,
// and remembers where each was typed.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/regroup.hpp>
#include <layerbound/system/problem/statement.hpp>
#include <layerbound/text/budget.hpp>
#include <layerbound/text/limits.hpp>
#include <layerbound/text/syntax_error.hpp>
#include <map>
#include <set>
#include <string>
#include <vector>

namespace layerbound::detail::text {

class Terms {
public:
    using Kind = EquationSet::Term::Kind;

    struct Value {
        Formula point;
        Place place;
    };

    /// Where a function of unknown constants was called. They are no values of an unknown function,
    /// but may be all that names an end.
    std::vector<Value> calls;

    Terms(EquationSet& set, Budget& budget) : set_(&set), budget_(&budget) {}

    Formula prime(const Formula& operand, const Place& place) {
        if (!values_in(operand).empty()) {
            place.reject("a value at a point has no derivative; write u'(a) for the slope at a");
        }
        return noted(set_->prime(operand), operand, place);
    }

    Formula value(const Formula& operand, const Formula& point, const Place& place) {
        if (point.node().mentions_x) {
            place.refuse(cite(place.text) +
                         " is not supported: a parenthesis after an unknown holds its point, "
                         "which is " +
                         set_->variable + " or an end. A product is written with `*`");
        }
        if (has_unknowns(point)) {
            place.refuse(cite(place.text) +
                         " is not supported: the ends are fixed. For an unknown length L, state "
                         "the problem on [0, 1] with each derivative divided by L");
        }
        return noted(set_->value(operand, point), operand, place);
    }

    /// Whether all that is unknown in a formula is constant, so that it is a function of x.
    bool holds_only_constants(const Formula& formula) {
        return std::ranges::all_of(indices_in(formula), [this](std::size_t index) {
            const Kind kind = set_->terms()[index - 1].kind;
            return kind == Kind::constant || kind == Kind::value;
        });
    }

    /// The values at points in a formula, also those within each other.
    std::vector<Value> values_in(const Formula& formula) {
        std::vector<Value> found;
        std::set<std::size_t> seen;
        for (std::vector<Formula> waiting{formula}; !waiting.empty();) {
            const std::vector<std::size_t> indices = indices_in(waiting.back());
            waiting.pop_back();
            for (const std::size_t index : indices) {
                const EquationSet::Term& term = set_->terms()[index - 1];
                if (term.kind == Kind::value && seen.insert(index).second) {
                    found.push_back({term.point, notes_.at(index).place});
                    waiting.push_back(term.operand);
                }
            }
        }
        return found;
    }

private:
    struct Note {
        Place place;
        std::size_t depth;  // of terms within terms
    };

    std::vector<std::size_t> indices_in(const Formula& formula) {
        std::vector<std::size_t> indices;
        for (const Tape::Step& step : budget_->steps_of(formula)) {
            if (step.formula.node().index > 0) {
                indices.push_back(step.formula.node().index);
            }
        }
        return indices;
    }

    Formula noted(const Formula& term, const Formula& operand, const Place& place) {
        std::size_t depth = 1;
        for (const std::size_t index : indices_in(operand)) {
            const auto note = notes_.find(index);
            depth = std::max(depth, note == notes_.end() ? 0 : note->second.depth + 1);
        }
        if (depth > limits::primes) {
            place.reject("this is past the limit of " + std::to_string(limits::primes) +
                         " primes on an unknown");
        }
        notes_.try_emplace(term.node().index, Note{place, depth});
        return term;
    }

    EquationSet* set_;
    Budget* budget_;
    std::map<std::size_t, Note> notes_;  // by variable
};

}  // namespace layerbound::detail::text
