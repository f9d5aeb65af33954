// Built-in and defined functions. Expected values are worked out by hand, or come from <cmath>.
#include <cmath>
#include <layerbound/expression/evaluate.hpp>
#include <layerbound/text.hpp>
#include <string>
#include <utility>
#include <vector>
#include "support/catch.hpp"
#include "text/checks.hpp"

namespace {

/// The right side of -u'' = f at a point.
double source(const std::string& definitions, const std::string& f, double at,
              const std::vector<std::string>& settings = {}) {
    const std::string text = definitions + "\n-u'' = " + f + dirichlet;
    return lb::evaluate(lb::parse_problem(text, settings).problem.equation.f, at);
}

/// The sign that the reader finds for a constant.
double sign_of(const std::string& constant) {
    const std::string text = '(' + constant + ")*u'' + u' = 0" + dirichlet;
    return lb::evaluate<double>(lb::parse_problem(text).problem.equation.b_outside);
}

/// The sum of `term` with k/(count + 1) for @, for k from 1 to count.
std::string pieces(const std::string& term, int count) {
    std::string sum = "(0";
    for (int k = 1; k <= count; ++k) {
        const std::string point = std::to_string(k) + '/' + std::to_string(count + 1);
        sum += " + ";
        for (const char symbol : term) {
            sum += symbol == '@' ? point : std::string(1, symbol);
        }
    }
    return sum + ')';
}

}  // namespace

TEST_CASE("each function has its value", "[text]") {
    const double t = 0.375;
    for (const auto& [text, expected] : std::vector<std::pair<std::string, double>>{
             {"erfc(x)", std::erfc(t)},
             {"expm1(x)", std::expm1(t)},
             {"log1p(x)", std::log1p(t)},
             {"log10(x)", std::log10(t)},
             {"asin(x)", std::asin(t)},
             {"acos(x)", std::acos(t)},
             {"asinh(x)", std::asinh(t)},
             {"acosh(1 + x)", std::acosh(1 + t)},
             {"atanh(x)", std::atanh(t)},
             {"sech(x)", 1 / std::cosh(t)},
             {"pow(x, 1 + x)", std::pow(t, 1 + t)},
             {"sin'(2*x)", std::cos(2 * t)},
             {"sign(x) + 2*sign(x - 1) + 4*sign(x - 0.375)", -1}}) {
        INFO(text);
        CHECK(source("", text, t) == Approx(expected).epsilon(1e-14));
    }
    refused("-u'' = pow(u, 2)", "nonlinear");
    rejected("-u'' = pow(x)", "takes 2 arguments, not 1");
}

TEST_CASE("signs of constants are decided through each function", "[text]") {
    for (const char* positive :
         {"erfc(1e9)", "sech(1e9)", "expm1(1e-400)", "log1p(1e-400)", "asinh(1e-400)",
          "acos(1 - 1e-30)", "acosh(1 + 1e-30)", "atanh(1 - 1e-40)", "asin(1 - 1e-30)",
          "sign(1e-400)", "erfc(1) - 0.1572", "0.1573 - erfc(1)", "acos(0.5) - 1.047",
          "1.048 - acos(0.5)", "log10(2) - 0.301", "0.302 - log10(2)", "acos(-1) - 3.14"}) {
        INFO(positive);
        CHECK(sign_of(positive) == 1);
    }
    for (const char* negative : {"expm1(-1e-400)", "log1p(1e-30 - 1)", "log10(0.5)", "asin(-1)",
                                 "atanh(-0.5)", "asinh(-1e400)", "sign(3 - pi)", "pow(-2, 3)"}) {
        INFO(negative);
        CHECK(sign_of(negative) == -1);
    }
    for (const std::string zero : {"2*asin(1) - pi", "acos(1)", "acosh(1)", "erfc(0) - sech(0)",
                                   "log10(10) - 1", "log1p(0)", "sign(0)"}) {
        refused('(' + zero + ")*u'' = 1", "its factor is zero");
    }
    for (const std::string outside :
         {"asin(1 + 1e-30)", "acos(-2)", "acosh(0.5)", "atanh(1)", "log1p(-1)", "log10(0)"}) {
        rejected(outside + "*u'' = 1", "not a real number");
    }
}

TEST_CASE("sign jumps", "[text]") {
    refused("-u'' = sign(x - 0.5)'", "jumps at x = 0.5");
    CHECK(source("t = x - 0.5", "(sign(t)*t^2)'", 0.25) == 0.5);
}

TEST_CASE("a definition hides a function that is not reserved", "[text]") {
    for (const std::string name : {"erfc", "expm1", "log1p", "log10", "asin", "acos", "asinh",
                                   "acosh", "atanh", "sech", "sign", "pow"}) {
        INFO(name);
        CHECK(source(name + " = 3", name + "*x + " + (name + "(x)"), 2) == 9);
        CHECK(source(name + " = x^2", name + "'(x)", 2) == 4);
        CHECK(source(name + "(x) = 5*x", name + "(3)", 2) == 15);
        CHECK(source("", name + "(x)\n" + (name + " = 7"), 2) == 7);
        CHECK(source("", name + "(x)", 2, {name + "=7"}) == 7);
        rejected("a = " + name + "(x); " + (name + " = 2; -u'' = a"), "before its definition");
    }
    // A name is printed without a parenthesis, and with its value.
    const auto lines =
        lb::parse_problem(std::string("sech = 0.5; -u'' = sech(x)*x") + dirichlet).description();
    CHECK(lines[4].second == "sech*x");
    CHECK(lines.back().second == "sech = 0.5");
    rejected("erf = 1; -u'' = erf", "built in");
}

TEST_CASE("a defined function takes any argument", "[text]") {
    const char* defined = "t = 100; b = 2 + x; f(x) = x^2 + b; g(t) = 3*t; k(s) = f(g(s))";
    CHECK(source(defined, "f(1 - x)", 3) == 4);
    CHECK(source(defined, "f(0) + g(t)", 3) == 302);
    CHECK(source(defined, "f(g(x)) + k", 1) == 28);
    CHECK(source(defined, "f'(2*x)", 3) == 13);
    CHECK(source(defined, "f(2*x)'", 3) == 26);
    CHECK(source(defined, "k''(x/2)", 3) == 18);
    CHECK(source(defined, "g(2)", 3, {"g(z) = z^3"}) == 8);
    CHECK(source(defined, "g(2)", 3, {"g = x^4"}) == 16);
    rejected("g(t) = t; -u'' = t", "unknown name `t`");
    rejected("g(d) = 2d-6; -u'' = g", "ambiguous");
    rejected("g(pi) = 1; -u'' = g", "cannot be a parameter");
    rejected("g(t) = g(t - 1); -u'' = g", "in terms of itself");
    rejected("g(a, b) = a; -u'' = 1", "one parameter");
    refused("g(t) = t^2; -u'' = g(u)", "nonlinear");
}

TEST_CASE("a parameter is not confused with x", "[text]") {
    const char* defined = "b = 10*x; p(n) = x^n + b; q(a) = p(a + 1)*a; r(x) = q(2)";
    CHECK(source(defined, "p(2)", 3) == 39);
    CHECK(source(defined, "p(x - 1)", 3) == 39);
    CHECK(source(defined, "q(2)'", 3) == 74);
    CHECK(source(defined, "r(x - 1)", 3) == 56);
    rejected("p(n) = x^n; -u'' = p", "is a function");
    rejected("p(n) = x^n; -u'' = p'(2)", "ambiguous");
    rejected("p(n) = (x^n)'; -u'' = p(2)", "ambiguous");
}

TEST_CASE("a call does not turn 0/0 into 0", "[text]") {
    CHECK(std::isnan(source("f(t) = t/(exp(t) - 1)", "f(0)", 3)));
    CHECK(std::isnan(source("f(t) = t/(exp(t) - 1) + x", "f(0)", 3)));
    CHECK(std::isnan(source("f(t) = x*((t - 1)/log(t))", "f(1)", 3)));
    CHECK(std::isnan(source("f(t) = x^(t/sin(t))", "f(0)", 3)));
    CHECK(source("p(n) = x^n", "p(0)' + p(1)'' + p(2)''", 0) == 2);
    CHECK(source("p(n) = x^(2*n + 3)", "p(-1)'' + p(-1)'", 0) == 1);
}

TEST_CASE("a call never hides the point mass of a jump", "[text]") {
    const std::string step = "H(t) = if(t < 2, t, 3*t); ";
    CHECK(source(step, "H'(x) + H'(x + 3) + H(x/2)'", 0.5) == 4.5);
    CHECK(source(step + "k(s) = H'(x + s)", "k(0.5) + k(2)", 0.5) == 4);
    CHECK(source("f(t) = t^2", "f'(if(x < 0.5, 1, 2))", 0.75) == 4);
    refused(step + "-u'' = H(4*x)'", "jumps");
    refused(step + "-u'' = H'(4*x)", "jumps");
    refused(step + "-u'' = H'(4*x^2)", "not linear");
    refused(step + "h = H'; p(x) = h + x; -u'' = p(4*x)", "jumps");
    refused(step + "h(t) = H'(2*t); -u'' = h(2*x)", "jumps");
    refused(step + "k(s) = H'(x + s); -u'' = k(1.5)", "jumps");
    refused("-u'' = abs''(x - 0.5)", "jumps");
    refused("f(t) = abs(t)/t; -u'' = f'(x - 0.5)", "divides by zero");
}

TEST_CASE("calls are held to the limits", "[text]") {
    const auto nested = [](const std::string& rule) {
        std::string text = "f0(t) = sin(t)\n";
        for (int k = 1; k <= 40; ++k) {
            text += 'f' + std::to_string(k) + "(t) = ";
            for (const char symbol : rule) {
                text += symbol == '@' ? 'f' + std::to_string(k - 1) : std::string(1, symbol);
            }
            text += '\n';
        }
        return text + "-u'' = f40";
    };
    rejected(nested("@(@(t))"), "limit of 2000 operations");
    rejected(nested("@(t/2) + @(t/3)"), "limit of 1000000 steps");
}

TEST_CASE("thousands of pieces are within the limits", "[text]") {
    const std::string text = "w = " + pieces("if(x < @, 0, 1)", 3999) +
                             "; -u'' - (1 + x)*(w*u)' - w*u' + 2*w*u = w" + dirichlet;
    const auto law = lb::parse_problem(text).problem.equation;
    CHECK(lb::evaluate(law.b_outside, 0.5001) == 2000);
    CHECK(lb::evaluate(law.c, 0.5001) == 6000);
    CHECK(lb::evaluate(law.f, 0.5001) == 2000);
    const std::string ramps = pieces("if(x < @, 0, x - @)", 1999);
    CHECK(source("", "(3*" + ramps + "/2)'", 0.5001) == 1500);
    refused("-u'' = (" + ramps + " - if(x < 0.75, 0, 1e-30))'", "jumps at x = 1500/2000");
}

TEST_CASE("the jumps of terms are added with their weights", "[text]") {
    const std::string steps =
        "a = if(x < 0.25, 0, 1); b = if(x < 1/4, 0, 2); c = if(x < 0.5, 0, x - 0.5); ";
    CHECK(source(steps, "(4*a - (b + b) + c)'", 0.75) == 1);
    CHECK(source(steps, "(-a + b/2 + c)'", 0.75) == 1);
    CHECK(source(steps, "(x*(2*a - b) + c)'", 0.75) == 1);
    for (const char* jumping : {"a + a - b/2 + c", "2*a + b + c", "-(2*a) - b + c", "a - 2*b + c",
                                "(2*a - b) + x*a + c", "a*c + a^2 - b"}) {
        refused(steps + "-u'' = (" + jumping + ")'", "jumps");
    }
}
