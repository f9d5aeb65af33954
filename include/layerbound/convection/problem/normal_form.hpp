// Every problem is brought to one form at the door:
//
//     -eps u'' - (b_inside u)' - b_outside u' + c u = f,   b = b_inside + b_outside > 0,
//
// in one scalar type, and in the distance from the outflow end. Mirroring negates b.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <layerbound/approx/break_points.hpp>
#include <layerbound/approx/end_bridge.hpp>
#include <layerbound/convection/problem/field.hpp>
#include <layerbound/convection/problem/flux_condition.hpp>
#include <layerbound/convection/problem/interval.hpp>
#include <layerbound/convection/problem/problem.hpp>
#include <layerbound/errors.hpp>
#include <layerbound/expression/differentiate.hpp>
#include <limits>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

namespace layerbound::detail {

/// A stretch between break points. Samples are kept within [x_low, x_high], so that they take the
/// values of this side of a jump.
template <Scalar Real>
struct Segment {
    Real start;  // a distance
    Real x_low;
    Real x_high;
    Real inside_jump = Real(0);  // at the start, toward the inflow end
    Real outside_jump = Real(0);
    Real c_jump = Real(0);
    Real f_jump = Real(0);
    bool b_jumps = false;  // and does not only kink
};

template <Scalar Real>
struct NormalForm {
    Real epsilon = machine_epsilon<Real>();  // of the arithmetic
    Real f_epsilon = epsilon;                // and of that in which f is evaluated
    Real eps;
    Interval<Real> interval;
    Field<Real> b_inside;
    Field<Real> b_outside;
    Field<Real> b_outside_slope;
    Field<Real> c;
    Field<Real> f;
    std::vector<Segment<Real>> segments;
    FluxCondition<Real> outflow;
    FluxCondition<Real> inflow;
    Real length_error = Real(0);  // from rounding the ends

    template <Problem P>
    explicit NormalForm(const P& stated)
        : eps(rounded_eps(stated.equation.eps)),
          interval{constant("the left end", stated.left.position),
                   constant("the right end", stated.right.position)},
          b_inside("b", stated.equation.b_inside),
          b_outside("b", stated.equation.b_outside),
          b_outside_slope(slope_of(stated.equation.b_outside)),
          c("c", stated.equation.c),
          f("f", stated.equation.f) {
        check_interval();
        length_error = rounding_of(stated.left.position, interval.left) +
                       rounding_of(stated.right.position, interval.right);
        const auto& law = stated.equation;
        const auto brackets = find_breaks(law.b_inside, law.b_outside, law.c, law.f);
        if constexpr (std::same_as<decltype(law.b_outside), Formula>) {
            refit(b_outside_slope, "b'", derivative(law.b_outside), {});
        }
        refit(b_inside, "b", law.b_inside, brackets);
        refit(b_outside, "b", law.b_outside, brackets);
        refit(c, "c", law.c, brackets);
        refit(f, "f", law.f, brackets);
        cut_and_orient(brackets);
        const bool mirrored = interval.mirrored;
        (mirrored ? inflow : outflow) = convert_condition(stated.left.condition, !mirrored);
        (mirrored ? outflow : inflow) = convert_condition(stated.right.condition, mirrored);
    }

    [[nodiscard]] Real length() const { return interval.length(); }

    /// The segment of a cell that starts at this distance.
    [[nodiscard]] const Segment<Real>& segment_at(const Real& distance) const {
        return *(std::upper_bound(segments.begin() + 1, segments.end(), distance,
                                  [](const Real& d, const auto& next) { return d < next.start; }) -
                 1);
    }

    [[nodiscard]] Real end_of(const Segment<Real>& segment) const {
        return &segment == &segments.back() ? length() : (&segment + 1)->start;
    }

    [[nodiscard]] Real point(const Segment<Real>& segment, const Real& distance) const {
        return clamped(interval.point(distance), segment.x_low, segment.x_high);
    }

    /// The points of the cell [from, to] at the places t in [-1, 1], on its own side of any jump.
    void place(const Real& from, const Real& to, const std::vector<Real>& t, Real* x) const {
        const Segment<Real>& segment = segment_at(from);
        const Real half = (to - from) / Real(2);
        for (std::size_t j = 0; j < t.size(); ++j) {
            x[j] = point(segment, t[j] < Real(0) ? Real(from + half * Real(Real(1) + t[j]))
                                                 : Real(to - half * Real(Real(1) - t[j])));
        }
    }

    /// The point mass that a jump of b_outside puts into c at the start of a cell.
    [[nodiscard]] Real mass_at(const Real& from) const {
        const Segment<Real>& segment = segment_at(from);
        return segment.start == from ? segment.outside_jump : Real(0);
    }

    [[nodiscard]] Real b_at(const Real& x) const {
        return b_inside.at(interval, x) + b_outside.at(interval, x);
    }

    /// Where to sample for the value at an end.
    [[nodiscard]] Real end_point(bool at_outflow) const {
        return at_outflow ? point(segments.front(), Real(0)) : point(segments.back(), length());
    }

private:
    template <Scalar In = Real, Expression E>
    static Real constant(const std::string& name, const E& expression) {
        auto value = static_cast<Real>(evaluate<In>(expression));
        if (!is_finite(value)) {
            throw InvalidInput(name + " is " + quote(value) + ", and must be finite");
        }
        return value;
    }

    template <Expression E>
    static Real rounded_eps(const E& expression) {
        Real value = constant("eps", expression);
        if (value < Real(0) || (value == Real(0) && integer_value(Formula(expression)) == 0)) {
            throw InvalidInput("eps is " + quote(value) + ", and must be positive");
        }
        if (value == Real(0) || value < std::numeric_limits<Real>::min()) {
            throw NeedsPrecision("eps = " + excerpt(expression) + " is " + quote(value) +
                                 " at this precision, whose range is too small for it; if it is "
                                 "positive, more precision is needed");
        }
        return value;
    }

    template <Expression E>
    [[nodiscard]] Real rounding_of(const E& end, const Real& rounded) const {
        if constexpr (!OneOf<E, Zero, One>) {
            const Formula& given = end;
            const std::optional<long long> count = integer_value(given);
            const bool exact = count ? Real(epsilon * magnitude(rounded)) <= Real(1)
                                     : given.node().binary == to_dyadic(rounded);
            if (!exact) {
                return epsilon * magnitude(rounded);
            }
        }
        return Real(0);
    }

    void check_interval() const {
        if (!(interval.left < interval.right) || !is_finite(length())) {
            throw InvalidInput("the interval " + interval.text() +
                               " needs a left end below its right end, at this precision");
        }
    }

    /// A formula gets a short program for each of its pieces, and its limits at the ends.
    template <class T>
    void refit(Field<Real>& field, const char* name, const T& given,
               const std::vector<Bracket<Real>>& brackets) const {
        if constexpr (std::same_as<T, Formula>) {
            const auto bridged = bridged_at_ends({given}, interval.left, interval.right);
            if (bridged || !brackets.empty()) {
                field = {name, bridged ? bridged->front() : given,
                         cuts_between(interval.left, brackets, interval.right)};
            }
        }
    }

    template <class B>
    static Field<Real> slope_of(const B& b) {
        if constexpr (Expression<B>) {
            return {"b'", derivative(b)};
        } else {
            return {"b'", as_coefficient(b.slope)};
        }
    }

    template <class Inside, class Outside, class... Others>
    [[nodiscard]] std::vector<Bracket<Real>> find_breaks(const Inside& inside,
                                                         const Outside& outside,
                                                         const Others&... others) const {
        if constexpr (Smooth<Inside> && Smooth<Outside> && (Smooth<Others> && ...)) {
            return {};
        } else {
            BreakFinder<Real> finder(interval.left, interval.right);
            std::vector<Formula> formulas;
            collect(inside, finder, formulas);
            collect(outside, finder, formulas);
            (collect(others, finder, formulas), ...);
            if constexpr (may_break<Inside> || may_break<Outside> || (may_break<Others> || ...)) {
                finder.search(formulas);
            }
            if constexpr (!Expression<Inside> || !Expression<Outside>) {
                // An unlisted jump of b would change the problem, not only slow the solver.
                finder.search_values([this](const Real& at) { return b_at(at); });
            }
            return finder.brackets();
        }
    }

    template <class T>
    void collect(const T& given, BreakFinder<Real>& finder, std::vector<Formula>& formulas) const {
        if constexpr (may_break<T>) {
            formulas.emplace_back(given);
        } else if constexpr (requires { given.breaks.begin(); }) {
            for (const Formula& listed : given.breaks) {
                const Real x = evaluate<Real>(listed);
                interval.require_inside(x);
                finder.add_point(x);
            }
        }
    }

    void cut_and_orient(const std::vector<Bracket<Real>>& brackets) {
        segments = {{interval.left, interval.left, interval.right}};
        for (const Bracket<Real>& bracket : brackets) {
            if (bracket.below <= interval.left) {
                segments.back().x_low = clamped(bracket.above, interval.left, interval.right);
            } else {
                segments.back().x_high = smaller(bracket.below, interval.right);
                if (bracket.above < interval.right) {
                    segments.push_back({bracket.at, bracket.above, interval.right});
                }
            }
        }
        interval.mirrored = b_at((segments[0].x_low + segments[0].x_high) / Real(2)) < Real(0);
        if (interval.mirrored) {
            b_inside.negate();
            b_outside.negate();
            for (std::size_t k = 0; k < segments.size(); ++k) {
                segments[k].start =
                    k + 1 < segments.size() ? segments[k + 1].start : interval.right;
            }
            std::reverse(segments.begin(), segments.end());
        }
        for (std::size_t k = 0; k < segments.size(); ++k) {
            const Real x = segments[k].start;
            segments[k].start = interval.distance(x);
            if (k > 0) {
                if (!(segments[k - 1].start < segments[k].start && segments[k].start < length())) {
                    throw NeedsPrecision("the break point at x = " + quote(x) +
                                         " is too close to " +
                                         "its neighbour; more precision is needed");
                }
                measure_jump(segments[k - 1], segments[k]);
            }
        }
    }

    void measure_jump(const Segment<Real>& before, Segment<Real>& segment) const {
        const Real from = interval.mirrored ? before.x_low : before.x_high;
        const Real to = interval.mirrored ? segment.x_high : segment.x_low;
        segment.inside_jump = b_inside.at(interval, to) - b_inside.at(interval, from);
        segment.outside_jump = b_outside.at(interval, to) - b_outside.at(interval, from);
        segment.c_jump = c.change(from, to);
        segment.f_jump = f.change(from, to);
        // Unlike the change across a kink, a jump does not grow with the gap.
        const Real reach = Real(16) * Real(to - from);
        const Real wide = b_at(clamped(Real(to + reach), segment.x_low, segment.x_high)) -
                          b_at(clamped(Real(from - reach), before.x_low, before.x_high));
        const Real jump = magnitude(segment.inside_jump) + magnitude(segment.outside_jump);
        segment.b_jumps = jump > Real(64) * epsilon * magnitude(b_at(to)) &&
                          Real(Real(10) * jump) > Real(9) * magnitude(wide);
    }

    template <class Rule>
    [[nodiscard]] FluxCondition<Real> convert_condition(const Rule& rule, bool at_outflow) const {
        const std::string name =
            "the condition at x = " + quote(at_outflow ? interval.outflow() : interval.inflow());
        // Boundary data are often sums that cancel, and a few more bits cost nothing here.
        using Wide = std::conditional_t<HasLanes<Real>, long double, Real>;
        const Real p = constant<Wide>("a factor in " + name, rule.p);
        const Real q = constant<Wide>("a factor in " + name, rule.q);
        const Real g = constant<Wide>("the right side of " + name, rule.g);
        if (p == Real(0) && q == Real(0)) {
            throw InvalidInput(name + " has the factor 0 on both u and u'");
        }
        FluxCondition<Real> result =
            q == Real(0) ? FluxCondition<Real>{{}, Real(g / p)}
                         : flux_condition(p, q, g, rule.on_flux, interval.direction(), eps,
                                          b_at(end_point(at_outflow)));
        if (!is_finite(result.g) || !is_finite(result.lambda.value_or(Real(0)))) {
            throw NeedsPrecision(name + " overflows; more precision is needed");
        }
        return result;
    }
};

}  // namespace layerbound::detail
