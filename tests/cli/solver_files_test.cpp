// Files as other solvers write them, from the disk to the enclosed error.
#include <algorithm>
#include "cli/program.hpp"

using namespace cli_test;
using Catch::Contains;

namespace {

/// Its solution is x, so the one value 0.503 has the error 0.003.
constexpr const char* line = "-u'' + u' = 1; u(0) = 0; u(1) = 1";

struct SolverFile {
    const char* name;
    const char* text;
    Words flags{};
};

}  // namespace

TEST_CASE("each solver's file gives the error of its one wrong value") {
    const std::vector<SolverFile> files{
        {"fluent.xy",
         "(title \"T\")\n(labels \"Position\" \"T\")\n\n((xy/key/label \"wall\")\n0\t0\n1\t7\n)\n\n"
         "((xy/key/label \"axis\")\n0\t0\n0.5\t0.503\n1\t1\n)\n",
         {"--curve", "axis"}},
        {"openfoam.xy", "3\n(\n(0 0)\n(0.5 0.503)\n(1 1)\n)\n"},
        {"zones.tec",
         "VARIABLES = \"DIST\" \"P\" \"T\"\nZONE T=\"early\"\n0 1e5 0\n1 1e5 7\n"
         "ZONE T=\"late\"\n0 1e5 0\n0.5 1e5 0.503\n1 1e5 1\n",
         {"--zone", "2", "--columns", "DIST,T"}},
        {"elements.tec",
         "VARIABLES = \"X\",\"Y\",\"T\"\nZONE N=3, E=2, F=FEPOINT, ET=LINESEG\n"
         "0 0 0\n0.5 0 0.503\n1 0 1\n1 2\n2 3\n",
         {"--columns", "X,T"}},
        {"comsol.txt", "% Model: rod.mph\n% Nodes: 3\n% x    T (K)\n0 0\n0.5 0.503\n1 1\n"},
        {"two_columns.csv", "\"T\",\"Points:0\"\n0,0\n0.503,0.5\n1,1\n"},
        {"paraview.csv",
         "\"T\",\"Points:0\",\"Points:1\",\"Points:2\"\n0,0,0.05,0\n0.503,0.5,0.05,0\n1,1,0.05,"
         "0\n"}};
    const Program program;
    for (const auto& [name, text, flags] : files) {
        INFO(name);
        program.write(name, text);
        Words words{"check", line, "--data", name};
        words.insert(words.end(), flags.begin(), flags.end());
        const Json result = program.json(words);
        CHECK(number(result["error_at_least"]) <= Wide("0.003"));
        CHECK(number(result["error_at_most"]) >= Wide("0.003"));
        CHECK(number(result["error_at_most"]) <= Wide("0.00303"));
        CHECK(result["worst_x"] == "0.5");
        CHECK(result["points"] == 3);
    }
}

TEST_CASE("a foreign spelling gets its hint through the command") {
    const Program program;
    const std::string ends = "; u(0) = 0; u(1) = 0";
    program.refuses({"solve", "-u_xx - u' = 1" + ends}, 2, "u''");
    program.refuses({"solve", "-u'' - u' == 1" + ends}, 2, "`=`");
    const Outcome outcome = program.run({"solve", "-eps*u'' - u' = 1" + ends});
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains("`eps`") && !Contains("`exp`"));
}
