// Any equations as the user states them, at run time and with no scalar type. In its formulas
// variable 0 is x, and variable 1 + k stands for term k: an unknown, the derivative of a formula,
// or a formula's value at a point. A prime is kept where it was written, since (k*u')' and k*u'' +
// k'*u' differ where k jumps.
#pragma once

#include <cstddef>
#include <layerbound/errors.hpp>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/print.hpp>
#include <layerbound/expression/rebuild.hpp>
#include <layerbound/expression/tape.hpp>
#include <layerbound/system/problem/first_order.hpp>
#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

namespace layerbound::detail {

class EquationSet {
public:
    struct Term {
        enum class Kind { function, constant, prime, value };

        Kind kind;
        std::string name;                // as it prints: u, (k*u')' or u'(0)
        Formula operand{};               // of a prime or a value, in earlier terms
        Formula point{};                 // of a value
        std::optional<Formula> guess{};  // of an unknown

        [[nodiscard]] bool is_unknown() const {
            return kind == Kind::function || kind == Kind::constant;
        }
    };

    /// Those that are among the quantities without being asked for.
    enum class Derivatives { none, below_order, up_to_order };

    struct Equality {
        Formula left;
        Formula right;
    };

    EquationSet() = default;
    explicit EquationSet(std::string name) : variable(std::move(name)) {}

    std::string variable = "x";
    Formula left = 0;
    Formula right = 1;
    std::vector<Equality> equations;
    std::vector<Equality> conditions;  // in values at the ends, and unknown constants
    std::vector<Quantity> extras;      // asked for beside the unknowns and their derivatives
    Derivatives derivatives = Derivatives::up_to_order;
    std::optional<Formula> parameter;  // a named number in the formulas, which is to stay free

    [[nodiscard]] const std::vector<Term>& terms() const { return terms_; }

    /// The unknown of this name, which is added if it is new.
    Formula function(const std::string& name) { return unknown(Term::Kind::function, name); }
    Formula constant(const std::string& name) { return unknown(Term::Kind::constant, name); }

    void guess(const Formula& unknown, const Formula& value) {
        terms_.at(unknown.node().index - 1).guess = value;
    }

    Formula prime(const Formula& operand) {
        if (operand.node().is_constant()) {
            return {};
        }
        return derived({Term::Kind::prime, "", operand});
    }

    /// The limit from inside the interval, at a point that must be one of its ends.
    Formula value(const Formula& operand, const Formula& point) {
        return operand.node().is_constant() ? operand
                                            : derived({Term::Kind::value, "", operand, point});
    }

    /// With the variable under the user's name, and cut to the length that suits a message.
    [[nodiscard]] std::string show(const Formula& formula) const { return excerpt(named(formula)); }

    [[nodiscard]] std::string show(const Equality& equality) const {
        return show(equality.left) + " = " + show(equality.right);
    }

    /// How a prime or a value is written.
    static std::string spelling(Term::Kind kind, const Formula& operand, const Formula& point) {
        const std::string text = excerpt(operand);
        const std::string head = operand.node().children.empty() ? text : '(' + text + ')';
        return kind == Term::Kind::prime ? head + '\'' : head + '(' + excerpt(point) + ')';
    }

private:
    [[nodiscard]] Formula named(const Formula& formula) const {
        return formula.node().mentions_x ? substituted(formula, {detail::variable(0, variable)})
                                         : formula;
    }

    [[nodiscard]] Formula symbol(std::size_t term) const {
        return detail::variable(1 + term, terms_[term].name);
    }

    Formula unknown(Term::Kind kind, const std::string& name) {
        const auto [entry, is_new] = unknowns_.try_emplace(name, terms_.size());
        if (is_new) {
            terms_.push_back({kind, name});
        }
        if (terms_[entry->second].kind != kind || name == variable) {
            throw InvalidInput("the name " + name + " is given to two different things");
        }
        return symbol(entry->second);
    }

    Formula derived(Term term) {
        const auto [entry, is_new] = derived_.try_emplace(
            {term.kind, shapes_.add(term.operand), shapes_.add(term.point)}, terms_.size());
        if (is_new) {
            term.name = spelling(term.kind, named(term.operand), term.point);
            terms_.push_back(std::move(term));
        }
        return symbol(entry->second);
    }

    std::vector<Term> terms_;
    std::map<std::string, std::size_t> unknowns_;
    Tape shapes_;  // so that a term that is written twice is one term
    std::map<std::tuple<Term::Kind, std::size_t, std::size_t>, std::size_t> derived_;
};

}  // namespace layerbound::detail

namespace layerbound {

/// The one type that holds any equations with their conditions.
using FormulaEquations = detail::EquationSet;

}  // namespace layerbound
