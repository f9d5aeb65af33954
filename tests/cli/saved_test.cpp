// `solve --save`, `verify`, and `check` against a saved solution.
#include "cli/program.hpp"

using namespace cli_test;

namespace {

const std::string layer = "-eps*u'' - u' = 0; u(0) = 1; u(1) = exp(-1/eps)";
const std::string bratu = "u'' + exp(u) = 0; u(0) = 0; u(1) = 0; guess u = 16*x*(1 - x)";

void edit(const Program& program, const Json& changes) {
    Json file = Json::parse(program.read("s.json"));
    file.merge_patch(changes);
    program.write("edited.json", file.dump());
}

}  // namespace

TEST_CASE("verify prints what solve did, in each engine and precision") {
    const Program program;
    for (Words words :
         std::vector<Words>{{"--tol", "1e-8"},
                            {"--tol", "1e-20"},
                            {"--rtol", "1e-9", "--precision", "40"},
                            {"--cells", "32", "--mesh", "adaptive"},
                            {"--tol", "1e-6", "--show", "u,eps*u'(0)"},
                            {"--tol", "1e-6", "--show", "u,u'", "--precision", "20"}}) {
        words.insert(words.begin(),
                     {"solve", layer, "--set", "eps=0.1", "--at", "eps", "--save", "s.json"});
        CAPTURE(words);
        const Json solved = program.json(words);
        const Json verified = program.json({"verify", "s.json", "--at", "eps"});
        for (const auto& [key, value] : solved.items()) {
            CHECK((verified.at(key) == value || key.starts_with("bound") || key == "values"));
        }
        CHECK(number(verified["bound"]) <= 1.07 * number(solved["bound"]));
        CHECK(abs(number(verified["values"][0]["u"]) - exp(Wide(-1))) <=
              number(verified["bounds"]["u"]));
        CHECK(verified["settings"] == Json{"eps=0.1"});
    }
    CHECK(program
              .run({"verify", "-", "--csv", "u.csv", "--plot", "u.svg"},
                   {.input = program.read("s.json")})
              .status == 0);
    CHECK(program.files() == std::set<std::string>{"s.json", "u.csv", "u.svg"});
}

TEST_CASE("every JSON object gives the version, the tolerance and the settings") {
    const Program program;
    program.write("d.csv", "0,1\n1,0\n");
    for (Words words : std::vector<Words>{{"solve", "--tol", "eps/1e5"},
                                          {"study", "--cells", "8"},
                                          {"check", "--data", "d.csv"}}) {
        words.insert(words.end(), {"--set", "eps=0.1", layer});
        const Json result = program.json(words);
        CHECK(program.run({"--version"}).out ==
              "layerbound " + result["version"].get<std::string>() + '\n');
        CHECK(result.at("tolerance") == (words[0] == "solve" ? Json("1e-6") : Json()));
        CHECK((result.at("relative_tolerance").is_null() && result["settings"] == Json{"eps=0.1"}));
    }
}

TEST_CASE("a missed tolerance is saved with its true bound, and a failed run saves nothing") {
    const Program program;
    const Words solve{"solve", layer, "--set", "eps=0.1", "--save", "s.json"};
    const auto with = [&solve](Words more) {
        more.insert(more.begin(), solve.begin(), solve.end());
        return more;
    };
    program.refuses(with({"--estimate"}), 2, "--estimate skips the proof");
    program.refuses(with({"--csv", "s.json"}), 2, "named twice");
    program.refuses(
        {"solve", "u'' = 1; u'(0) = 0; u'(1) = 0", "--precision", "double", "--save", "s.json"}, 3,
        "");
    CHECK(program.run(with({"--csv", "u.csv", "--plot", "u.svg", "--at", "0"}), {.file_size = 1000})
              .status == 4);
    CHECK(program.files().empty());

    const Json solved = program.json(with({"--tol", "1e-30", "--precision", "double"}), 1);
    const Json verified = program.json({"verify", "s.json"}, 1);
    CHECK((verified["status"] == "tolerance_not_met" && verified["certified"] == true));
    CHECK(number(verified["bound"]) <= 1.07 * number(solved["bound"]));
}

TEST_CASE("verify trusts nothing in a file") {
    const Program program;
    program.write("p.bvp", "# \xB5m\n" + bratu);
    REQUIRE(program.run({"solve", "p.bvp", "--tol", "1e-6", "--save", "s.json"}).status == 0);
    program.refuses({"verify", "p.bvp"}, 2, "no saved solution");
    program.refuses({"verify", "missing.json"}, 2, "cannot read");
    program.refuses({"solve", "s.json"}, 2, "verify and check take");
    const auto refuses = [&](const Json& changes, int status, const std::string& cause) {
        edit(program, changes);
        program.refuses({"verify", "edited.json"}, status, cause);
    };
    refuses({{"claims", {{{"formula", "u"}, {"bound", "1e-20"}}}}}, 3, "claims the bound 1e-20");
    refuses({{"problem", "u'' + 1.00001*exp(u) = 0; u(0) = 0; u(1) = 0"}}, 3, "proof");
    refuses({{"problem", "u' = v; v' = -exp(u); u(0) = 0; u(1) = 0"}}, 3, "now reduces to u, v");
    refuses({{"problem", "u'' = "}}, 2, "the saved problem");
    refuses({{"estimate", {{"bounds", "0"}, {"sizes", "0"}}}}, 3, "no proof");
    refuses({{"precision_bits", 24}}, 2, "28 bits");

    edit(program, {{"method", "\x1b[2J\nbound 0"},
                   {"mesh", "<b>"},
                   {"unique", "everywhere"},
                   {"shares", "-0x1p+9999"}});
    const Outcome outcome = program.run({"verify", "edited.json", "--plot", "u.svg"});
    CHECK(outcome.status == 0);
    CHECK_THAT(outcome.out, Catch::Contains("Others may exist") && !Catch::Contains("\x1b") &&
                                !Catch::Contains("\nbound") && !Catch::Contains("<b>"));
}

TEST_CASE("check keeps to the branch of a saved solution, and sharpens it") {
    const Program program;
    REQUIRE(program.run({"solve", bratu, "--tol", "1e-4", "--save", "s.json"}).status == 0);
    // Without its guess, the problem leads to the lower solution.
    edit(program, {{"problem", bratu.substr(0, bratu.find("; guess"))}});
    // u(1/2) = 2 log(cosh(t/4)) and u'(0) = t tanh(t/4), where t = sqrt(2) cosh(t/4).
    Wide t = 10;
    for (int k = 0; k < 200; ++k) {
        t = 4 * acosh(t / sqrt(Wide(2)));
    }
    const auto check = [&](const std::string& header, const std::string& rows, double error) {
        program.write("d.csv", "x," + header + '\n' + rows);
        const Json found = program.json({"check", "--data", "d.csv", "edited.json"})["at_points"];
        CHECK((number(found["error_at_least"]) <= error * 1.0001 &&
               error * 0.9999 <= number(found["error_at_most"])));
    };
    const Wide top = 2 * log(cosh(t / 4));
    check("u", "0,0\n0.5," + Wide(top + 0.5).str(17) + '\n', 0.5);
    check("u", "0,0\n0.5," + Wide(top + 1e-9).str(17) + '\n', 1e-9);
    check("u'", "0," + Wide(t * tanh(t / 4) + 1e-3).str(17) + "\n0.5,0\n", 1e-3);
    program.refuses({"check", "s.json", "--data", "d.csv", "--set", "k=1"}, 2,
                    "would change the problem");
    program.refuses({"check", "s.json", "--data", "d.csv", "--from", "k=1"}, 2,
                    "one is given already");
}
