// Equations as C++ expressions.
#include <cmath>
#include <numbers>
#include "support/catch.hpp"
#include "support/systems.hpp"

namespace lb = layerbound;
using lb::x;
using namespace lb::literals;

namespace {

constexpr auto u = lb::unknown<"u">;
constexpr auto v = lb::unknown<"v">;
constexpr auto a = lb::unknown_constant<"a">;

constexpr auto k = if_else(x < 0.5_exact, 1, 4);
constexpr auto wall = lb::equations(prime(k * prime(u)) == 0).at_left(u == 0).at_right(u == 1);

}  // namespace

TEST_CASE("a prime on a product keeps its conservative meaning") {
    CHECK(lb::solve<double>(wall)[u](0.5) == Approx(0.8));
    const auto expanded = lb::equations(k * prime<2>(u) == 0).at_left(u == 0).at_right(u == 1);
    CHECK(lb::solve<double>(expanded)[u](0.5) == Approx(0.5));
}

TEST_CASE("any expression in the unknowns has values and a bound") {
    const auto s = lb::solve_certified<double>(wall);
    CHECK(s[prime(u)](0.25) == Approx(1.6));
    CHECK(s["u'"](0.5) == Approx(0.4));
    const auto flux = s[k * prime(u)];
    CHECK((flux.is_certified() && flux.bound() < 1e-10));
    CHECK(std::abs(flux(0.75) - 1.6) <= flux.bound());
    // Its jump is no node of the mesh.
    const auto cut = s[if_else(x < 0.3_exact, u, 2 * u)];
    CHECK(cut(0.29) == Approx(0.464));
    CHECK(cut(0.31) == Approx(0.992));
    CHECK_THROWS_WITH(s[v], Catch::Contains("no unknown \"v\""));
    CHECK_THROWS_WITH(s[u * v], Catch::Contains("no unknown \"v\""));
    CHECK_THROWS_WITH(s[u].value(), Catch::Contains("no constant"));
    CHECK_THROWS_WITH(s[u](1.5), Catch::Contains("1.5 is outside"));
}

TEST_CASE("quantities that print alike stay apart") {
    const auto times = [](double factor) { return lb::parameter("c", factor) * u; };
    const auto s = lb::solve<double>(wall, {.show = {times(2), times(3)}});
    for (const double factor : {2, 3, 5}) {
        CHECK(s[times(factor)](1) == Approx(factor));
    }
}

TEST_CASE("the tolerance holds for what is shown") {
    constexpr auto layer =
        lb::equations(1e-4_exact * prime<2>(u) + prime(u) == 0).at_left(u == 1).at_right(u == 0);
    const auto s = lb::solve<double>(layer, {.tolerance = 1e-7, .show = {prime(u)}});
    CHECK(s.bound() == s[prime(u)].bound());
    CHECK(std::abs(s[prime(u)](0) + 1e4) <= s.bound());
    CHECK(s.bound() <= 1e-7);
    CHECK(lb::solve<double>(layer, {.tolerance = 1e-7})[prime(u)].bound() > 1e-7);
}

TEST_CASE("conditions may hold x, constants and run-time formulas") {
    const lb::Formula weight = 1 + lb::Formula(x);
    const auto s = lb::solve<double>(lb::equations(prime(u) == a * weight, prime(v) == u)
                                         .on(1, 2)
                                         .at_left(u == 1.5 * a, v == x)
                                         .at_right(u * weight == 24));
    CHECK(s[a].value() == Approx(2));  // u = a (x + x^2/2)
    CHECK(s[a * a].value() == Approx(4));
    CHECK(s[v](2) == Approx(1 + 3 + 7.0 / 3));
}

TEST_CASE("an earlier solution chooses the branch") {
    const auto bratu = [](double lambda) {
        return lb::equations(prime<2>(u) + lambda * exp(u) == 0).at_left(u == 0).at_right(u == 0);
    };
    const auto upper = lb::solve<double>(bratu(1).guess(u, 16 * x * (1 - x)));
    CHECK(lb::solve<double>(bratu(1.2), {.start = upper})[u](0.5) > 3);
    CHECK(lb::solve<double>(bratu(1.2))[u](0.5) < 1);
    CHECK_FALSE(upper.is_unique_everywhere());
    const auto first_order = lb::equations(prime(u) == u).at_left(u == 1);
    CHECK_THROWS_WITH(lb::solve<double>(first_order, {.start = upper}),
                      Catch::Contains("2 components"));
}

TEST_CASE("certify holds a solution against the problem that it is given") {
    const auto growth = [](double rate) {
        return lb::equations(prime(u) == rate * u).at_left(u == 1);
    };
    const auto s = lb::solve<double>(growth(1));
    CHECK(lb::certify(growth(1), s[u]) <= 1e-10);
    CHECK(lb::certify(growth(1.001), s[u]) >= std::exp(1.001) - std::numbers::e);
    CHECK_THROWS_AS(lb::certify(growth(1).on(0, 2), s[u]), lb::InvalidInput);
    const auto other =
        lb::equations(prime((k + 1) * prime(u)) == 0).at_left(u == 0).at_right(u == 1);
    CHECK_THROWS_WITH(lb::certify(other, lb::solve<double>(wall)[prime(u)]),
                      Catch::Contains("other jumps"));
    CHECK_THROWS_WITH(lb::enclose(s[u], 1), Catch::Contains("only estimated"));
}
