// Each function's enclosure against MPFR: it must hold the truth, and be narrow.
#include <boost/hana/for_each.hpp>
#include <boost/multiprecision/mpfr.hpp>
#include <cmath>
#include <layerbound/enclose/model_functions.hpp>
#include <layerbound/enclose/variation.hpp>
#include <set>
#include "support/errors.hpp"
#include "support/manufactured.hpp"

using namespace lb::detail;
using namespace lb::literals;
using Wide = boost::multiprecision::number<boost::multiprecision::mpfr_float_backend<100>,
                                           boost::multiprecision::et_off>;

namespace {

const lb::Formula t = lb::x;
constexpr Bits bits = 128;

Span span_of(double low, double high) {
    return {exact_ball(low, bits), exact_ball(high, bits)};
}

/// MPFR's value, with room for its own rounding.
Ball truth(const lb::Formula& formula, const Wide& at) {
    const Ball value = exact_ball(evaluate(formula, at), 400);
    return widened(value, scaled(value, -300));
}

struct Case {
    lb::Formula formula;
    double low;  // of a stretch on which it is smooth
    double high;
};

std::vector<Case> every_function() {
    return {{t + 0.1_exact, -3, 3},
            {0.1_exact - t, -3, 3},
            {lb::pi * t, -3, 3},
            {1 / t, -3, -0.5},
            {-t, -3, 3},
            {pow(t, 2), -3, 3},
            {pow(t, 3), -3, 3},
            {pow(t, -2), -3, -0.5},
            {pow(t, 0.1_exact), 0.5, 3},
            {pow(0.5, t), -3, 3},
            {exp(t), -30, 30},
            {log(t), 0.5, 30},
            {sqrt(t), 0.5, 30},
            {sin(t), -30, 30},
            {cos(t), -30, 30},
            {tan(t), 2, 4.2},
            {sinh(t), -9, 9},
            {cosh(t), -9, 9},
            {tanh(t), -9, 9},
            {atan(t), -9, 9},
            {erf(t), -3, 3},
            {erfc(t), -3, 9},
            {expm1(t), -9, 9},
            {log1p(t), -0.5, 30},
            {log10(t), 0.5, 30},
            {asin(t), -0.55, 0.55},
            {acos(t), -0.55, 0.55},
            {asinh(t), -9, 9},
            {acosh(t), 1.5, 30},
            {atanh(t), -0.55, 0.55},
            {sech(t), -9, 9},
            {abs(t), -3, -0.1},
            {min(t, 1), -3, 0.9},
            {max(t, 1), 1.1, 3},
            {if_else(t < 0, exp(t), 7), -3, -0.1}};
}

}  // namespace

TEST_CASE("the cases cover the table of operations") {
    std::set<std::size_t> covered;
    for (const Case& one : every_function()) {
        covered.insert(one.formula.node().operation);
    }
    CHECK(covered.size() == operation_index<op::IfLess> + 1);
}

TEST_CASE("Arb and exact algebra agree with each function's domain and exact value") {
    struct AnyWork : symbolic::WorkLimit {
        AnyWork() : WorkLimit(1'000'000) {}
        void exceed(const std::string& limit) const override { FAIL(limit); }
    } work;
    symbolic::Algebra algebra(work);
    hana::for_each(operations, [&]<class Operation>(Operation) {
        if constexpr (Operation::arity == 1 && !Operation::domain.has_gaps) {
            const op::Domain domain = Operation::domain;
            for (int halves = -6; halves <= 6; ++halves) {
                const double at = halves / 2.0;
                CAPTURE(Operation::name, at);
                const auto is_within = [&](int edge, double side) {
                    const double gap = side * (at - edge);
                    return edge == op::Domain::no_edge || gap > 0 || (gap == 0 && domain.is_closed);
                };
                const bool is_defined = is_within(domain.low, 1) && is_within(domain.high, -1);
                const Span range = Rule<Operation>::range(span_of(at, at));
                const auto value = algebra.of(make_formula(operation_index<Operation>, {at}));
                CHECK(range.finite() == is_defined);
                CHECK(std::isfinite(Operation::value(at)) == is_defined);
                CHECK(symbolic::Algebra::is_number(value) == is_defined);
            }
        }
        if constexpr (constexpr op::Point exact = Operation::exact; exact.is_known) {
            CAPTURE(Operation::name);
            const Span range = Rule<Operation>::range(span_of(exact.at, exact.at));
            CHECK(range.ball() == Ball(exact.value));
        }
    });
}

TEST_CASE("a model of a function with a parameter holds for each value of it") {
    ModelFunctions<Ball> functions;
    functions.fineness = {30, 60};
    const Ball quarter = scaled(Ball(1, bits), -2);
    const Ball doubt = scaled(Ball(1, bits), -40);
    const auto line = Model<Ball>::line(Ball(2, bits), quarter);
    const auto model = functions.apply(op::Divide{}, line, widened(Ball(3, bits), doubt));
    for (const Ball& top : {Ball(3) - doubt, Ball(3) + doubt}) {
        CHECK(arb_contains(model.at_left().get(), (top / (Ball(2) - quarter)).get()) != 0);
        CHECK(arb_contains(model.at_right().get(), (top / (Ball(2) + quarter)).get()) != 0);
    }
    CHECK(model.remainder() < scaled(doubt, 2));
    CHECK_FALSE(is_finite(functions.apply(op::Divide{}, line - Model(Ball(2)), Ball(3))));
    CHECK_FALSE(is_finite(functions.apply(op::Divide{}, line, Ball::unknown())));
}

TEST_CASE("a range holds every value, and little more") {
    test::Dice dice(1);
    for (const Case& one : every_function()) {
        Encloser encloser(one.formula, bits);
        for (int trial = 0; trial < 12; ++trial) {
            const double low = dice.between(one.low, one.high);
            const double high = low + std::min(one.high - low, 8.0) * dice.decades(-6, 0);
            CAPTURE(one.formula, low, high);
            const Span range = encloser.range(span_of(low, high)).span;
            Span seen = Span::around({truth(one.formula, low)});
            for (int k = 0; k <= 100; ++k) {
                const Ball value = truth(one.formula, low + (Wide(high) - low) * k / 100);
                REQUIRE(arb_overlaps(range.ball().get(), value.get()) != 0);
                REQUIRE_FALSE((value < range.low || value > range.high));
                seen = Span::around({seen.low, seen.high, value});
            }
            CHECK(range.width() <= seen.width() * Ball(101) / Ball(100));
        }
    }
}

TEST_CASE("a Taylor model holds every value, and its remainder has the order of its terms") {
    test::Dice dice(2);
    for (const Case& one : every_function()) {
        Encloser encloser(one.formula, bits);
        for (const double half : {0.5, 0.125, 1.0 / 256}) {
            const double centre =
                std::round(dice.between(one.low + half, one.high - half) * 1024) / 1024;
            CAPTURE(one.formula, centre, half);
            const TaylorModel model =
                encloser.taylor(span_of(centre - half, centre + half), exact_ball(centre, bits),
                                exact_ball(half, bits), 10);
            for (int k = -8; k <= 8; ++k) {
                const Ball enclosure =
                    widened(model.polynomial(scaled(Ball(k), -3)), model.remainder);
                CHECK(arb_overlaps(enclosure.get(),
                                   truth(one.formula, Wide(centre) + half * k / 8).get()) != 0);
            }
            if (half < 0.01) {
                // No singularity is nearer than 0.4, and (half / 0.4)^10 is 2^-67.
                CHECK(model.remainder <= scaled(Ball(1) + model.polynomial.size(), -60));
            }
        }
    }
}

TEST_CASE("pieces, roots and poles are enclosed or reported") {
    const auto range = [](const lb::Formula& formula, double low, double high) {
        return Encloser(formula, bits).range(span_of(low, high));
    };
    const auto is = [](const RangeReport& report, long low, long high) {
        return report.span.low == Ball(low) && report.span.high == Ball(high);
    };
    CHECK(is(range(abs(t), -2, 1), 0, 2));
    CHECK(is(range(min(t, 1), 0, 3), 0, 1));
    CHECK(is(range(max(t, 1), 0, 3), 1, 3));
    CHECK(is(range(if_else(t < 1, 5, -4), 0, 1), -4, 5));
    CHECK(is(range(if_else(t < 1, log(t - 9), -4), 1, 2), -4, -4));
    CHECK(is(range(sqrt(4 - t), 0, 4), 0, 2));
    CHECK(is(range(pow(1 - t, 0.1_exact), 0, 1), 0, 1));
    CHECK(range(abs(t), -1, 1).may_kink);
    CHECK_FALSE(range(abs(t), -1, 1).may_jump);
    CHECK(range(2 * if_else(t < 0, 1, 2), -1, 1).may_jump);
    CHECK(range(sqrt(t), -1, 1).may_be_undefined);
    CHECK_FALSE(range(sqrt(t), 0, 1).may_be_undefined);
    for (const lb::Formula& bad :
         {1 / t, log(t), pow(t, -1), pow(t, -0.5), tan(2 * t), sqrt(t - 2), atan(1 / t)}) {
        CAPTURE(bad);
        CHECK_FALSE(range(bad, 0, 1).span.finite());
    }
}

TEST_CASE("a constant that cancels is still narrow") {
    const Ball value = enclose_constant((1 - sqrt(1 - 1e-100_exact)) / 1e-100_exact, bits);
    CHECK(magnitude(value - scaled(Ball(1), -1)) < scaled(Ball(1), -100));
}

TEST_CASE("the variation counts every jump and both sides of a cusp") {
    const Span near = span_of(-1.0 / 1024, 1.0 / 1024);
    const auto within = [&](const lb::Formula& formula, double exact) {
        const Ball variation = Variation::of(formula, {near});
        CAPTURE(formula, variation);
        CHECK(upper_end(variation) >= exact_ball(exact, bits));
        CHECK(variation <= exact_ball(1.05 * exact, bits));
    };
    within(if_else(t < 0, 1, 4), 3);
    within(if_else(abs(t) < 1e-9, 1, 4), 6);
    within(1 + 2 * sqrt(abs(t)), 0.125);
    within(exp(t) * if_else(t < 0, 0, 1), 1);
    CHECK_FALSE(is_finite(Variation::of(if_else(sin(1e9 * t) < 0, 1, 2), {near})));
}

TEMPLATE_TEST_CASE("rounding out of a ball goes outward, by one step", "", float, double,
                   long double, Wide) {
    const Ball third = Ball(1, 1000) / Ball(3);
    for (const Ball& value : {third, -third, scaled(third, 100), scaled(third, -100)}) {
        const auto up = round_up<TestType>(value);
        const auto down = round_down<TestType>(value);
        CHECK(exact_ball(down, 1000) < value);
        CHECK(value < exact_ball(up, 1000));
        CHECK(up - down <= machine_epsilon<TestType>() * magnitude(up));
    }
    CHECK(round_up<TestType>(scaled(third, -100'000)) > 0);
}
