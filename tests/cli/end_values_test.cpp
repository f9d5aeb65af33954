// Values at an end, in conditions and in what is shown: each is the limit along the solution.
#include "cli/program.hpp"

using namespace cli_test;
using Catch::Contains;

namespace {

/// The one name that is shown is proven to have this value at the point.
Json check_value(const std::string& problem, const std::string& shown, const Wide& exact,
                 const std::string& at = "0") {
    CAPTURE(problem, shown, at);
    Json result = Program().json({"solve", problem, "--show", shown, "--at", at});
    CHECK(result["certified"] == true);
    CHECK(number(result["bound"]) <= Wide("1e-10"));
    CHECK(abs(number(result["values"][0][shown]) - exact) <= number(result["bound"]));
    return result;
}

constexpr const char* hyperbolic = "u'' = u; u(0) = 0; u(1) = 1";

}  // namespace

TEST_CASE("a value at an end can be shown, alone or in a formula") {
    const Wide one = 1;
    CHECK(check_value(hyperbolic, "u'(0)", 1 / sinh(one))["unique"] == "everywhere");
    check_value(hyperbolic, "u'(1)", 1 / tanh(one));
    check_value(hyperbolic, "u''(1)/u'(0)", sinh(one));
    check_value(hyperbolic, "u(1) - u", 1 - sinh(one / 2) / sinh(one), "0.5");
    check_value("u'' - u = x; u'(0) = u'(1); u(0) = u(1)", "u(0)", -one / 2, "0.3");
    check_value("u' = u^2; u(0) = 1; interval 0, 0.99", "u(0.99)", 100);
    check_value("k = 2 + x; (k*u')' = 0; u(0) = 0; u(1) = log(3/2)", "k(0)*u'(0)", 1);
    check_value("-u''/100 - u' = 0; u(0) = 1; u(1) = exp(-100)", "u'(0)", -100);
    check_value("u'' + 2/x*u' = u; u'(0) = 0; u(1) = sinh(1)", "u''(0)", one / 3);
    check_value("u'' + 2/(x - 1)*u' = u; u'(1) = 0; u(0) = sinh(1)", "u''(1)", one / 3);

    const Program program;
    program.refuses({"solve", hyperbolic, "--show", "u(0.5)"}, 2, "u(0.5) is not at an end");
    program.refuses({"solve", std::string(hyperbolic) + "; k = 2 + x", "--show", "k(0.5)*u"}, 2,
                    "ambiguous");
}

TEST_CASE("showing a value at an end finds the same branch") {
    // u(1/2) = 2 log cosh(theta/4) and u'(0) = theta tanh(theta/4), with theta = 8 on the upper
    // one.
    const std::string upper = "u'' + k*exp(u) = 0; u(0) = 0; u(1) = 0; k = 32/cosh(2)^2";
    const Json result = Program().json({"solve", upper + "; guess u = 16*x*(1 - x)", "--show",
                                        "u'(0)", "--from", "k=1", "--tol", "1e-40"});
    CHECK(abs(number(result["values"][0]["u'(0)"]) - 8 * tanh(Wide(2))) <= number(result["bound"]));
}

TEST_CASE("a tie at an end takes the piece that applies next to it") {
    check_value("M = max(x*u, 0); u'' = 0; M'(0) + u(0) = -1; u(1) = 0", "u", -1);
    check_value("M = max(sin(x)*u, 0); u'' = 0; M'(0) + u(0) = 1; u(1) = 0", "u", Wide(1) / 2);
    check_value("M = min((x - 1)*u, 0); u'' = 0; M'(1) + u(1) = 4; u(0) = 0", "u", 2, "1");
    check_value("M = abs(u); u'' = 0; u(0) = 0; M'(0) + 2*u'(0) = -1; interval 0, 1", "u'", -1);
    check_value("M = u*0^x + u; u'' = 0; M(0) = 1; u(1) = 0", "u", 1);
    check_value("M = if(sqrt(x) > 0, u, 2*u); u'' = 0; M(0) = 1; u(1) = 0", "u", 1);
    Program().refuses({"solve", "M = abs(x*u); u'' = 0; M'(0) = -1; u(1) = 0"}, 3, "layerbound: ");
}

TEST_CASE("0/0 at an end is a limit or is refused") {
    const Json result =
        Program().json({"solve", "q = x/u; u'' = 0; u(0) = 0; q(0) + u(1) = 3", "--at", "1"});
    const Wide slope = number(result["values"][0]["u"]);
    CHECK(abs(abs(2 * slope - 3) - sqrt(Wide(5))) <= 2 * number(result["bound"]));
    CHECK(result["unique"] == "nearby");

    check_value("q = sin(x)/(u - 1); u'' = 0; u(0) = 1; u(1) = 5", "q(0)", Wide(1) / 4);
    check_value("q = (1 - cos(x))/u^2; u'' = 0; u(0) = 0; u(1) = 5", "q(0)", Wide(1) / 50);
    check_value("q = u*(1/x)*cos(x); u'' = 0; u(0) = 0; u(1) = 5", "q(0)", 5);
    check_value("q = (sin(x)/x - 1)/x^2*u; u'' = 0; q(0) = 1; u(1) = 0", "u", -6);
    check_value("q = (1/sin(x) - 1/x)/x*u; u'' = 0; q(0) = 1; u(1) = 0", "u", 6);
    CHECK(check_value("q = x/u; u'' = 0; u(0) = 1; q(0) + u(1) = 3", "u", 3, "1")["unique"] ==
          "everywhere");

    // Here u(0) = 0 only follows, and x/u would then not go to 0.
    const Program program;
    program.refuses({"solve", "q = x/u; u'' = 0; u(0) + u(1) = 3; q(0) + u(1) = 3"}, 3,
                    "in a condition");
    program.refuses({"solve", "q = x*u; u'' = 0; u(0) + u(1) = 3; q(0)/u(0) + u(1) = 3"}, 3,
                    "layerbound: ");
    program.refuses({"solve", "q = x*log(u); u'' = 0; u(0) = 0; q(0) + u(1) = 3"}, 3, "no value");
    program.refuses({"solve", "q = u^x; u'' = 0; u(0) = 0; q(0) + u(1) = 3"}, 3, "no value");
}

TEST_CASE("a function means the same whether its constants are known or not") {
    const std::string step = "f(x) = if(x < 1, a, 2*a); ";
    check_value("a = 3; " + step + "u' = 0; u(1) = f(1); interval 0, 1", "u", 6);
    check_value(step + "u' = 0; u(0) = 6; u(1) = f(1); guess a = 1", "a", 3);
    check_value(step + "u' = 0; u(0) = 6; u(0) = f(1); guess a = 1", "a", 3);
    check_value(step + "u' = f(x + 1); u(0) = 0; u(1) = 6; guess a = 1", "a", 3);
    check_value("f = if(x < 1, a, 2*a); u' = 0; u(0) = 6; u(1) = f(1); guess a = 1", "a", 3);
    Program().refuses({"solve", "u' = a(2); u(0) = 0; u(1) = 1; guess a = 1"}, 3, "a(2)");
}

TEST_CASE("two signs in a row are read as a minus, with a note") {
    const Program program;
    const Outcome outcome =
        program.run({"solve", "m = 2 +- 0.1; u'' = 0; u(0) = m; u(1) = m", "--at", "0"});
    CHECK_THAT(outcome.out, Contains("1.9000000000") || Contains("1.8999999999"));
    CHECK_THAT(outcome.err, Contains("`2 +- 0.1`") && Contains("minus"));
    CHECK(program.run({"solve", "m = 2 + -0.1; u'' = 0; u(0) = m; u(1) = m"}).err.empty());
}
