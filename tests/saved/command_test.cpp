// The command and C++ read each other's files.
#include <cmath>
#include "cli/program.hpp"
#include "saved/files.hpp"

namespace lb = layerbound;
using cli_test::number;
using cli_test::Wide;
using lb::x;

TEST_CASE("the command verifies what C++ saved, in a type that it does not have") {
    const cli_test::Program program;
    constexpr auto u = lb::unknown<"u">;
    // Both have u = sin(x).
    constexpr auto layer = lb::standard(0.125, 1, 0, sin(x) / 8 - cos(x)).on(0, lb::pi);
    constexpr auto wave =
        lb::equations(prime<2>(u) == -u).on(0, lb::pi).at_left(u == 0, prime(u) == 1);
    lb::save(layer, lb::solve_certified<long double>(layer, {.tolerance = 1e-12}),
             program.path("1.json"));
    lb::save(lb::solve_certified<double>(wave), program.path("2.json"));
    for (const char* name : {"1.json", "2.json"}) {
        const auto result = program.json({"verify", name, "--at", "1", "--plot", "u.svg"});
        CHECK((result["certified"] == true && number(result["bound"]) < 1e-10));
        CHECK(abs(number(result["values"][0]["u"]) - sin(Wide(1))) <= number(result["bound"]));
    }
}

TEST_CASE("C++ loads what the command saved") {
    const cli_test::Program program;
    REQUIRE(program
                .run({"solve", "variable r; -T'' + k*T' = 0; T(0) = 1; T(1) = exp(k)", "--set",
                      "k=2", "--save", "T.json"})
                .status == 0);
    const auto T = lb::load<lb::Solution<double>>(program.path("T.json"));
    CHECK((std::abs(T(0.5) - std::exp(1)) <= T.bound() && T.bound() <= 1e-10));
}
