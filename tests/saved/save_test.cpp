// Solutions through a file and back, against exact ones.
#include <cmath>
#include "saved/files.hpp"
#include "support/catch.hpp"

namespace lb = layerbound;
using lb::x;
using namespace lb::literals;
using Convection = lb::Solution<double>;
using General = lb::EquationsSolution<double>;

namespace {

constexpr auto u = lb::unknown<"u">;
constexpr auto v = lb::unknown<"v">;
constexpr auto a = lb::unknown_constant<"a">;

// u = sin(x)
constexpr auto layer = lb::standard(0.125, 1, 0, sin(x) / 8 - cos(x)).on(0, lb::pi);

}  // namespace

TEST_CASE("the files of format version 1 are proven") {
    const auto first = lb::load<Convection>(test::kept_file("convection"));
    CHECK((first.is_certified() && first.bound() < 1e-6));
    CHECK(std::abs(first(0.1) - std::exp(-1)) <= first.bound());
    const auto second = lb::load<General>(test::kept_file("general"));
    CHECK((second.is_certified() && second.bound() < 1e-6 && !second.is_unique_everywhere()));
    CHECK(std::abs(second[u](0.5) - 1 / 1.5) <= second[u].bound());
    CHECK(std::abs(second["u'(0)"].value() + 1) <= second["u'(0)"].bound());
    CHECK_THROWS_WITH(lb::load<General>(test::kept_file("convection")),
                      Catch::Contains("as a Solution"));
    CHECK_THROWS_WITH(lb::load<Convection>(test::kept_file("general")),
                      Catch::Contains("an EquationsSolution"));
}

TEST_CASE("a solution is loaded with the same values, and in a wider type up to its own ends") {
    const test::Scratch folder;
    const auto own = lb::solve_certified<double>(layer, {.tolerance = 1e-9});
    lb::save(layer, own, folder / "u.json");
    const auto same = lb::load<Convection>(folder / "u.json");
    CHECK(
        (same.values() == own.values() && same(1) == own(1) && same.bound() <= 1.1 * own.bound()));

    const auto wide = lb::load<lb::Solution<long double>>(folder / "u.json");
    for (const long double at : {0.3L, lb::evaluate<long double>(lb::pi)}) {
        CHECK(std::abs(wide(at) - std::sin(at)) <= wide.bound());
    }
    lb::save(layer, wide, folder / "u.json");
    CHECK_THROWS_AS(lb::load<Convection>(folder / "u.json"), lb::NeedsPrecision);
}

TEST_CASE("a solution of any equations is saved with what it shows") {
    const test::Scratch folder;
    // u = sin(x), v = cos(x) and a = 1. As text, the unknowns come in another order.
    constexpr auto wave = lb::equations(a * v == prime(u), u == -prime(v))
                              .on(0, lb::pi / 2)
                              .at_left(u == 0, v == 1)
                              .at_right(v == 0)
                              .guess(a, 1.1)
                              .guess(u, x)
                              .guess(v, 1 - x / 2);
    const auto own = lb::solve_certified<double>(
        wave, {.tolerance = 1e-8, .show = {a, "u'", 0.1 * u * v, lb::at_right(u)}});
    lb::save(own, folder / "s.json");
    lb::save(lb::load<General>(folder / "s.json"), folder / "s.json");
    const auto same = lb::load<General>(folder / "s.json");
    CHECK((same.mesh() == own.mesh() && same[v](1) == own[v](1) &&
           same.bound() <= 1.1 * own.bound()));
    CHECK(std::abs(same[a].value() - 1) <= same[a].bound());
    CHECK(std::abs(same[lb::at_right(u)].value() - 1) <= same[lb::at_right(u)].bound());
    CHECK(std::abs(same[u * v](1) - std::sin(2) / 2) <= same[u * v].bound());

    const auto wide = lb::load<lb::EquationsSolution<long double>>(folder / "s.json")[u];
    CHECK(std::abs(wide(lb::pi / 2) - 1) <= wide.bound());
}

TEST_CASE("linear equations keep their own components, though they have the paper's form") {
    const test::Scratch folder;
    // u = x
    const auto wall = lb::equations(prime(2 * prime(u) + (1 + x) * u) == 1 + 2 * x)
                          .at_left(u == 0)
                          .at_right(u == 1);
    lb::save(lb::solve_certified<double>(wall, {.tolerance = 1e-6}), folder / "s.json");
    const auto same = lb::load<General>(folder / "s.json");
    CHECK(same.is_unique_everywhere());
    CHECK(std::abs(same[u](0.25) - 0.25) <= same[u].bound());
}

TEST_CASE("what cannot be saved leaves no file") {
    const test::Scratch folder;
    const auto path = folder / "u.json";
    CHECK_THROWS_WITH(lb::save(layer, lb::solve<double>(layer), path),
                      Catch::Contains("only estimated"));
    const auto own = lb::solve_certified<double>(layer, {.tolerance = 1e-6});
    CHECK_THROWS_WITH(lb::save(layer.at_left(lb::u_equals(0.01)), own, path),
                      Catch::Contains("another problem"));
    CHECK_THROWS_WITH(lb::save(layer, own, folder / "missing/u.json"),
                      Catch::Contains("cannot write"));
    constexpr auto odd = lb::unknown<"sin">;
    const auto s = lb::solve_certified<double>(lb::equations(prime(odd) == 1).at_left(odd == 0));
    CHECK_THROWS_WITH(lb::save(s, path), Catch::Contains("cannot state"));
    CHECK(folder.is_empty());
    CHECK_THROWS_WITH(lb::load<General>(path), Catch::Contains("cannot read"));
}
