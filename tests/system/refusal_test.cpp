// What the general engine does not solve, and that it says why.
#include <string>
#include "support/catch.hpp"
#include "support/systems.hpp"

namespace lb = layerbound;
using test::TextProblem;
using Cause = lb::NoConvergence::Cause;

namespace {

template <class Exception>
void refused(const std::string& text, const std::string& cause,
             const lb::EquationsOptions<double>& options = {}) {
    INFO(text.substr(0, 200));
    try {
        lb::solve_certified<double>(TextProblem{text}.equations(), options);
        FAIL_CHECK("it was solved");
    } catch (const Exception& error) {
        CHECK_THAT(error.what(), Catch::Contains(cause));
    }
}

void check_reached(const TextProblem& problem, Cause cause, double reached,
                   const lb::detail::SystemFamily& family = {}) {
    INFO(problem.text);
    try {
        lb::detail::solve_system<double>(problem.system(), {.family = family});
        FAIL_CHECK("it was solved");
    } catch (const lb::NoConvergence& failure) {
        CHECK(failure.cause() == cause);
        CHECK(failure.reached() == Approx(reached).epsilon(0.003));
    }
}

}  // namespace

TEST_CASE("statements that are no problem") {
    using lb::InvalidInput;
    refused<InvalidInput>("u'' = u; u(0) = 1; u(1) = 1; u'(0) = 0", "needs 2 conditions");
    refused<InvalidInput>("u''' = u; u(0) = 1; u(1) = 1", "needs 3 conditions");
    refused<InvalidInput>("u'' = v'; u(0) = 1; u(1) = 1; v(0) = 0", "1 equation for 2 unknown");
    refused<InvalidInput>("u'' = 1; u' = x; u(0) = 1; u(1) = 1", "2 equations for 1 unknown");
    refused<InvalidInput>("u'' = u^2; u(0) = 1; u(inf) = 0", "Cut a half line");
    refused<InvalidInput>("u'' = u; u(0) = 1; u'(0) = 0", "interval 0, 10");
    refused<InvalidInput>("u'' = a*u^2; u(0) = 0; u(1) = 1", "guess a = ");
    refused<InvalidInput>("y'' = t*y; y(0) = 0; y(1) = 1", "variable t");
    refused<InvalidInput>("x'' = -x; x(0) = 0; x(1) = 1", "variable t");
    refused<InvalidInput>("u'' = u^2; u(0) = 0; u(1) = 1; guess u = u",
                          "cannot depend on an unknown");
}

TEST_CASE("problems that are not covered") {
    using lb::Unsupported;
    refused<Unsupported>("u''^2 = 1; u(0) = 0; u(1) = 0", "not linear in u''");
    refused<Unsupported>("(x - 0.5)*u'' + u = 1; u(0) = 0; u(1) = 0", "vanishes inside");
    refused<Unsupported>("u'' = u; u(0) = 1; u(0.5) = 1; u(1) = 0", "is inside the interval");
    refused<Unsupported>("u'' = u*u(1); u(0) = 1; u(1) = 1", "unknown constant in its place");
    refused<Unsupported>("u'' = if(x < 0.5, 0, 1)'; u(0) = 0; u(1) = 0", "point mass");
    refused<Unsupported>("u'' + u'/x - u/x^2 = 0; u(0) = 0; u(1) = 1", "pole of higher order");
    refused<Unsupported>("u'' - u'/x = 1; u'(0) = 0; u(1) = 1", "not shown to be positive");
    refused<lb::NoConvergence>("u*u'' = 1; u(0) = -1; u(1) = 1", "factor of a highest derivative");
}

TEST_CASE("nothing false is proven") {
    refused<lb::NoConvergence>("u'' + 4*exp(u) = 0; u(0) = 0; u(1) = 0", "fold");
    refused<lb::Unsupported>("u'' + pi^2*u = 0; u(0) = 0; u(1) = 0", "singular");
    refused<lb::Unsupported>("u'' + pi^2*u = 1; u(0) = 0; u(1) = 0", "singular");
    refused<lb::Unsupported>("u'' = 0; u'(0) = 1; u'(1) = 1", "singular");
    refused<lb::Unsupported>("u'' = u; u(0) = 1; 2*u(0) = 2; interval 0, 1", "not independent");
    refused<lb::Unsupported>("u'' + u'/x = 1; u'(0) = 1e-3; u(1) = 0", "exactly u'(0) = 0");
    refused<lb::NoConvergence>("u'' = sqrt(u); u(0) = -1; u(1) = 1", "root of an unknown");
    refused<lb::Error>("u'' = sqrt(u); u(0) = 0; u(1) = 0", "no solution");
    refused<lb::Error>("u'' = 100*sqrt(u); u(0) = 1; u(1) = 1", "domain");
    refused<lb::NoBound>("u' = sqrt(u); u(0) = 0; interval 0, 1", "must be finite");
    refused<lb::Error>("u'' = 1/(x - 0.5); u(0) = 0; u(1) = 0", "finite");
    refused<lb::NoBound>("u*u'' = 0; u(0) = -1; u(1) = 1", "finite");
    refused<lb::NoBound>("(if(u < 0.5, 1, 2)*u')' = 0; u(0) = 0; u(1) = 1", "jump");
}

TEST_CASE("what the reduction cancels or differentiates must still be defined") {
    const std::string sphere = "u'(0) = 0; u(1) = -1; u'' + 2*u'/x = ";
    refused<lb::NoBound>(sphere + "atan(tan(3*x))'", "tan(3*x) is not finite");
    refused<lb::Unsupported>(sphere + "sqrt(x - 0.5)/sqrt(x - 0.5)", "factor that cancels");
    refused<lb::Unsupported>(sphere + "(x - 0.3)/(x - 0.3)", "factor that cancels");
    refused<lb::NoBound>(sphere + "1 + log(u)/x - log(u)/x", "log(u)");
    refused<lb::NoBound>("u'' + 2*u'/x = u; u'(0)/sqrt(u(0) - 5) = 0; u(1) = 1", "in a condition");
    refused<lb::NoBound>("u'' + 2*u'/x = u; u'(0)/u(0) = 0; u(1) = 0; guess u = 1",
                         "in a condition");
    refused<lb::NoBound>("log(u)' = 1; u(0) = -1; interval 0, 1; guess u = -1", "log(u)");
    refused<lb::NoBound>("(u' + log(x - 2))' = u^2; u(0) = 1; u(1) = 0", "log(x - 2)");
    refused<lb::NoBound>("(u + sqrt(a))' = 1; u(0) = a; u(1) = 0; guess a = 1", "sqrt(a)");
    refused<lb::NoBound>("M = log(u); u'' = 0; u(0) = -1; M'(1) = 0.5; guess u = -1", "log(u)");
}

TEST_CASE("a search that ends says how far it got") {
    constexpr double fold = 3.513830719;
    const TextProblem bratu{"lam = 4; u'' + lam*exp(u) = 0; u(0) = 0; u(1) = 0"};
    check_reached(bratu, Cause::stuck, fold / 4);
    check_reached(bratu, Cause::family, (fold - 0) / 4, bratu.family("lam=0"));
    check_reached({"u'' = -1 - u'^2; u(0) = 0; u(4) = 0"}, Cause::stuck, 3.14159 / 4);
    check_reached({"u' = u^2; u(0) = 0.8; interval 0, 2"}, Cause::blow_up, 1.25);
    check_reached({"u' = -exp(u); u(2) = 0; interval 0, 2"}, Cause::blow_up, 1);
}

TEST_CASE("a type that is too short asks for a wider one") {
    refused<lb::NeedsPrecision>("1e-3*u'' = u*u'; u(-1) = 1; u(1) = -1", "precision");
    refused<lb::NeedsPrecision>("0.01*u'' - x*u' + u = 0; u(-1) = 1; u(1) = 2", "precision");
    refused<lb::Error>("1e-20*u'' - u' = u^2; u(0) = 1; u(1) = 0", "precision");
    refused<lb::MissedTolerance>("u'' = u^2; u(0) = 1; u(1) = 0", "more precision",
                                 {.tolerance = 1e-20});
}

TEST_CASE("the limits are kept") {
    const auto chain = [](int count) {
        std::string text = "interval 0, 1;";
        for (int k = 1; k <= count; ++k) {
            const std::string u = 'u' + std::to_string(k);
            text.append(u).append("' = ").append(k == 1 ? "1" : 'u' + std::to_string(k - 1));
            text.append(";").append(u).append("(0) = 0;");
        }
        return text;
    };
    CHECK(lb::solve<double>(TextProblem{chain(32)}.equations())["u3"](1) == Approx(1.0 / 6));
    refused<lb::Unsupported>(chain(33), "32");
    const std::string wave = "u'' + 1e4*u = 0; u(0) = 0; u(1) = 1";
    refused<lb::MissedTolerance>(wave, "more cells than the limit", {.max_cells = 40});
    refused<lb::InvalidInput>(wave, "limit on cells is 0", {.max_cells = 0});
    refused<lb::InvalidInput>(wave, "degree is 1,", {.order = 1});
    refused<lb::InvalidInput>(wave, "tolerance is -1", {.tolerance = -1});
    refused<lb::InvalidInput>(wave, "no unknown \"v\"", {.show = {"v'"}});
    refused<lb::Unsupported>("u'' = -sin(u); u(0) = 1; u'(0) = 0; interval 0, 1e9",
                             "limit of 100 cells", {.max_cells = 100});
    refused<lb::Unsupported>("u'' = u^3; u(0) = 0; u(1) = 0", "absolute",
                             {.relative_tolerance = 1e-3});
}
