// The measures that the other tests rely on. Each must find a known error, and must fail for NaN.
#include <cmath>
#include <limits>
#include "support/errors.hpp"
#include "support/worst.hpp"

namespace {

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
constexpr double infinity = std::numeric_limits<double>::infinity();

double worst_of(const std::vector<double>& numbers) {
    test::Worst<double> worst;
    for (const double number : numbers) {
        worst.include(number);
    }
    return worst.value();
}

/// Piecewise linear on an even mesh of [0, 1]. `interpolate` would refuse a NaN.
lb::PiecewisePolynomial<double> polygon(const std::vector<double>& values) {
    const auto cells = static_cast<long long>(values.size()) - 1;
    return {lb::uniform_mesh<double>(lb::standard(1, 1, 0, 0), cells),
            {1, {values.begin(), values.end()}, {}}};
}

}  // namespace

TEST_CASE("the worst of some numbers is the largest, or NaN wherever one stands") {
    CHECK(worst_of({1, 3, 2}) == 3);
    CHECK(worst_of({-2, -1, -1}) == -1);
    CHECK(worst_of({1, infinity, 2}) == infinity);
    CHECK(std::isnan(worst_of({not_a_number, 1, infinity})));
    CHECK(std::isnan(worst_of({1, not_a_number, 2})));
    CHECK(std::isnan(worst_of({infinity, 2, not_a_number})));
    CHECK_THROWS_AS(worst_of({}), std::logic_error);
}

TEST_CASE("the oracles find a known error") {
    const auto parabola = polygon({0, 0.25, 1});
    CHECK(test::measured_error<double>(parabola, lb::x * lb::x) == 0.0625);  // h^2 / 4
    CHECK(test::measured_error<double>(polygon({0, 0.5, 3}), lb::x, 1) == 2);
    CHECK(test::measured_gap<double>(parabola, polygon({0, 0.5, 1}), 4) == 0.25);
    // The table's largest value for this problem.
    CHECK(test::reference_gap(polygon({0, 0, 0}), {{"alpha", "0.1"}}) ==
          Approx(0.120928409775041).epsilon(1e-14));
    CHECK_THROWS_AS(test::reference_gap(parabola, {{"alpha", "7"}}), std::runtime_error);
}

TEST_CASE("no bound passes the oracles for a solution with a NaN") {
    const auto zero = polygon({0, 0, 0, 0, 0});
    for (std::size_t place = 0; place < 5; ++place) {
        CAPTURE(place);
        std::vector<double> values(5, 0);
        values[place] = not_a_number;
        const auto broken = polygon(values);
        CHECK(std::isnan(test::measured_error<long double>(broken, 0)));
        CHECK(std::isnan(test::reference_gap(broken, {{"alpha", "0.1"}})));
        CHECK(std::isnan(test::measured_gap<double>(broken, zero, 4)));
        CHECK(std::isnan(test::measured_gap<double>(zero, broken, 4)));
    }
}

TEST_CASE("no bound passes against an exact solution that is NaN on a part of the interval") {
    const lb::Formula t = lb::x;
    for (const lb::Formula& exact : {sqrt(t - 0.3), sqrt(0.3 - t), sqrt(abs(t - 0.6) - 0.1)}) {
        CAPTURE(exact);
        CHECK(std::isnan(test::measured_error<long double>(polygon({0, 0, 0}), exact)));
    }
}
