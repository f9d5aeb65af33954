// The one way to make a formula from another. Shared parts are visited once, and stay shared.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/lookup.hpp>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// Gives the formula to put in a part's place, or none to leave the part as it is.
template <class Function>
concept Replacement = std::is_invocable_r_v < std::optional<Formula>,
const Function&, const Formula& > ;

inline constexpr auto no_replacement = [](const Formula& /*part*/) {
    return std::optional<Formula>();
};

/// `before` sees each part from the top down, and what it replaces is not looked into. `after` sees
/// each operation once its arguments are rebuilt. A part in which nothing changes stays the same
/// node, by which a reader of text knows its name. The formulas must outlive it.
template <Replacement Before, Replacement After>
class Rebuilder {
public:
    Rebuilder(const Before& before, const After& after) : before_(before), after_(after) {}

    Formula operator()(const Formula& part) {
        const FormulaNode& node = part.node();
        if (const Formula* const known = seen_.find(node)) {
            return *known;
        }
        std::optional<Formula> result = before_(part);
        if (!result && !node.children.empty()) {
            std::array<Formula, most_arguments> children;
            bool changed = false;
            for (std::size_t k = 0; k < node.children.size(); ++k) {
                children[k] = (*this)(node.children[k]);
                changed = changed || &children[k].node() != &node.children[k].node();
            }
            const auto own = std::span<const Formula>(children).first(node.children.size());
            const Formula made = changed ? make_formula(node.operation, own) : part;
            result = std::optional<Formula>(after_(made)).value_or(made);
        }
        seen_.add(node, result.value_or(part));
        return result.value_or(part);
    }

private:
    const Before& before_;
    const After& after_;
    ByAddress<FormulaNode, Formula> seen_;
};

template <Replacement Before, Replacement After = decltype(no_replacement)>
std::vector<Formula> rebuilt(const std::vector<Formula>& formulas, const Before& before,
                             const After& after = no_replacement) {
    Rebuilder<Before, After> rebuild(before, after);
    std::vector<Formula> results;
    results.reserve(formulas.size());
    for (const Formula& formula : formulas) {
        results.push_back(rebuild(formula));
    }
    return results;
}

template <Replacement Before, Replacement After = decltype(no_replacement)>
Formula rebuilt(const Formula& formula, const Before& before, const After& after = no_replacement) {
    if (formula.node().children.empty()) {
        return std::optional<Formula>(before(formula)).value_or(formula);
    }
    return Rebuilder<Before, After>(before, after)(formula);
}

/// Leaves constants as they are, for a change that cannot touch them.
inline std::optional<Formula> keep_constants(const Formula& part) {
    return part.node().is_constant() ? std::optional(part) : std::nullopt;
}

/// With values[k] for variable k. Variables past the list stay. The result is simplified, so
/// 0*log(x) at x = 0 is 0.
inline Formula substituted(const Formula& formula, const std::vector<Formula>& values) {
    return rebuilt(formula, [&values](const Formula& part) {
        const FormulaNode& node = part.node();
        const bool is_given =
            node.kind == FormulaNode::Kind::variable && node.index < values.size();
        return is_given ? std::optional(values[node.index]) : keep_constants(part);
    });
}

}  // namespace layerbound::detail
