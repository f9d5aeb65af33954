// A problem that was stated in C++, written out exactly in the problem language.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/convection/problem/problem.hpp>
#include <layerbound/enclose/convert.hpp>
#include <layerbound/expression/print.hpp>
#include <layerbound/expression/symbolic/rewrite.hpp>
#include <layerbound/expression/tape.hpp>
#include <layerbound/saved/numbers.hpp>
#include <layerbound/system/problem/statement.hpp>
#include <layerbound/text/limits.hpp>
#include <map>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail::saved {

/// digits 10^exponent, as a sum if the language allows no number of that length.
inline Formula decimal_sum(const std::string& digits, long exponent) {
    Formula sum;
    for (std::size_t k = 0; k < digits.size(); k += text::limits::digits) {
        std::string part = digits.substr(k, text::limits::digits);
        const long first = exponent + static_cast<long>(digits.size() - k) - 1;
        if (first >= 0 && exponent == 0 && part == digits) {
            return symbolic::symbol(digits);
        }
        part.insert(1, part.size() > 1 ? "." : "");
        sum = sum + symbolic::symbol(first == 0 ? part : part + 'e' + std::to_string(first));
    }
    return sum;
}

/// A binary fraction is a decimal one: m 2^-n = m 5^n 10^-n. As a quotient it could overflow.
inline Formula as_decimal(const Dyadic& exact) {
    constexpr long most_places = 4 * static_cast<long>(text::limits::exponent);  // 2^4 > 10
    BigInteger whole;
    BigInteger place;
    BigInteger factor;
    arf_get_fmpz_2exp(&whole.value, &place.value,
                      arb_midref(magnitude(dyadic_ball(exact, 64)).get()));
    const long places = fmpz_get_si(&place.value);
    if (std::labs(places) > most_places) {
        throw Unsupported("the problem has a number with a digit at 2^" + std::to_string(places) +
                          ", which is past the limits of the problem language");
    }
    fmpz_set_ui(&factor.value, places < 0 ? 5 : 2);
    fmpz_pow_ui(&factor.value, &factor.value, std::labs(places));
    fmpz_mul(&whole.value, &whole.value, &factor.value);
    const std::unique_ptr<char, void (*)(void*)> digits(fmpz_get_str(nullptr, 10, &whole.value),
                                                        flint_free);
    const Formula size = decimal_sum(digits.get(), std::min(places, 0L));
    return exact.negative ? -size : size;
}

/// Gives the text of formulas, and collects the definitions that they need.
class FormulaWriter {
public:
    /// The set names the variable and the terms, and must outlive this.
    explicit FormulaWriter(const EquationSet& set) : set_(&set) {
        const auto is_taken = [this](const EquationSet::Term& term) {
            return term.name.starts_with(prefix_);
        };
        while (set.variable.starts_with(prefix_) || std::ranges::any_of(set.terms(), is_taken)) {
            prefix_ += '_';
        }
    }

    std::string operator()(const Formula& formula) { return printed(written(formula)); }

    /// For a factor.
    std::string bracketed(const Formula& formula) { return bracketed(written(formula)); }

    /// A name for the formula, as a function of the variable.
    std::string function(const Formula& formula) { return defined(written(formula), true); }

    [[nodiscard]] const std::string& definitions() const { return definitions_; }

private:
    using Kind = EquationSet::Term::Kind;

    /// A larger part gets a name, so that sharing makes no text long and none is nested deeply.
    static constexpr std::size_t most_nodes = 100;

    /// A formula whose leaves print as they must be written.
    struct Part {
        Formula formula;
        std::size_t nodes = 1;
        bool has_x = false;
        bool has_function = false;  // an unknown one, and not at a point
        bool may_differ_from_limit = false;
    };

    static std::string printed(const Part& part) {
        return Printer::print(part.formula, std::string::npos);
    }

    static std::string bracketed(const Part& part) {
        const std::string text = printed(part);
        const bool is_plain = part.formula.node().children.empty() && !text.starts_with('-');
        return is_plain ? text : '(' + text + ')';
    }

    std::string defined(const Part& part, bool is_function) {
        std::string name = prefix_ + std::to_string(++count_);
        definitions_ +=
            name + (is_function ? '(' + set_->variable + ')' : "") + " = " + printed(part) + '\n';
        return name;
    }

    Part written(const Formula& formula) {
        const std::size_t place = tape_.add(formula);
        return at(place);
    }

    Part at(std::size_t place) {
        if (!parts_.contains(place)) {
            const Tape::Step step = tape_.steps()[place];  // a term adds steps
            Part part = step.formula.node().children.empty() ? leaf(step.formula) : joined(step);
            if (part.nodes > most_nodes) {
                part.formula = symbolic::symbol(defined(part, false));
                part.nodes = 1;
            }
            parts_.emplace(place, std::move(part));
        }
        return parts_.at(place);
    }

    Part joined(const Tape::Step& step) {
        const FormulaNode& node = step.formula.node();
        Part whole;
        std::vector<Formula> children;
        for (std::size_t k = 0; k < node.children.size(); ++k) {
            const Part child = at(step.arguments[k]);
            children.push_back(child.formula);
            whole.nodes += child.nodes;
            whole.has_x = whole.has_x || child.has_x;
            whole.has_function = whole.has_function || child.has_function;
            whole.may_differ_from_limit =
                whole.may_differ_from_limit || child.may_differ_from_limit ||
                (child.has_x &&
                 (is_operation<op::IfLess>(node) || (is_operation<op::Divide>(node) && k == 1)));
        }
        whole.formula = make_formula(node.operation, children);
        return whole;
    }

    Part leaf(const Formula& formula) {
        const FormulaNode& node = formula.node();
        if (node.kind == FormulaNode::Kind::binary) {
            return {as_decimal(node.binary)};
        }
        if (node.kind == FormulaNode::Kind::decimal) {
            std::string digits = node.text;
            std::erase(digits, '\'');  // C++ allows 1'000
            return {symbolic::symbol(digits)};
        }
        if (node.kind != FormulaNode::Kind::variable) {
            return {formula};
        }
        return node.index == 0 ? Part{.formula = symbolic::symbol(set_->variable), .has_x = true}
                               : term(set_->terms().at(node.index - 1));
    }

    Part term(const EquationSet::Term& own) {
        if (own.is_unknown()) {
            return {.formula = symbolic::symbol(own.name),
                    .has_function = own.kind == Kind::function};
        }
        Part part = written(own.operand);
        if (own.kind == Kind::prime) {
            part.formula = symbolic::symbol(bracketed(part) + '\'');
            return part;
        }
        if (!part.has_x && !part.has_function) {
            return part;
        }
        // Only a name takes a point, and only one that holds an unknown function means a limit.
        if (!part.has_function && part.may_differ_from_limit) {
            const Formula any = symbolic::symbol(
                std::ranges::find(set_->terms(), Kind::function, &EquationSet::Term::kind)->name);
            part.formula = part.formula + (any - any);  // NOLINT(misc-redundant-expression)
            part.has_function = true;
        }
        const std::string text = printed(part);
        const bool is_name = part.formula.node().children.empty() && part.has_function &&
                             text.find('(') == std::string::npos;
        const std::string name = is_name ? text : defined(part, !part.has_function);
        return {symbolic::symbol(name + '(' + (*this)(own.point) + ')')};
    }

    const EquationSet* set_;
    std::string prefix_ = "part";
    std::size_t count_ = 0;
    std::string definitions_;
    Tape tape_;
    std::map<std::size_t, Part> parts_;  // by step
};

struct ProblemText {
    std::string problem;
    std::vector<std::string> extras{};  // the formula of each in the set
};

/// The line for the interval keeps it from being restated in the paper's form, which has other
/// components.
inline ProblemText text_of(const EquationSet& set) {
    FormulaWriter write(set);
    std::string lines = set.variable == "x" ? "" : "variable " + set.variable + '\n';
    lines += "interval " + write(set.left);
    lines += ", " + write(set.right) + '\n';
    for (const auto* equalities : {&set.equations, &set.conditions}) {
        for (const auto& [left, right] : *equalities) {
            // The brackets keep `u = v'` and `u(pi) = 0` from passing for definitions.
            const std::string start = write(left);
            const bool is_head = start.find_first_of(" '*/^-") == std::string::npos;
            lines += (is_head ? '(' + start + ')' : start) + " = " + write(right) + '\n';
        }
    }
    for (const EquationSet::Term& term : set.terms()) {
        // It takes a guess to declare a constant.
        if (term.guess || term.kind == EquationSet::Term::Kind::constant) {
            lines += "guess " + term.name + " = " + write(term.guess.value_or(Formula(1))) + '\n';
        }
    }
    ProblemText result;
    for (const Quantity& extra : set.extras) {
        result.extras.push_back(write(extra.value));
    }
    result.problem = write.definitions() + lines;
    return result;
}

inline ProblemText text_of(const FormulaProblem& problem) {
    const EquationSet no_terms;
    FormulaWriter write(no_terms);
    const auto& law = problem.equation;
    std::string lines = "-" + write.bracketed(law.eps) + "*u''";
    const auto add = [&](const char* before, const Formula& factor, const char* after) {
        lines += symbolic::is_zero(factor) ? "" : before + write.bracketed(factor) + after;
    };
    add(" - (", law.b_inside, "*u)'");
    add(" - ", law.b_outside, "*u'");
    add(" + ", law.c, "*u");
    lines += " = " + write(law.f) + '\n';
    for (const FormulaEnd* end : {&problem.left, &problem.right}) {
        const auto& [p, q, g, on_flux] = end->condition;
        const std::string point = '(' + write(end->position) + ')';
        const Formula u = symbolic::symbol("u" + point);
        Formula slope = symbolic::symbol("u'" + point);
        const auto factor = [&write](const Formula& constant) {
            return integer_value(constant) ? constant : symbolic::symbol(write.bracketed(constant));
        };
        if (on_flux) {
            const std::string b = write.function(law.b_inside + law.b_outside);
            slope = factor(law.eps) * slope + symbolic::symbol(b + point) * u;
        }
        lines += Printer::print(factor(p) * u + factor(q) * slope, std::string::npos);
        lines += " = " + write(g) + '\n';
    }
    return {write.definitions() + lines};
}

}  // namespace layerbound::detail::saved
