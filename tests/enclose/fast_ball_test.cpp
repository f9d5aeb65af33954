// Balls and models in double against Arb, on random operands from all of double's range.
#include <cmath>
#include <layerbound/enclose/model_program.hpp>
#include <layerbound/expression/operators.hpp>
#include <vector>
#include "support/catch.hpp"
#include "support/dice.hpp"

namespace {

namespace lb = layerbound;
using namespace lb::detail;
using test::Dice;

constexpr Bits exact_bits = 4400;  // a sum of two products of doubles is exact in these

long cases(long usual) {
    return usual * test::from_environment("LAYERBOUND_EFFORT", 1);
}

/// Mostly near 1, and else of any size, subnormal ones too.
double random_double(Dice& dice) {
    const int exponent = dice.one_in(3) ? dice.below(2098) - 1074 : dice.below(17) - 8;
    const double mantissa = dice.one_in(4) ? dice.below(9) - 4 : dice.between(-1, 1);
    return std::ldexp(mantissa, std::min(exponent, 1020));
}

FastBall random_ball(Dice& dice) {
    const double mid = random_double(dice);
    const double rad = dice.one_in(8) ? random_double(dice) : mid * dice.decades(-18, 0.3);
    return FastBall::around(mid, dice.one_in(3) ? 0 : rad);
}

Ball exactly(double number) {
    return exact_ball(number, exact_bits);
}

/// One of its ends, or its midpoint.
Ball point_in(Dice& dice, const FastBall& a) {
    return exactly(a.mid()) + Ball(dice.below(3) - 1) * exactly(a.rad());
}

/// A ball that is not finite holds everything.
bool holds(const FastBall& ball, const Ball& value) {
    return !is_finite(ball) ||
           (is_finite(value) && !(magnitude(value - exactly(ball.mid())) > exactly(ball.rad())));
}

template <class Number>
Ball wide(const Number& a) {
    return as_ball(a) + Ball(0, exact_bits);
}

template <class Number>
std::vector<Ball> coefficients_of(const Model<Number>& model) {
    std::vector<Ball> series;
    for (std::size_t k = 0; k < model.terms(); ++k) {
        series.push_back(wide(model[k]));
    }
    return series;
}

template <class Number>
Series series_of(const Model<Number>& model) {
    return Series::from_chebyshev(coefficients_of(model));
}

template <class Number>
bool holds(const Model<Number>& model, const Ball& t, const Ball& value) {
    return !is_finite(model) || (is_finite(value) && !(magnitude(value - series_of(model)(t)) >
                                                       wide(model.remainder())));
}

template <class Number>
Model<Number> random_model(Dice& dice, double centre, double size, int most_terms) {
    const double decay = dice.decades(-2, 0);
    std::vector<Number> series{exact_number<Number>(centre, 64)};
    for (int k = dice.below(most_terms); k > 0; --k) {
        series.push_back(exact_number<Number>(size * dice.between(-1, 1), 64));
        size *= decay;
    }
    const double remainder = dice.one_in(2) ? 0 : size * dice.decades(-6, 0);
    return widened(Model<Number>::of(series), exact_number<Number>(remainder, 64));
}

}  // namespace

TEST_CASE("this machine rounds as the analysis of fast balls assumes") {
    CHECK(fast_arithmetic_holds());
}

TEST_CASE("each operation on fast balls holds the exact result", "[property]") {
    Dice dice(test::from_environment("LAYERBOUND_SEED", 1));
    long failures = 0;
    long finite = 0;
    const long count = cases(5000);
    for (long k = 0; k < count; ++k) {
        const FastBall a = random_ball(dice);
        const FastBall b = dice.one_in(8) ? -a : random_ball(dice);
        const FastBall c = random_ball(dice);
        const Ball p = point_in(dice, a);
        const Ball q = point_in(dice, b);
        const Ball r = point_in(dice, c);
        const long shift = dice.below(2400) - 1200;
        const Ball small(*p.get(), 128);
        const bool all_hold =
            holds(a + b, p + q) && holds(a - b, p - q) && holds(a * b, p * q) &&
            holds(a / b, p / q) && holds(a * b + c, p * q + r) && holds(sqrt(a), sqrt(p)) &&
            holds(scaled(a, shift), scaled(p, shift)) && holds(larger(a, b), larger(p, q)) &&
            holds(smaller(a, b), smaller(p, q)) && holds(hull(a, b), q) &&
            holds(magnitude(a), magnitude(p)) && holds(widened(a, b), p + q) &&
            holds(number_from<FastBall>(p * q), p * q) &&
            (std::abs(a.mid()) + a.rad() > 1e4 || holds(rough_exp(a), exp(small))) &&
            !(wide(upper_end(a * b)) < p * q) && !(a < b && p >= q) && !(a <= b && p > q);
        failures += all_hold ? 0 : 1;
        finite += is_finite(a * b + c) && is_finite(a / b) ? 1 : 0;
    }
    CHECK(failures == 0);
    CHECK(finite > count / 2);
}

TEST_CASE("fast balls are narrow") {
    const FastBall third = FastBall(1) / FastBall(3);
    CHECK(holds(third * FastBall(3), Ball(1)));
    CHECK((third * FastBall(3)).rad() < 3e-16);
    CHECK_FALSE(holds(FastBall::exactly(third.mid()), Ball(1, 128) / Ball(3)));
    CHECK(rough_exp(FastBall(-600)).rad() < 1e-5 * std::exp(-600));
}

TEMPLATE_TEST_CASE("each operation on models holds the exact result", "[property]", FastBall,
                   Ball) {
    using M = Model<TestType>;
    Dice dice(test::from_environment("LAYERBOUND_SEED", 1));
    for (long k = 0; k < cases(150); ++k) {
        CAPTURE(k);
        const double size = dice.one_in(4) ? dice.decades(-320, 150) : 1;
        const M a = random_model<TestType>(dice, size * dice.between(-1, 1), size, 48);
        const M b = random_model<TestType>(dice, dice.between(-1, 1), dice.decades(-3, 3), 48);
        // Each function that a model holds is tried as its series plus or minus the remainder.
        const Series f = series_of(a) + Series{Ball(dice.below(3) - 1) * wide(a.remainder())};
        const Series g = series_of(b) + Series{Ball(dice.below(3) - 1) * wide(b.remainder())};
        const Ball t = exactly(dice.one_in(3) ? 2 * dice.below(2) - 1 : dice.between(-1, 1));
        const Ball factor = exactly(dice.between(-9, 9)) / Ball(7);
        const Ball from = exactly(dice.between(-3, 3)) / Ball(3);
        const Ball to = dice.one_in(2) ? Ball(1) : Ball(from * exactly(1 - dice.decades(-18, 0)));
        const auto number = [](const Ball& exact) {
            return number_from<TestType>(Ball(*exact.get(), 64) * Ball(1));
        };
        const Series integral = f.integral();
        CHECK(holds(a + b, t, f(t) + g(t)));
        CHECK(holds(a - b, t, f(t) - g(t)));
        CHECK(holds(M(b).add(number(factor), a), t, g(t) + factor * f(t)));
        CHECK(holds(product(a, b, 1 + dice.below(60)), t, f(t) * g(t)));
        CHECK(holds(a.integral(), t, integral(t) - integral(Ball(-1))));
        CHECK(holds(a.polynomial().derivative(), t, f.derivative()(t)));
        CHECK(holds(a.restricted(number(from), number(to)), t,
                    f(scaled(from + to + (to - from) * t, -1))));
        CHECK(holds(M(a.mean()), t, scaled(integral(Ball(1)) - integral(Ball(-1)), -1)));
        CHECK(holds(M(a.at_left()), t, f(Ball(-1))));
        CHECK(holds(M(a.range()), t, f(t)));
        CHECK_FALSE(wide(a.top()) < f(t));
        CHECK_FALSE(wide(a.peak()) < magnitude(f(t)));
        CHECK(is_finite(a * b + a.integral() + a.restricted(number(from), number(to))));
    }
}

TEMPLATE_TEST_CASE("the model of each function holds its values", "[property]", FastBall, Ball) {
    using lb::x;
    const lb::Formula u = variable(1);
    const std::vector<lb::Formula> formulas{exp(u),
                                            log(u),
                                            sqrt(u),
                                            sin(u),
                                            cos(u),
                                            tan(u),
                                            sinh(u),
                                            cosh(u),
                                            tanh(u),
                                            atan(u),
                                            erf(u),
                                            erfc(u),
                                            expm1(u),
                                            log1p(u),
                                            log10(u),
                                            asin(u),
                                            acos(u),
                                            asinh(u),
                                            acosh(u),
                                            atanh(u),
                                            sech(u),
                                            abs(u),
                                            min(u, x),
                                            max(u, x),
                                            1 / u,
                                            u / (2 + x),
                                            pow(u, 5),
                                            pow(u, -3),
                                            pow(u, 2.5),
                                            pow(u, -0.3),
                                            pow(abs(u), 0.5),
                                            pow(u, x),
                                            pow(2, u),
                                            if_else(u < x, u, 3),
                                            if_else(x < 0.1, u, exp(x)),
                                            sqrt(abs(x)) * u};
    const Span whole{Ball(-1), Ball(1)};
    ModelProgram<TestType> program(formulas, 128, whole);
    std::vector<Encloser> oracles;
    oracles.reserve(formulas.size());
    for (const lb::Formula& formula : formulas) {
        oracles.emplace_back(formula, 256);
    }
    std::vector<long> narrow(formulas.size(), 0);
    Dice dice(test::from_environment("LAYERBOUND_SEED", 1));
    for (long k = 0; k < cases(60); ++k) {
        const double centre = dice.between(-1, 2) * (dice.one_in(4) ? 20 : 1);
        const std::vector y{random_model<TestType>(dice, centre, dice.decades(-5, 0.5), 8)};
        const Ball middle = exact_ball(dice.between(-0.5, 0.5), 256);
        const Ball half = exact_ball(dice.decades(-4, 0) / 2, 256);
        const Fineness fineness{static_cast<std::size_t>(4 + dice.below(20)), 10 + dice.below(44)};
        program.place({Span::around({middle - half, middle + half}), middle, half}, fineness);
        program.run(y, fineness);
        const Ball t = exactly(dice.one_in(3) ? 2 * dice.below(2) - 1 : dice.between(-1, 1));
        const Ball value = series_of(y[0])(t) + Ball(dice.below(3) - 1) * wide(y[0].remainder());
        const std::vector box{Span::around({middle + half * t}), Span::around({value})};
        for (std::size_t i = 0; i < formulas.size(); ++i) {
            CAPTURE(k, formulas[i]);
            const Model<TestType>& model = program.output(i);
            const RangeReport& truth = oracles[i].range(box);
            CHECK(holds(model, t, truth.may_be_undefined ? Ball::unknown() : truth.span.ball()));
            narrow[i] += scaled(model.remainder(), 16) < model.size() ? 1 : 0;
        }
    }
    CHECK(*std::ranges::min_element(narrow) > 0);
}
