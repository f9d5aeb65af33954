// Each kind of problem that can be stated, against a solution that is known in closed form.
#include <cmath>
#include <numbers>
#include <string>
#include <vector>
#include "support/catch.hpp"
#include "support/systems.hpp"

namespace lb = layerbound;
using test::TextProblem;

namespace {

struct Case {
    const char* text;
    const char* exact;
    const char* name = "u";
};

void check_cases(const std::vector<Case>& cases) {
    for (const auto& [text, exact, name] : cases) {
        INFO(text);
        const TextProblem problem{text};
        const lb::EquationsOptions<double> options{.relative_tolerance = 1e-8, .show = {name}};
        for (const auto& s : {lb::solve(problem.equations(), options),
                              lb::solve_certified(problem.equations(), options)}) {
            CHECK(problem.error(s[name], exact) <= s.bound());
            CHECK(s.bound() <= 1.001e-8 * problem.error(s[name], "0") + 1e-300);
        }
    }
}

double proven_value(const std::string& text, const char* name, double at) {
    return lb::solve_certified<double>(TextProblem{text}.equations(),
                                       {.relative_tolerance = 1e-9, .show = {name}})[name](at);
}

}  // namespace

TEST_CASE("layers anywhere") {
    check_cases({
        {"1e-8*u'' + (x - 0.3137)*u' = 0; u(0) = 0; u(1) = 2", "1 + erf((x - 0.3137)/sqrt(2e-8))"},
        {"1e-6*u'' + u'^2 = 1; u(0) = 0.7 - 1e-6*log(2); u(1) = 0.3 - 1e-6*log(2)",
         "abs(x - 0.7) + 1e-6*log((1 + exp(-2e6*abs(x - 0.7)))/2)"},
        {"a = exp(-x/1e-3) + x; b = exp((x - 1)/1e-5) + x^2; 1e-3*u'' + u' - u + v = 1 - a + b;"
         "1e-5*v'' - v' + u - 2*v = 2e-5 - 2*x + a - 2*b; u(0) = 1; u(1) = a(1); v(0) = b(0);"
         "v(1) = 2",
         "b", "v"},
        {"1e-8*u'''' + 4*u = 4; u(0) = 0; u'(0) = 0; u(1) = 0; u'(1) = 0;"
         "w(d) = exp(-100*d)*(cos(100*d) + sin(100*d))",
         "1 - w(x) - w(1 - x)"},
        {"1e-10*u'''' - u'' = 0; u(0) = 1e-5; u'(0) = 0; u(1) = 1; u'(1) = 1", "1 - exp(-1e5*x)",
         "u'"},
        {"u'' + 2/x*u' = 1e8*u; u'(0) = 0; u(1) = 1", "exp(1e4*(x - 1))/x"},
    });
}

TEST_CASE("SI units") {
    // Gouy and Chapman's layer, a nanometre wide, with its potential or its charge given.
    const std::string salt =
        "q = 1.602e-19; kT = 4.11e-21; n = 6e25; p = 78*8.854e-12; k = sqrt(2*n*q^2/(p*kT));"
        "phi'' = 2*q*n/p*sinh(q*phi/kT); V = 0.25; phi(1e-4) = 0;";
    const char* exact = "4*kT/q*atanh(tanh(q*V/(4*kT))*exp(-k*x))";
    check_cases({
        {(salt + "phi(0) = V").c_str(), exact, "phi"},
        {(salt + "phi'(0) = -2*kT*k/q*sinh(q*V/(2*kT))").c_str(), exact, "phi"},
        // A radiating wall, whose surroundings are such that its surface has 800 K.
        {"k = 1.5; s = 5.67e-8; (k*T')' = 0; T(0) = 1200;"
         "-k*T'(0.1) = s*(T(0.1)^4 - (800^4 - 6000/s))",
         "1200 - 4000*x", "T"},
    });
}

TEST_CASE("jumps keep their meaning") {
    check_cases({
        {"k = if(x < 0.5, 1, 4); (k*u')' = 0; u(0) = 0; u(1) = 1", "1.6/k", "u'"},
        {"k = if(x < 0.5, 1, 4); k*u'' = 1; u(0) = 0; u'(0) = 0; interval 0, 1",
         "min(x, 0.5) + max(x - 0.5, 0)/4", "u'"},
        {"k = if(x < 0.5, 1, 4); (k*u*u')' = 0; u(0) = 1; u(1) = 2",
         "sqrt(1 + 3*if(x < 0.5, 1.6*x, 0.6 + 0.4*x))"},
        {"k = if(x < 0.5, 1, 2); M = k*u''; M'' = 0; u(0) = 0; u'(0) = 0; M(1) = 1; M'(1) = 0",
         "min(x, 0.5) + max(x - 0.5, 0)/2", "u'"},
        {"b = if(x < 0.5, 1, 2); u'' + (b*u)' = 0; u(0) = 1; u'(0) = -1; interval 0, 1",
         "if(x < 0.5, exp(-x), exp(0.5 - 2*x))"},
        {"b = if(x < 0.5, 1, 2); (b*u)' = 0; u(0) = 2; interval 0, 1", "2/b"},
    });
}

TEST_CASE("the centre of a sphere or a cylinder") {
    check_cases({
        {"(x^2*u')'/x^2 = 6; u'(0) = 0; u(1) = 1", "x^2"},
        {"x*u'' + u' = 4*x; u'(0) = 0; u(1) = 1", "x^2"},
        {"(x*(1 + u)*u')'/x = 4 + 8*x^2; u'(0) = 0; u(1) = 1", "x^2"},
        {"u'' - 2/(1 - x)*u' = 6; u'(1) = 0; u(0) = 1", "(1 - x)^2"},
        {"k = if(x < 0.5, 1, 4); (x^2*k*u')'/x^2 = -6; u'(0) = 0; u(1) = 0",
         "if(x < 0.5, 0.4375 - x^2, (1 - x^2)/4)"},
        {"u'' + 2/x*u' = v; v'' + 2/x*v' = 6; u'(0) = 0; v'(0) = 0; u(1) = 0.05; v(1) = 1",
         "x^4/20"},
        {"u'' + 2/x*u' + u^5 = 0; u(0) = 1; u'(0) = 0; interval 0, 10", "1/sqrt(1 + x^2/3)"},
        {"u'' + u'/x + exp(u) = 0; u'(0) = 0; u(1) = 0; b = 3 - sqrt(8)", "log(8*b/(1 + b*x^2)^2)"},
    });
}

TEST_CASE("what is defined stays solvable when the reduction cancels it") {
    check_cases({
        {"log(u)' = 1; u(0) = 1; interval 0, 1", "exp(x)"},
        {"u'' + 2*u'/x = 6 + log(u)/x - log(u)/x; u'(0) = 0; u(1) = 2", "1 + x^2"},
        {"u'' + 2*u'/x = 6; u'(0)/u(0) = 0; u(1) = 2; guess u = 1", "1 + x^2"},
        {"(x^2*exp(x)*u')'/(x^2*exp(x)) = 6 + 2*x; u'(0) = 0; u(1) = 1", "x^2"},
    });
    const TextProblem linear{"(u'/(1 + x))' = 0; u(0) = 0; u(1) = 1.5"};
    CHECK(lb::solve_certified<double>(linear.equations()).is_unique_everywhere());
}

TEST_CASE("constants, coupled ends, and all conditions at one end") {
    check_cases({
        {"u'' + lam*u = 0; u(0) = 0; u(1) = 0; u'(0) = 1; guess lam = 10", "pi^2", "lam"},
        {"u'' + lam*u = 0; u(0) = 0; u(1) = 0; u'(0) = 1; guess lam = 90; guess u = sin(9*x)/9",
         "9*pi^2", "lam"},
        {"u'' = 0; u(0) = a; u(1) = 2*a; u'(0) = 1; guess a = 0", "1 + x"},
        {"u'' - u = sin(2*pi*x); u(0) = u(1); u'(0) = u'(1)", "-sin(2*pi*x)/(1 + 4*pi^2)"},
        {"u' = cos(x) + sin(x)^3 - u^3; u(0) = u(2*pi)", "sin(x)"},
        {"u' = u; u(0)*u(1) = e; guess u = 1", "exp(x)"},
        {"u' = u^2; u(0) = 1; interval 0, 0.999", "1/(1 - x)"},
        {"u'' = 2*u^3; u(9) = 0.1; u'(9) = -0.01; interval 0, 9", "1/(1 + x)"},
        {"1e-8*u' = 1e-8*cos(x) + sin(x)^3 + sin(x) - u - u^3; u(0) = 0; interval 0, 10", "sin(x)"},
        {"u'' = -u; u(0) = 0; u'(0) = 1; interval 0, 160", "sin(x)"},
    });
}

TEST_CASE("systems, orders and names") {
    check_cases({
        {"u'' + x*v'' = 2 + 6*x^2; v'' - x*u'' = 4*x; u(0) = 0; u(1) = 1; v(0) = 0; v(1) = 1",
         "x^3", "v"},
        {"u'' = v'; v' = 2; u(0) = 0; u(1) = 1; v(0) = 0", "x^2"},
        {"u'''''' = u; u(0) = 1; u'(0) = 1; u''(0) = 1; u(1) = e; u'(1) = e; u''(1) = e", "exp(x)"},
        {"variable t; x''(t) = -x(t); x(0) = 0; x(L) = 1; L = 1", "sin(t)/sin(1)", "x"},
        {"k(T) = 1 + T; (k(T)*T')' = 0; T(0) = 0; T(1) = 1", "sqrt(1 + 3*x) - 1", "T"},
        {"u*u'' + u'^2 + 1 = 0; u(0) = 1; u(1) = 1", "sqrt(1 + x - x^2)"},
        {"guess = 2; interval = 3; variable = 1; u'' = guess*interval*variable; u(0) = 0; u(1) = 3",
         "3*x^2"},
        {"u'' = u^3 + v; v'' = u*v; u(0) = 1; u'(0) = -1/sqrt(2); v(0) = 0; v(1) = 0",
         "1/(1 + x/sqrt(2))"},
    });
}

TEST_CASE("both branches of Bratu's problem") {
    // u(1/2) = 2 log cosh(t/4), where t = sqrt(2) cosh(t/4).
    const auto peak = [](double t) {
        for (int step = 0; step < 30; ++step) {
            t -= (t - std::numbers::sqrt2 * std::cosh(t / 4)) /
                 (1 - std::numbers::sqrt2 * std::sinh(t / 4) / 4);
        }
        return 2 * std::log(std::cosh(t / 4));
    };
    const std::string bratu = "u'' + exp(u) = 0; u(0) = 0; u(1) = 0;";
    CHECK(proven_value(bratu, "u", 0.5) == Approx(peak(1)).epsilon(2e-9));
    CHECK(proven_value(bratu + "guess u = 16*x*(1 - x)", "u", 0.5) ==
          Approx(peak(11)).epsilon(2e-9));
}

TEST_CASE("well-known numbers") {
    // Blasius's skin friction, the first zero of J_0 squared, and the period of van der Pol's
    // cycle.
    CHECK(proven_value("f''' + f*f''/2 = 0; f(0) = 0; f'(0) = 0; f'(20) = 1", "f''", 0) ==
          Approx(0.332057336215).epsilon(2e-9));
    CHECK(proven_value("u'' + u'/x + lam*u = 0; u'(0) = 0; u(0) = 1; u(1) = 0; guess lam = 5",
                       "lam", 0) == Approx(std::pow(2.404825557696, 2)).epsilon(2e-9));
    CHECK(proven_value("u'' = T*(1 - u^2)*u' - T^2*u; u(0) = u(1); u'(0) = u'(1); u'(0) = 0;"
                       "guess T = 6.5; guess u = 2*cos(2*pi*x)",
                       "T", 0) == Approx(6.663286859323).epsilon(2e-9));
}

TEST_CASE("a solution past a fold is found from another start") {
    // The branch from u = 1 ends near theta = 0.52. On the ignited one the centre is starved.
    const double centre = proven_value(
        "u'' + 2/x*u' = u*exp(8*(1 - u)/(1 + 0.4*(1 - u))); u'(0) = 0; u(1) = 1", "u", 0);
    CHECK((0 < centre && centre < 1e-3));
}
