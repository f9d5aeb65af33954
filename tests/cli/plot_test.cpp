// Legends name just the curves that are drawn, and curves differ in more than colour.
#include <cstddef>
#include <set>
#include <string>
#include "cli/program.hpp"

using namespace cli_test;
using Catch::Contains;

namespace {

constexpr const char* problem = "-0.01*u'' + u' = 0; u(0) = 0; u(1) = 1";

std::set<std::string> dash_patterns(const std::string& svg) {
    const std::string key = "stroke-dasharray=\"";
    std::set<std::string> patterns;
    for (std::size_t at = svg.find(key); at != std::string::npos; at = svg.find(key, at)) {
        at += key.size();
        patterns.insert(svg.substr(at, svg.find('"', at) - at));
    }
    return patterns;
}

}  // namespace

TEST_CASE("a legend leaves out a curve that is not drawn") {
    const Program program;
    // With c = f = 0, the part of the bound that measures the slope of f - cu is 0.
    REQUIRE(program.run({"study", problem, "--cells", "16,32", "--plot", "p.svg"}).status == 0);
    CHECK_THAT(program.read("p.svg"), Contains(">psi_b") && !Contains(">dpsi"));
}

TEST_CASE("each curve has dashes of its own") {
    const Program program;
    Words words{"check", problem, "--plot", "p.svg", "--data"};
    for (const std::string x : {"0.2", "0.4", "0.6", "0.8"}) {
        words.push_back(x + ".csv");
        program.write(words.back(), "0,0\n" + x + ",0.5\n1,1\n");
    }
    REQUIRE(program.run(words).status == 0);
    // Four files, and the two curves of their convergence.
    CHECK(dash_patterns(program.read("p.svg")).size() == 6);
}
