#include "support/manufactured.hpp"

namespace test {
namespace {

using lb::Formula;

/// A wave with about `size`, in the place t in [0, 1].
Formula wave(Dice& dice, const Formula& t, double size) {
    const double height = size * dice.between(-1, 1);
    const double rate = dice.between(0.5, 4);
    return height * sin(rate * t + dice.between(0, 6));
}

using Rule = lb::detail::Condition<Formula, Formula, Formula>;

/// `outward` is dx along the outward normal.
Rule random_condition(Dice& dice, const Known& known, const Formula& end, double outward,
                      bool is_outflow, bool values_given) {
    const auto& law = known.problem.equation;
    const Formula u = substituted(known.exact, end);
    const Formula slope = substituted(derivative(known.exact), end);
    const Formula b = substituted(law.b_inside + law.b_outside, end);
    const int kind = values_given ? 0 : dice.below(4);
    if (kind <= 1) {
        return {1, 0, u};
    }
    // Now and then on the side that needs the barrier.
    if (kind == 2 && is_outflow != dice.one_in(8)) {
        return {0, 1, slope};
    }
    if (kind == 2) {
        return {0, 1, law.eps * slope + b * u, true};
    }
    const Formula q = outward * dice.decades(-3, 0) * (is_outflow ? Formula(1) : law.eps / abs(b));
    return {1, q, u + q * slope};
}

}  // namespace

Known manufactured(Dice& dice, const Traits& traits) {
    const Formula x = lb::x;
    const double left = dice.one_in(2) ? 0 : dice.below(64) / 8.0 - 4;
    const double length = (1 + dice.below(32)) / 8.0;
    const double sign = dice.one_in(2) ? 1 : -1;
    const double speed = dice.decades(-1, 1);
    const double eps = speed * length * dice.decades(traits.least_eps, 1);
    const double size = dice.decades(-3, 3);
    const Formula t = (x - left) / length;
    const Formula depth = sign > 0 ? x - left : left + length - x;

    const bool constant_flow = !traits.layer_in_data && dice.one_in(3);
    Formula b = sign * speed * (constant_flow ? Formula(1) : 1 + wave(dice, t, 0.8));
    const double reaction =
        speed / length * (dice.one_in(4) ? -dice.between(0, 1) : dice.decades(-2, 2));
    Formula c = constant_flow || dice.one_in(5) ? Formula(0) : reaction * (1 + wave(dice, t, 1));
    const double offset = size * dice.between(-1, 1);
    Formula u = offset + wave(dice, t, size);
    if (traits.layer_in_data) {
        const double rate = speed * dice.between(0.8, 1.5) / eps;
        u = u + size * dice.between(-1, 1) * exp(-rate * depth);
    }
    const double inside = dice.one_in(5) ? 0.25 : dice.below(2);
    const auto somewhere = [&] { return Formula(left + length * dice.between(0.05, 0.95)); };
    if (traits.rough && dice.one_in(2)) {
        const Formula place = somewhere();
        u = u + size * erf((x - place) / (length * dice.decades(-5, -1)));
    }
    if (traits.rough && !constant_flow && dice.one_in(2)) {
        const Formula place = somewhere();
        c = c + if_else(x < place, 0, speed / length) + abs(x - somewhere()) * speed;
    }
    if (traits.rough && !constant_flow && dice.one_in(2)) {
        // A kink in u keeps eps u' + b_inside u continuous.
        const Formula place = somewhere();
        const Formula jump = sign * speed * dice.between(-0.1, 2);
        const Formula kink = -inside * jump * substituted(u, place) / speed;
        b = b + if_else(x < place, 0, jump);
        u = u + if_else(x < place, 0, kink * (1 - exp(-speed * (x - place) / eps)));
    }
    const Formula b_inside = inside * b;
    const Formula b_outside = (1 - inside) * b;
    const Formula f = -eps * derivative(derivative(u)) - derivative(b_inside * u) -
                      b_outside * derivative(u) + c * u;
    if (constant_flow) {
        u = u + size * exp(-speed * depth / eps);  // it solves the homogeneous equation
    }
    Known known{
        "manufactured", {{eps, b_inside, b_outside, c, f}, {left, {}}, {left + length, {}}}, u};
    known.problem.left.condition =
        random_condition(dice, known, left, -1, sign > 0, traits.values_given);
    known.problem.right.condition =
        random_condition(dice, known, left + length, 1, sign < 0, traits.values_given);
    return known;
}

}  // namespace test
