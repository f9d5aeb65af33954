// A problem as it was understood, in words and formulas, with constants under the user's names.
#pragma once

#include <cstddef>
#include <layerbound/convection/problem/problem.hpp>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/print.hpp>
#include <layerbound/expression/rebuild.hpp>
#include <layerbound/expression/symbolic/rewrite.hpp>
#include <layerbound/text/scope.hpp>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail::text {

class Describer {
public:
    using Lines = std::vector<std::pair<std::string, std::string>>;

    explicit Describer(const Scope& scope) : scope_(&scope) {
        for (const auto& [name, entry] : scope.defined) {
            if (entry.value.node().is_constant()) {
                names_.emplace(&entry.value.node(), name);
            }
        }
    }

    Lines describe(const FormulaProblem& problem) {
        const auto& law = problem.equation;
        const bool inside = !is_zero(law.b_inside);
        const bool mixed = inside && !is_zero(law.b_outside);
        const std::string flow = inside ? "(b*u)'" : "b*u'";
        Lines lines{{"equation", "-eps*u'' - " + (mixed ? "(b1*u)' - b2*u'" : flow) + " + c*u = f"},
                    {"eps", show(law.eps)}};
        if (mixed) {
            lines.emplace_back("b1", show(law.b_inside));
            lines.emplace_back("b2", show(law.b_outside));
        } else {
            lines.emplace_back("b", show(inside ? law.b_inside : law.b_outside));
        }
        lines.emplace_back("c", show(law.c));
        lines.emplace_back("f", show(law.f));
        lines.emplace_back("interval", '[' + show(problem.left.position) + ", " +
                                           show(problem.right.position) + ']');
        lines.emplace_back("left", show(problem.left));
        lines.emplace_back("right", show(problem.right));
        // Showing one name may bring in more.
        constexpr std::size_t most_names = 50;
        for (std::size_t k = 0; k < shown_.size() && k < most_names; ++k) {
            const std::string name = shown_[k];
            lines.emplace_back("where", name + " = " + show(scope_->defined.at(name).value));
        }
        return lines;
    }

private:
    std::string show(const Formula& formula) {
        const auto by_name = [&](const Formula& part) -> std::optional<Formula> {
            const auto entry = names_.find(&part.node());
            if (entry == names_.end() || &part.node() == &formula.node()) {
                return std::nullopt;
            }
            if (seen_.insert(entry->second).second) {
                shown_.push_back(entry->second);
            }
            return symbol(entry->second);
        };
        return Printer::print(rebuilt(formula, by_name), 400);
    }

    std::string show(const FormulaEnd& end) {
        const auto& [p, q, g, on_flux] = end.condition;
        const std::string point = '(' + show(end.position) + ')';
        const Formula slope = symbol("u'" + point);
        const Formula value = p * symbol('u' + point);
        const Formula left = has_minus(q) ? value - negated(q) * slope : value + q * slope;
        const std::string with_slope = is_zero(p) ? "Neumann, " : "Robin, ";
        const std::string start = (is_zero(q) ? "Dirichlet, " : with_slope) + show(left);
        return start + " = " + show(g);
    }

    const Scope* scope_;
    std::map<const FormulaNode*, std::string> names_;
    std::set<std::string> seen_;
    std::vector<std::string> shown_;
};

}  // namespace layerbound::detail::text
