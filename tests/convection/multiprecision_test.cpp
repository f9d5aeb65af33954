// MPFR numbers, with expression templates on.
#include <boost/multiprecision/mpfr.hpp>
#include "scalar/any_scalar.hpp"

using Real = boost::multiprecision::mpfr_float_50;
using Wide = boost::multiprecision::mpfr_float_100;
using namespace lb::literals;

TEST_CASE("MPFR numbers, with expression templates, are right to 45 digits") {
    test::check_scalar<Real>("1e-45");
}

TEST_CASE("in 50 digits the Bakhvalov error keeps order 2 at 2^14 cells") {
    test::check_order_at_2_to_the_14<Real>();
}

TEST_CASE("the paper's problem reaches 1e-30 and 1e-45 with at most 60 cells") {
    for (int power = 2; power <= 12; ++power) {
        const std::string eps = "1e-" + std::to_string(power);
        for (const auto tolerance : {1e-30_exact, 1e-45_exact}) {
            const auto u =
                lb::solve<Real>(test::smooth(test::decimal(eps)), {.tolerance = tolerance});
            CAPTURE(eps, tolerance);
            CHECK(u.bound() <= lb::evaluate<Real>(tolerance));
            CHECK(u.mesh().cells() <= 60);
            if (power % 4 == 2) {
                CHECK(test::reference_gap(u, {{"problem", "smooth"}, {"eps", eps}}) <= u.bound());
            }
        }
    }
}

TEST_CASE("the singular problem reaches 1e-24 in at most 20 passes") {
    for (const std::string alpha : {"0.25", "0.1"}) {
        int passes = 0;
        const auto u =
            lb::solve<Real>(test::singular(test::decimal(alpha)),
                            {.tolerance = 1e-24_exact, .observer = [&](const auto& pass) {
                                 passes = pass.number;
                                 return true;
                             }});
        CHECK((1 <= passes && passes <= 20));
        CHECK(u.bound() <= Real("1e-24"));
        CHECK(test::reference_gap(u, {{"alpha", alpha}}) <= u.bound());
    }
}

TEST_CASE("each known problem reaches 1e-30 and lies within its bound") {
    for (const test::Known& known : test::known_problems()) {
        CAPTURE(known.name);
        const auto u = lb::solve<Real>(known.problem, {.tolerance = 1e-30_exact});
        CHECK(u.bound() <= Real("1e-30"));
        CHECK(test::measured_error<Wide>(u, known.exact, 16) <= u.bound());
    }
}

TEST_CASE("a degree so high that cells are solved by refinement gives the known solutions") {
    const std::vector<test::Known> problems = test::known_problems();
    for (std::size_t k = 0; k < problems.size(); k += 5) {
        CAPTURE(problems[k].name);
        const auto u =
            lb::solve<Real>(problems[k].problem, {.tolerance = 1e-30_exact, .order = 64});
        CHECK(test::measured_error<Wide>(u, problems[k].exact, 16) <= u.bound());
    }
}

TEST_CASE("a fast reaction reaches 1e-30") {
    using lb::x;
    // The outer solution is f/c, up to terms of size 1e-6.
    const auto problem =
        lb::conservative(1e-6_exact, 2 + x, 1'000'000 * (1 + cos(x)), 1'000'000 * exp(1 - x));
    const auto u = lb::solve<Real>(problem, {.tolerance = 1e-30_exact});
    CHECK(static_cast<double>(u(Real(0.5))) ==
          Approx(std::exp(0.5) / (1 + std::cos(0.5))).margin(1e-5).epsilon(0));
    CHECK(u.bound() <= Real("1e-30"));
    CHECK(u.mesh().cells() <= 60);
}
