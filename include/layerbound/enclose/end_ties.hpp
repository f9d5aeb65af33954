// if(x < 1, p, q) on [0, 1] differs from p at one point. That changes no solution, but an enclosure
// at that end would have to hold both pieces, where a flux condition needs the limit from inside.
#pragma once

#include <cstddef>
#include <layerbound/enclose/encloser.hpp>
#include <layerbound/expression/differentiate.hpp>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// Whether gap < 0 on all of x but an end: it is continuous, strictly monotone, and nowhere
/// positive.
inline bool is_negative_inside(const Formula& gap, const Span& x) {
    Encloser values(gap, x.low.bits());
    const RangeReport& report = values.range(x);
    return report.span.high <= Ball(0) && !report.may_jump && report.deficit == Ball(0) &&
           Encloser(derivative(gap), x.low.bits()).range(x).span.avoids_zero();
}

inline Formula without_end_ties(const Formula& formula, const Span& x) {
    Tape tape;
    const std::size_t result = tape.add(formula);
    std::vector<Formula> rebuilt;
    for (const Tape::Step& step : tape.steps()) {
        const FormulaNode& node = step.formula.node();
        std::vector<Formula> parts;
        for (std::size_t k = 0; k < node.children.size(); ++k) {
            parts.push_back(rebuilt[step.arguments[k]]);
        }
        if (parts.empty() || !node.mentions_x) {
            rebuilt.push_back(step.formula);
        } else if (is_operation<op::IfLess>(node) && is_negative_inside(parts[0] - parts[1], x)) {
            rebuilt.push_back(parts[2]);
        } else {
            rebuilt.push_back(make_formula(node.operation, std::move(parts)));
        }
    }
    return rebuilt[result];
}

}  // namespace layerbound::detail
