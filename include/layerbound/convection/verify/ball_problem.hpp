// The normal form in balls: eps, the ends and the boundary data enclosed, and an encloser for each
// coefficient. As in the scalar normal form, b is negated if the flow leaves at the right end.
#pragma once

#include <layerbound/convection/problem/flux_condition.hpp>
#include <layerbound/convection/problem/problem.hpp>
#include <layerbound/enclose/encloser.hpp>
#include <layerbound/enclose/end_ties.hpp>
#include <layerbound/expression/operators.hpp>
#include <string>
#include <vector>

namespace layerbound::detail {

struct BallProblem {
    Bits bits;
    Ball direction;  // dx / d(distance)
    Ball eps;
    Ball origin;  // the outflow end
    Ball far;     // the inflow end
    Ball length;
    Span whole;
    std::vector<Formula> ends;
    Encloser b_inside;
    Encloser b_outside;
    Encloser c;
    Encloser f;
    FluxCondition<Ball> outflow;
    FluxCondition<Ball> inflow;

    BallProblem(const FormulaProblem& problem, bool mirrored, Bits precision)
        : bits(precision),
          direction(mirrored ? -1 : 1, bits),
          eps(enclose_constant(problem.equation.eps, bits)),
          origin(enclose_constant((mirrored ? problem.right : problem.left).position, bits)),
          far(enclose_constant((mirrored ? problem.left : problem.right).position, bits)),
          length(direction * (far - origin)),
          whole(Span::around({origin, far})),
          ends{problem.left.position, problem.right.position},
          b_inside(oriented(problem.equation.b_inside), bits, whole, ends),
          b_outside(oriented(problem.equation.b_outside), bits, whole, ends),
          c(problem.equation.c, bits, whole, ends),
          f(problem.equation.f, bits, whole, ends),
          outflow(condition((mirrored ? problem.right : problem.left).condition, true)),
          inflow(condition((mirrored ? problem.left : problem.right).condition, false)) {
        if (!(eps > Ball(0))) {
            throw NoProof("no proof: eps = " + excerpt(problem.equation.eps) +
                          " cannot be shown to be positive");
        }
        if (!(length > Ball(0))) {
            throw NoProof("no proof: the interval from " + excerpt(problem.left.position) + " to " +
                          excerpt(problem.right.position) + " cannot be shown to have a length");
        }
    }

    [[nodiscard]] Ball point(const Ball& distance) const { return origin + direction * distance; }

    /// Holds the points between two distances, as far as they are in the interval.
    [[nodiscard]] Span between(const Ball& from, const Ball& to) const {
        Span x = Span::around({point(from), point(to)});
        return {x.low < whole.low ? whole.low : x.low, x.high > whole.high ? whole.high : x.high};
    }

    /// The limit of a coefficient at an end, from inside.
    [[nodiscard]] Ball at_end(Encloser& coefficient, bool at_outflow) const {
        const Ball step = scaled(smaller(length, eps), -2 * bits);
        const Ball& end = at_outflow ? origin : far;
        const Ball inward = at_outflow ? direction : -direction;
        return coefficient.range(Span::around({end, end + inward * step})).span.ball();
    }

    [[nodiscard]] Ball b_at_end(bool at_outflow) {
        return at_end(b_inside, at_outflow) + at_end(b_outside, at_outflow);
    }

    /// Whether the working precision can still tell the two halves of x apart.
    [[nodiscard]] bool can_halve(const Span& x) const {
        return x.width() > scaled(x.size() + magnitude(origin), 16 - bits) &&
               x.width() > scaled(smaller(length, eps), -4 * bits);
    }

private:
    [[nodiscard]] Formula oriented(const Formula& b) const {
        return without_end_ties(direction < Ball(0) ? -b : b, whole);
    }
    FluxCondition<Ball> condition(const Condition<Formula, Formula, Formula>& rule,
                                  bool at_outflow) {
        const Ball p = enclose_constant(rule.p, bits);
        const Ball q = enclose_constant(rule.q, bits);
        const Ball g = enclose_constant(rule.g, bits);
        if (!(magnitude(q == Ball(0) ? p : q) > Ball(0))) {
            throw NoProof("no proof: the factor " + excerpt(q == Ball(0) ? rule.p : rule.q) +
                          " in the condition at x = " + quote(at_outflow ? origin : far, 9) +
                          " cannot be told from 0");
        }
        return q == Ball(0)
                   ? FluxCondition<Ball>{{}, g / p}
                   : flux_condition(p, q, g, rule.on_flux, direction, eps, b_at_end(at_outflow));
    }
};

inline std::string place_text(const Span& x) {
    return "x = " + quote(x.avoids_zero() ? midpoint(x.ball()) : Ball(0), 12);
}

}  // namespace layerbound::detail
