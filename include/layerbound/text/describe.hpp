// A problem as it was understood, in words and formulas, with constants under the user's names.
#pragma once

#include <cstddef>
#include <layerbound/convection/problem/problem.hpp>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/print.hpp>
#include <layerbound/expression/rebuild.hpp>
#include <layerbound/expression/symbolic/rewrite.hpp>
#include <layerbound/system/problem/orders.hpp>
#include <layerbound/system/problem/statement.hpp>
#include <layerbound/text/scope.hpp>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail::text {

using Lines = std::vector<std::pair<std::string, std::string>>;

/// Prints formulas with the names of their defined parts, and then says what those names are.
class NamedPrinter {
public:
    /// Without `set`, only constants get their names.
    explicit NamedPrinter(const Scope& scope, const EquationSet* set = nullptr)
        : scope_(&scope), set_(set) {
        for (const auto& [name, entry] : scope.defined) {
            const FormulaNode& node = entry.value.node();
            const bool is_shared_zero = &node == &Formula().node();
            if ((node.is_constant() && !is_shared_zero) ||
                (set != nullptr && !entry.is_function && !node.children.empty())) {
                names_.emplace(&node, name);
            }
        }
    }

    std::string operator()(const Formula& formula) { return print(formula, &formula.node()); }

    /// As a part of something, and so under its own name if it has one.
    std::string part(const Formula& formula) { return print(formula, nullptr); }

    void add_definitions(Lines& lines) {
        // Showing one name may bring in more.
        constexpr std::size_t most_names = 50;
        for (std::size_t k = 0; k < shown_.size() && k < most_names; ++k) {
            const std::string name = shown_[k];
            lines.emplace_back("where", name + " = " + (*this)(scope_->defined.at(name).value));
        }
    }

    std::string interval(const Formula& left, const Formula& right) {
        const std::string start = (*this)(left);
        return '[' + start + ", " + (*this)(right) + ']';
    }

private:
    std::string print(const Formula& formula, const FormulaNode* unnamed) {
        constexpr std::size_t longest = 400;
        return Printer::print(with_names(formula, unnamed), longest);
    }

    Formula with_names(const Formula& formula, const FormulaNode* unnamed) {
        return rebuilt(formula, [&](const Formula& part) -> std::optional<Formula> {
            const auto entry = names_.find(&part.node());
            if (entry == names_.end() || &part.node() == unnamed) {
                return part.node().index > 0 ? std::optional(term(part.node().index))
                                             : std::nullopt;
            }
            if (seen_.insert(entry->second).second) {
                shown_.push_back(entry->second);
            }
            return symbol(entry->second);
        });
    }

    Formula term(std::size_t index) {
        if (!terms_.contains(index)) {
            const EquationSet::Term& stated = set_->terms()[index - 1];
            std::string text = stated.name;
            if (!stated.is_unknown()) {
                const Formula operand = with_names(stated.operand, nullptr);
                text =
                    EquationSet::spelling(stated.kind, operand, with_names(stated.point, nullptr));
            }
            terms_.emplace(index, symbol(text));
        }
        return terms_.at(index);
    }

    const Scope* scope_;
    const EquationSet* set_;
    std::map<const FormulaNode*, std::string> names_;
    std::map<std::size_t, Formula> terms_;
    std::set<std::string> seen_;
    std::vector<std::string> shown_;
};

inline std::string describe(const FormulaEnd& end, const std::string& u, NamedPrinter& show) {
    const auto& [p, q, g, on_flux] = end.condition;
    const std::string point = '(' + show(end.position) + ')';
    const Formula slope = symbol(u + '\'' + point);
    const Formula value = p * symbol(u + point);
    const Formula left = has_minus(q) ? value - negated(q) * slope : value + q * slope;
    const std::string with_slope = is_zero(p) ? "Neumann, " : "Robin, ";
    const std::string start = (is_zero(q) ? "Dirichlet, " : with_slope) + show(left);
    return start + " = " + show(g);
}

inline Lines describe(const FormulaProblem& problem, const Scope& scope) {
    NamedPrinter show(scope);
    const std::string& u = scope.linear_unknown;
    const auto& law = problem.equation;
    const bool inside = !is_zero(law.b_inside);
    const bool mixed = inside && !is_zero(law.b_outside);
    const std::string plain_flow = inside ? "(b*" + u + ")'" : "b*" + u + '\'';
    const std::string flow = mixed ? "(b1*" + u + ")' - b2*" + u + '\'' : plain_flow;
    Lines lines{{"equation", "-eps*" + u + "'' - " + flow + " + c*" + u + " = f"},
                {"eps", show(law.eps)}};
    if (mixed) {
        lines.emplace_back("b1", show(law.b_inside));
        lines.emplace_back("b2", show(law.b_outside));
    } else {
        lines.emplace_back("b", show(inside ? law.b_inside : law.b_outside));
    }
    lines.emplace_back("c", show(law.c));
    lines.emplace_back("f", show(law.f));
    lines.emplace_back("interval", show.interval(problem.left.position, problem.right.position));
    lines.emplace_back("left", describe(problem.left, u, show));
    lines.emplace_back("right", describe(problem.right, u, show));
    show.add_definitions(lines);
    return lines;
}

inline Lines describe(const EquationSet& set, const Scope& scope) {
    NamedPrinter show(scope, &set);
    Lines lines{{"variable", set.variable},
                {"unknowns", joined(reduction::unknowns_in_words(set))}};
    const auto add = [&](const char* label, const std::vector<EquationSet::Equality>& equalities) {
        for (const auto& [left, right] : equalities) {
            const std::string start = show.part(left);
            lines.emplace_back(label, start + " = " + show.part(right));
        }
    };
    add("equation", set.equations);
    lines.emplace_back("interval", show.interval(set.left, set.right));
    add("condition", set.conditions);
    for (const EquationSet::Term& term : set.terms()) {
        if (term.guess) {
            lines.emplace_back("guess", term.name + " = " + show.part(*term.guess));
        }
    }
    show.add_definitions(lines);
    return lines;
}

}  // namespace layerbound::detail::text
