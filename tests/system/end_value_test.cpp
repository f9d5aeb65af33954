// Values at an end in C++ mean what they do in text.
#include <cmath>
#include "support/catch.hpp"
#include "support/systems.hpp"

namespace lb = layerbound;
using lb::x;
using namespace lb::literals;

namespace {

constexpr auto u = lb::unknown<"u">;

}  // namespace

TEST_CASE("a value at an end is a quantity like any other") {
    constexpr auto problem = lb::equations(prime<2>(u) == u).at_left(u == 0).at_right(u == 1);
    constexpr auto inflow = lb::at_left(prime(u));
    constexpr auto outflow = lb::at_right(prime(u));
    const auto s = lb::solve_certified<double>(problem, {.show = {outflow, inflow}});
    CHECK(std::abs(s[inflow].value() - 1 / std::sinh(1.0L)) <= s[inflow].bound());
    CHECK(std::abs(s[outflow].value() - 1 / std::tanh(1.0L)) <= s[outflow].bound());
    CHECK(lb::certify(problem, s[inflow]) <= 1e-10);
    CHECK(lb::true_error(problem, s[inflow]).at_least <= s[inflow].bound());

    // What is shown need not be the same in the next solve, nor be known beforehand.
    const auto next = lb::solve_certified<double>(problem, {.start = s});
    const auto drop = next[lb::at_right(u) - u];
    CHECK(std::abs(drop(0.5) - (1 - std::sinh(0.5L) / std::sinh(1.0L))) <= drop.bound());
    CHECK_THROWS_AS(drop.value(), lb::InvalidInput);
}

TEST_CASE("a condition is the limit of its whole formula") {
    constexpr auto line = lb::equations(prime<2>(u) == 0);
    const auto quotient = lb::solve_certified<double>(
        line.at_left(u == 0).coupled(lb::at_left(x / u) + lb::at_right(u) == 3).guess(u, 3 * x));
    CHECK(std::abs(quotient[u](1) - (3 + std::sqrt(5.0L)) / 2) <= quotient.bound());

    const auto tie =
        lb::solve_certified<double>(line.at_left(u == 0).at_right(if_else(x < 1, u, 2 * u) == 1));
    CHECK(std::abs(tie[u](1) - 1) <= tie.bound());
}

TEST_CASE("the true error of a quantity that jumps is not the height of its jump") {
    constexpr auto k = if_else(x < 0.4_exact, 1, 2);
    constexpr auto wall =
        lb::equations(prime(k * prime(u)) == 6 * x).at_left(u == 0).at_right(u == 1);
    const auto s =
        lb::solve_certified<double>(wall, {.tolerance = 1e-3, .show = {prime(u)}, .order = 2});
    const lb::TrueError<double> error = lb::true_error(wall, s[prime(u)]);
    CHECK(error.at_least <= s.bound());
    CHECK(error.at_most <= 1.011 * error.at_least + 1e-17);
}

TEST_CASE("a system whose formulas have a variable that it lacks is refused") {
    lb::detail::FirstOrderSystem system = test::TextProblem{"u' = u; u(0) = u(1) + 1"}.system();
    system.quantities[0].value = lb::detail::variable(1 + system.components.size());
    CHECK_THROWS_AS(lb::detail::solve_system<double>(system), lb::InvalidInput);
}
