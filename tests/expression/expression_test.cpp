#include <cmath>
#include "support/errors.hpp"

using lb::x;
using namespace lb::literals;

// Zeros and ones are dropped from the type itself.
static_assert(std::same_as<decltype(derivative(2 + x)), lb::detail::One>);
static_assert(std::same_as<decltype(derivative(exp(lb::pi))), lb::detail::Zero>);
static_assert(std::same_as<decltype(derivative(sin(x))), decltype(cos(x))>);
static_assert(lb::Expression<decltype(if_else(x < 1, x, 0.5_exact))>);
static_assert(!lb::Expression<decltype(x < 1)> && !lb::Operand<bool> && !lb::Operand<const char*>);

namespace {

/// The tree and its run-time form against `plain`, and their derivatives against differences.
template <class E, class Plain>
void check_function(const E& expression, Plain plain) {
    CAPTURE(to_string(expression));
    const lb::Formula formula = expression;
    for (const double at : {0.2, 0.7, 1.3}) {
        const long double step = 1e-6L;
        const auto slope = static_cast<double>((plain(at + step) - plain(at - step)) / (2 * step));
        const auto value = static_cast<double>(plain(at));
        CHECK(evaluate(expression, at) == Approx(value).epsilon(1e-14));
        CHECK(evaluate(formula, at) == Approx(value).epsilon(1e-14));
        CHECK(evaluate(derivative(expression), at) == Approx(slope).epsilon(1e-9).margin(1e-12));
        CHECK(evaluate(derivative(formula), at) == Approx(slope).epsilon(1e-9).margin(1e-12));
    }
}

}  // namespace

TEST_CASE("every function has its value and its derivative") {
    using T = long double;
    check_function(exp(2 * x), [](T t) { return std::exp(2 * t); });
    check_function(log(1 + x), [](T t) { return std::log(1 + t); });
    check_function(sqrt(3 * x), [](T t) { return std::sqrt(3 * t); });
    check_function(sin(x * x), [](T t) { return std::sin(t * t); });
    check_function(cos(x / 2), [](T t) { return std::cos(t / 2); });
    check_function(tan(-x), [](T t) { return std::tan(-t); });
    check_function(sinh(x) / cosh(2 * x), [](T t) { return std::sinh(t) / std::cosh(2 * t); });
    check_function(tanh(3 * x) - atan(2 * x),
                   [](T t) { return std::tanh(3 * t) - std::atan(2 * t); });
    check_function(erf(2 * x), [](T t) { return std::erf(2 * t); });
    check_function(erfc(2 * x), [](T t) { return std::erfc(2 * t); });
    check_function(expm1(x) * log1p(x), [](T t) { return std::expm1(t) * std::log1p(t); });
    check_function(log10(3 * x), [](T t) { return std::log10(3 * t); });
    check_function(asin(x / 2) / acos(x / 3),
                   [](T t) { return std::asin(t / 2) / std::acos(t / 3); });
    check_function(asinh(2 * x) * acosh(1 + x),
                   [](T t) { return std::asinh(2 * t) * std::acosh(1 + t); });
    check_function(atanh(x / 2), [](T t) { return std::atanh(t / 2); });
    check_function(sech(2 * x), [](T t) { return 1 / std::cosh(2 * t); });
    check_function(x * sign(1 - x), [](T t) { return t < 1 ? t : -t; });
    check_function(pow(x - 2, 3), [](T t) { return std::pow(t - 2, 3); });
    check_function(pow(x, x) + pow(2, x), [](T t) { return std::pow(t, t) + std::pow(2, t); });
    check_function(abs(1 - x), [](T t) { return std::abs(1 - t); });
    check_function(min(x, 1) * max(x, x * x),
                   [](T t) { return std::min(t, 1.L) * std::max(t, t * t); });
    check_function(if_else(x >= 0.5_exact, x, -x), [](T t) { return t >= 0.5 ? t : -t; });
}

TEST_CASE("a comparison decides a tie as written") {
    CHECK(evaluate(if_else(x < 1, 2, 3), 1.0) == 3);
    CHECK(evaluate(if_else(x <= 1, 2, 3), 1.0) == 2);
    CHECK(evaluate(if_else(x > 1, 2, 3), 1.0) == 3);
    CHECK(evaluate(if_else(x >= 1, 2, 3), 1.0) == 2);
    CHECK(evaluate(sign(x - 1), 1.0) == 0);
}

TEST_CASE("a NaN is hidden only by a branch that is not taken") {
    CHECK(evaluate(if_else(x < 0, 1, sqrt(x)), -1.0) == 1);
    CHECK(std::isnan(evaluate(if_else(sqrt(x) < 1, 1, 2), -1.0)));
    CHECK(std::isnan(evaluate(max(sqrt(x), 0), -1.0)));
    CHECK(std::isnan(evaluate(min(0, sqrt(x)), -1.0)));
}

TEST_CASE("high derivatives of a power are finite at 0") {
    CHECK(evaluate(derivative(derivative(derivative(pow(x, 2)))), 0.0) == 0);
}

TEST_CASE("constants belong to no scalar type") {
    CHECK(lb::evaluate<long double>(0.1_exact) == 0.1L);
    CHECK(lb::evaluate<long double>(0.1 + 0_exact) == static_cast<long double>(0.1));
    CHECK(lb::evaluate<long double>(1_exact / 3) == 1.0L / 3);
    CHECK(lb::evaluate<long double>(lb::pi) == 3.14159265358979323846264338328L);
    CHECK_REFUSES(lb::evaluate<double>(lb::Formula(x + 1)), lb::InvalidInput, "x + 1");
}

TEST_CASE("expressions print as they would be typed") {
    CHECK(to_string(exp(1 - x) * (2 + x)) == "exp(1 - x)*(2 + x)");
    CHECK(to_string(x - (1 - x) / (2 * lb::pi)) == "x - (1 - x)/(2*pi)");
    CHECK(to_string(-pow(x, 2) + pow(-x, -2)) == "-x^2 + (-x)^(-2)");
    CHECK(to_string(pow(pow(x, 2), 1e-6_exact)) == "(x^2)^1e-6");
    CHECK(to_string(lb::parameter("k", 2.5) * x + 0.5) == "k*x + 0.5");
    CHECK(to_string(if_else(x > 1, abs(x), 2)) == "if(1 < x, abs(x), 2)");
    CHECK(to_string(derivative(3 * x + pow(x, 2))) == "3 + 2*x");
}

TEST_CASE("shared parts of a formula are worked on once") {
    lb::Formula doubled = x;
    for (int k = 0; k < 100; ++k) {
        doubled = doubled + doubled;
    }
    CHECK(evaluate(doubled, 1.0) == std::ldexp(1.0, 100));
    CHECK(to_string(doubled).ends_with("..."));
}

// The composed forms serve every type but the built-in ones, so those can check them.
TEST_CASE("functions that are built from others keep their digits, and their domains") {
    namespace composed = lb::detail::math::composed;
    using Function = double (*)(const double&);
    using Exact = long double (*)(long double);
    const std::vector<std::tuple<const char*, Function, Exact>> functions{
        {"expm1", composed::expm1, expm1l}, {"log1p", composed::log1p, log1pl},
        {"log10", composed::log10, log10l}, {"asin", composed::asin, asinl},
        {"acos", composed::acos, acosl},    {"asinh", composed::asinh, asinhl},
        {"acosh", composed::acosh, acoshl}, {"atanh", composed::atanh, atanhl},
        {"erfc", composed::erfc, erfcl}};
    for (const auto& [name, function, exact] : functions) {
        for (const double size :
             {0.0, 1e-200, 1e-17, 1e-9, 0.3, 1 - 1e-12, 1.0, 1 + 1e-12, 1.5, 2.5, 20.0, 1e200}) {
            for (const double at : {size, -size}) {
                const auto wanted = static_cast<double>(exact(at));
                const double found = function(at);
                INFO(name << "(" << at << ") = " << found << ", not " << wanted);
                CHECK((found == wanted || std::abs(found / wanted - 1) < 1e-15 ||
                       (std::isnan(wanted) && std::isnan(found))));
            }
        }
    }
}
