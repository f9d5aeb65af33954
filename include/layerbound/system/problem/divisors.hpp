// Refuses a factor of a highest derivative that is seen to vanish. This is for a quick and clear
// message only: a bound needs each divisor to be away from zero, and checks that itself.
#pragma once

#include <cstddef>
#include <layerbound/errors.hpp>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/operators.hpp>
#include <layerbound/expression/print.hpp>
#include <layerbound/system/problem/facts.hpp>
#include <layerbound/system/problem/isolate.hpp>
#include <layerbound/system/problem/monomial.hpp>
#include <layerbound/system/problem/near_end.hpp>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

namespace layerbound::detail::reduction {

/// Whether a formula in x is zero at a sample, or is continuous and takes both signs.
inline bool is_seen_to_vanish(const Formula& formula, std::span<NearEnd> ends) {
    constexpr int cells = 24;             // so that halves, thirds and quarters are samples
    constexpr std::size_t largest = 500;  // exact arithmetic is slow
    Facts& facts = ends[0].facts();
    if (facts.steps_of(formula).size() > largest) {
        return false;
    }
    std::set<int> signs;
    for (NearEnd& end : ends) {
        if (const std::optional<LeadingTerm> start = end.leading(formula)) {
            signs.insert(facts.sign(start->factor).value_or(1));
        }
    }
    for (int k = 1; k < cells; ++k) {
        const Formula point = ((cells - k) * ends[0].point() + k * ends[1].point()) / cells;
        if (const std::optional<int> sign = facts.sign(symbolic::value_at(formula, point))) {
            signs.insert(*sign);
        }
    }
    return signs.contains(0) || (signs.size() > 1 && !facts.may_jump(formula));
}

/// The divisor without its zeros and poles at the ends, which the slopes account for. Empty if it
/// is a constant.
inline std::optional<Formula> checked_divisor(const Divisor& divisor, std::span<NearEnd> ends) {
    if (plain_sign(divisor.value).value_or(0) != 0) {
        return std::nullopt;
    }
    Facts& facts = ends[0].facts();
    const std::string subject = divisor.role + ", " + excerpt(divisor.value) + ", ";
    Formula value = divisor.value;
    for (NearEnd& end : ends) {
        if (end.limit(value) && !end.vanishes(value)) {
            continue;
        }
        const Monomial product(end, value);
        const std::optional<LeadingTerm> start = product.leading();
        if (!start && end.vanishes(product.rest())) {
            throw Unsupported(subject + "vanishes at " + end.name() +
                              " unlike any power; end the interval a little short of it");
        }
        value = start ? product.times_t(product.rest(), product.order - start->order) : value;
        for (const Formula& factor : product.cancelled) {
            value = value * factor / factor;
        }
    }
    const Monomial product(ends[0], value);
    if (facts.algebra().of(product.scale) == Algebra::undefined) {
        throw InvalidInput(subject + "is not a real number");
    }
    if (const std::optional<int> sign = facts.sign(product.scale); sign.value_or(0) == 0) {
        throw Unsupported(subject + (sign ? "is zero"
                                          : "cannot be told from zero; write it in a form whose "
                                            "terms do not cancel"));
    }
    for (const auto& [shape, exponent] : product.atoms) {
        const Formula atom = product.atom(shape);
        if (exponent > 0 && atom.node().inputs == 1 && is_seen_to_vanish(atom, ends)) {
            throw Unsupported(subject +
                              "vanishes inside the interval; solve on one side of that point");
        }
    }
    return value.node().is_constant() ? std::nullopt : std::optional(value);
}

}  // namespace layerbound::detail::reduction
