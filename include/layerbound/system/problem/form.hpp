// A first-order system in one scalar type: its ends and break points rounded, and its
// formulas and their Jacobians as programs. It never changes, so threads may share it.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <layerbound/approx/break_points.hpp>
#include <layerbound/approx/end_bridge.hpp>
#include <layerbound/errors.hpp>
#include <layerbound/expression/evaluate.hpp>
#include <layerbound/scalar/quote.hpp>
#include <layerbound/system/problem/rounded_end.hpp>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// The part of the interval from one break point to the next. Its formulas' pieces apply from
/// `x_low` to `x_high`, which lie a few roundings inside.
template <Scalar Real>
struct Stretch {
    Real start;
    Real x_low;
    Real x_high;

    /// T may be a vector of lanes.
    template <class T = Real>
    [[nodiscard]] T inside(const std::type_identity_t<T>& x) const {
        return smaller(larger(x, T(x_low)), T(x_high));
    }
};

template <Scalar Real>
struct SystemForm {
    FirstOrderSystem system;
    std::size_t size;  // n
    Real epsilon;
    Real left;
    Real right;
    VectorFunction<Real> slopes;           // F, without the terms of the ends
    std::array<RoundedEnd<Real>, 2> ends;  // the left one first
    bool has_singular_end;
    VectorFunction<Real> quantities;
    std::vector<Stretch<Real>> stretches;

    explicit SystemForm(FirstOrderSystem given)
        : system(checked(std::move(given))),
          size(system.components.size()),
          epsilon(machine_epsilon<Real>()),
          left(evaluate<Real>(system.left)),
          right(evaluate<Real>(system.right)),
          slopes(with_limits(formulas_of(system.components, &Component::slope)), size),
          ends{{{system, true, left}, {system, false, right}}},
          has_singular_end(!ends[0].pinned.empty() || !ends[1].pinned.empty()),
          quantities(with_limits(formulas_of(system.quantities, &Quantity::value)), size) {
        check_shape();
        std::vector<Formula> formulas = formulas_of(system.components, &Component::slope);
        for (const Quantity& quantity : system.quantities) {
            formulas.push_back(quantity.value);
        }
        cut_at_break_points(formulas);
    }

    [[nodiscard]] Real length() const { return right - left; }

    [[nodiscard]] bool mentions_x() const {
        const auto has_x = [](const Formula& formula) { return formula.node().mentions_x; };
        return has_singular_end ||
               std::ranges::any_of(system.components, has_x, &Component::slope) ||
               std::ranges::any_of(system.quantities, has_x, &Quantity::value);
    }

    /// The stretch of the cell that starts at `x`.
    [[nodiscard]] const Stretch<Real>& stretch_at(const Real& x) const {
        const auto starts_later = [](const Real& at, const Stretch<Real>& stretch) {
            return at < stretch.start;
        };
        return *(std::upper_bound(stretches.begin() + 1, stretches.end(), x, starts_later) - 1);
    }

    /// The two ends and the break points, which every mesh has.
    [[nodiscard]] std::vector<Real> cuts() const {
        std::vector<Real> points;
        for (const Stretch<Real>& stretch : stretches) {
            points.push_back(stretch.start);
        }
        points.push_back(right);
        return points;
    }

    [[nodiscard]] std::string interval_text() const {
        return '[' + quote(left) + ", " + quote(right) + "]";
    }

    void check_shape() const {
        const std::size_t conditions = ends[0].conditions.count + ends[1].conditions.count;
        if (size == 0 || conditions != size) {
            throw InvalidInput("the system has " + std::to_string(size) + " components and " +
                               std::to_string(conditions) + " conditions");
        }
        if (left == right && is_finite(left)) {
            throw NeedsPrecision("the ends of the interval " + interval_text() +
                                 " cannot be told apart at this precision");
        }
        if (!(left < right && is_finite(length()))) {
            throw InvalidInput("the interval is " + interval_text() +
                               ", and must be finite with its left end first");
        }
    }

    void cut_at_break_points(const std::vector<Formula>& formulas) {
        BreakFinder<Real> finder(left, right);
        finder.search(formulas);
        stretches = {{left, left, right}};
        for (const Bracket<Real>& bracket : finder.brackets()) {
            if (bracket.below <= left) {
                stretches.back().x_low = clamped(bracket.above, left, right);
                continue;
            }
            stretches.back().x_high = smaller(bracket.below, right);
            if (bracket.above < right) {
                stretches.push_back({bracket.at, bracket.above, right});
            }
        }
    }

private:
    [[nodiscard]] std::vector<Formula> with_limits(const std::vector<Formula>& formulas) const {
        return bridged_at_ends(formulas, left, right).value_or(formulas);
    }

    static FirstOrderSystem checked(FirstOrderSystem given) {
        require_no_parameter(given);
        return given;
    }
};

}  // namespace layerbound::detail
