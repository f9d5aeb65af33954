// A formula with a thousand pieces: the shortcuts change no value, and each place pays for few.
#include <cmath>
#include <layerbound/certify.hpp>
#include "support/errors.hpp"
#include "support/manufactured.hpp"

using namespace lb::detail;

namespace {

const lb::Formula t = lb::x;
constexpr Bits bits = 128;

template <class Term>
lb::Formula sum_of(int first, int last, const Term& term) {
    const int middle = (first + last) / 2;
    return first == last ? term(first)
                         : sum_of(first, middle, term) + sum_of(middle + 1, last, term);
}

lb::Formula place(int k, int count) {
    return lb::Formula(k) / (count + 1);
}

lb::Formula steps(int count) {
    return sum_of(1, count,
                  [&](int k) { return if_else(t < place(k, count), k % 2 == 0 ? 1 : -1, 0); });
}

/// Steps, boxes, hats, and pieces that are not constant.
lb::Formula mixed_pieces(int count) {
    return sum_of(1, count, [&](int k) -> lb::Formula {
        const lb::Formula gap = t - place(k, count);
        const lb::Formula width = place(1, count);
        switch (k % 4) {
            case 0: return if_else(gap < 0, k, 0);
            case 1: return if_else(abs(gap) < width, 1, 0) * sin(k * t);
            case 2: return max(0, 1 - abs(gap) / width);
            default: return if_else(gap < 0, 0, if_else(gap < width, exp(t), 2));
        }
    });
}

Span span_of(double low, double high) {
    return {exact_ball(low, bits), exact_ball(high, bits)};
}

}  // namespace

TEST_CASE("local programs give the whole program's values, and are short") {
    constexpr int count = 200;
    std::vector<double> cuts;
    for (int k = 0; k <= count + 1; ++k) {
        cuts.push_back(k / (count + 1.0));
    }
    test::Dice dice(3);
    std::vector<double> points{-0.5, 1.5};
    for (const double cut : cuts) {
        points.insert(points.end(), {cut, std::nextafter(cut, -1.0), std::nextafter(cut, 2.0),
                                     dice.between(0, 1)});
    }
    for (const lb::Formula& formula : {steps(count), mixed_pieces(count)}) {
        const Program<double> program(formula);
        Evaluator<double> whole(program);
        std::vector<double> values(points.size());
        REQUIRE(LocalPrograms<double>(formula, cuts)
                    .sample<double>(points.data(), values.data(), points.size()));
        for (std::size_t i = 0; i < points.size(); ++i) {
            CAPTURE(points[i]);
            CHECK(values[i] == whole(points[i]));
        }
    }
    CHECK(LocalPrograms<double>(steps(count), cuts).at(0.3).instructions().size() <= 64);
}

TEST_CASE("an encloser that skips pieces holds every value, in any order of places") {
    const lb::Formula formula = mixed_pieces(100);
    Encloser skipping(formula, bits, span_of(0, 1));
    Encloser plain(formula, 4 * bits);
    test::Dice dice(4);
    for (int trial = 0; trial < 150; ++trial) {
        const double half = std::ldexp(1, -2 - trial % 12);
        const double centre = std::round(dice.between(half, 1 - half) * 65536) / 65536;
        CAPTURE(centre, half);
        const Span x = span_of(centre - half, centre + half);
        const TaylorModel model =
            skipping.taylor(x, exact_ball(centre, bits), exact_ball(half, bits), 6);
        const Ball range = skipping.range(x).span.ball();
        CHECK(radius(range) <=
              scaled(radius(plain.range(x).span.ball()), 1) + scaled(Ball(1), -99));
        LocalFormula local = skipping.near(x);
        for (int k = -2; k <= 2; ++k) {
            local.box[0] = span_of(centre + half * k / 2, centre + half * k / 2);
            const Ball value = plain.range(local.box[0]).span.ball();
            for (const Ball& enclosure :
                 {range, widened(model.polynomial(scaled(Ball(k), -1)), model.remainder),
                  Encloser(local.formula, bits).range(local.box).span.ball()}) {
                REQUIRE(is_finite(enclosure));
                CHECK(arb_overlaps(enclosure.get(), value.get()) != 0);
            }
        }
    }
    Encloser long_sum(steps(1000), bits, span_of(0, 1));
    long_sum.range(span_of(0.3, 0.3001));
    CHECK(long_sum.cost() <= 40);
}

TEST_CASE("a source with a thousand steps is certified") {
    constexpr int count = 1000;
    const auto u = lb::solve_certified<double>(lb::standard(1, 1, 0, steps(count)));
    for (const double at : {0.1, 0.5, 0.9}) {
        // For the source 1 left of a, w = a - x - expm1(a - x) there and 0 beyond solves the
        // equation.
        long double exact = 0;
        for (int k = 1; k <= count; ++k) {
            const auto w = [a = k / (count + 1.0L)](long double x) {
                return x < a ? a - x - std::expm1(a - x) : 0;
            };
            const long double own = w(at) - w(0) * std::expm1(1.0L - at) / std::expm1(1.0L);
            exact += k % 2 == 0 ? own : -own;
        }
        CHECK(std::abs(u(at) - exact) <= u.bound());
    }
}
