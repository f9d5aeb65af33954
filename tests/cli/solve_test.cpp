// `layerbound solve`: every printed value is within the printed bound of an exact solution.
#include <functional>
#include <map>
#include "cli/program.hpp"

using namespace cli_test;
using Catch::Contains;

namespace {

using Exact = std::function<Wide(const Wide&)>;

Wide worst_error(const Json& result, const Exact& exact) {
    Wide worst = 0;
    for (const Json& value : result["values"]) {
        worst = std::max(worst, abs(number(value["u"]) - exact(number(value["x"]))));
    }
    return worst;
}

/// Checks the printed values and the rows of the table, which reach into the layers.
Json check_solution(const std::string& problem, const std::string& tolerance, const Exact& exact,
                    const Words& more = {}) {
    CAPTURE(problem, tolerance);
    const Program program;
    Words words{"solve", problem, "--tol", tolerance, "--csv", "u.csv"};
    words.insert(words.end(), more.begin(), more.end());
    Json result = program.json(words);
    CHECK(result["status"] == "ok");
    CHECK(result["certified"] == true);
    CHECK(number(result["bound"]) <= Wide(tolerance));
    const std::vector<Words> rows = csv_rows(program.read("u.csv"));
    REQUIRE(rows.size() >= result["values"].size());
    for (std::size_t k = 0; k < rows.size(); k += rows.size() / 300 + 1) {
        result["values"].push_back({{"x", rows[k][0]}, {"u", rows[k][1]}});
    }
    CHECK(worst_error(result, exact) <= number(result["bound"]));
    return result;
}

Wide pi() {
    return 4 * atan(Wide(1));
}

Wide reactor(const Wide& x) {
    const Wide peclet(100000);
    const Wide fast = peclet * (1 + sqrt(1 + 8 / peclet)) / 2;
    const Wide slow = -2 * peclet / fast;
    return (exp(slow * x) - slow / fast * exp(slow + fast * (x - 1))) /
           (1 - slow / peclet - slow / fast * (1 - fast / peclet) * exp(slow - fast));
}

Wide growth(const Wide& x) {
    const Wide eps("1e-4");
    const Wide fast = -(1 + sqrt(1 - 8 * eps)) / (2 * eps);
    const Wide slow = 2 / (eps * fast);
    return exp(slow * (x - 1)) - exp(fast * x - slow);
}

Exact slope_at_inflow(const Wide& eps) {
    return [eps](const Wide& x) { return eps * exp(1 / eps) * (1 - exp(-x / eps)) - x; };
}

Exact velocity_jump(const Wide& eps, const Wide& jump) {
    const Wide gap = 1 - 2 * exp(-jump / eps);
    const Wide flux = 2 / (1 + gap * exp(-2 * (1 - jump) / eps));
    return [=](const Wide& x) {
        return x < jump ? flux * (1 - exp(-x / eps))
                        : flux / 2 * (1 + gap * exp(-2 * (x - jump) / eps));
    };
}

Wide velocity_jump_standard(const Wide& x) {
    const Wide gap = exp(Wide(-8));
    const Wide top = 1 - gap / 2 * (1 + exp(Wide(-24)));
    return (5 * x < 2 ? 1 - exp(-20 * x) : 1 - gap / 2 * (1 + exp(16 - 40 * x))) / top;
}

/// For -eps u'' - u' = 0 with u(a) = 1 and u(b) = 0, or its mirror image if eps is negative.
Exact layer(const Wide& eps, const Wide& a, const Wide& b) {
    const Wide tail = exp((a - b) / eps);
    return [=](const Wide& x) { return (exp((a - x) / eps) - tail) / (1 - tail); };
}

}  // namespace

TEST_CASE("the problem files are within their bound of the exact solution") {
    const Wide eps("1e-6");
    const std::map<std::string, Exact> problems{
        {"cash_mazzia_02", [&](const Wide& x) { return 1 - layer(-eps, 1, 0)(x); }},
        {"cash_mazzia_03", [](const Wide& x) { return cos(pi() * x); }},
        {"cash_mazzia_04",
         [&](const Wide& x) { return exp(x - 1) + exp(-(1 + eps) * (1 + x) / eps); }},
        {"cash_mazzia_08", [&](const Wide& x) { return 2 - layer(eps, 0, 1)(x); }},
        {"cash_mazzia_18", [&](const Wide& x) { return exp(-x / eps); }},
        {"growth", growth},
        {"narrow_source", [&](const Wide& x) { return erf((x - Wide("0.3")) / eps); }},
        {"reactor", reactor},
        {"slope_at_inflow", slope_at_inflow(Wide("0.25"))},
        {"slowing_flow", [](const Wide& x) { return sin(3 * x) + exp(-200000000 * x); }},
        {"velocity_jump", velocity_jump(Wide("1e-5"), Wide("0.4"))},
        {"velocity_jump_standard", velocity_jump_standard}};
    for (const auto& [name, exact] : problems) {
        check_solution(problem_file(name), "1e-8", exact);
        check_solution(problem_file(name), "1e-25", exact);
    }
}

TEST_CASE("the paper's problems agree with the reference values") {
    const Program program;
    std::map<Words, std::vector<Words>> groups;
    for (const Words& row :
         csv_rows(contents(LAYERBOUND_SOURCE_DIR "/tests/data/reference_values.csv"))) {
        groups[{row[0], row[1], row[2]}].push_back(row);
    }
    REQUIRE(groups.size() == 5);
    for (const auto& [key, rows] : groups) {
        Words words{"solve", problem_file("paper_" + key[0]), "--set", "eps=" + key[2], "--tol",
                    "1e-25"};
        if (!key[1].empty()) {
            words.insert(words.end(), {"--set", "alpha=" + key[1]});
        }
        for (const Words& row : rows) {
            words.insert(words.end(), {"--at", row[3]});
        }
        const Json result = program.json(words);
        for (std::size_t k = 0; k < rows.size(); ++k) {
            const Json& value = result["values"].at(k);
            CHECK(value["x"] == rows[k][3]);
            CHECK(abs(number(value["u"]) - Wide(rows[k][4])) <=
                  number(result["bound"]) + Wide(rows[k][5]));
        }
    }
}

TEST_CASE("the precision rises as far as the problem needs") {
    const Wide tiny("1e-100");
    CHECK(check_solution("-1e-100*u'' + u' = 0; u(0) = 0; u(1) = 1", "1e-8",
                         layer(-tiny, 1, 0))["precision"] == "double");
    check_solution("-1e-100*u'' - u' = 0; u(0.1) = 1; u(1) = 0", "1e-8",
                   layer(tiny, Wide("0.1"), 1));
    check_solution("-1e-100*u'' + u' = 0; u(0) = 0; u(pi) = 1", "1e-8", layer(-tiny, pi(), 0));
    check_solution("-1e-400*u'' - u' = 0; u(0) = 1; u(1) = 0", "1e-8", layer(Wide("1e-400"), 0, 1));
    check_solution("-1e-100*u'' - (if(x < 1/3, 1, 2)*u)' = 0; u(0) = 0; u(1) = 1", "1e-25",
                   velocity_jump(tiny, Wide(1) / 3));
    const Wide far("1e20");
    check_solution("-u''/100 - u' = 0; u(1e20) = 1; u(1e20 + 1) = 0", "1e-10",
                   layer(Wide("0.01"), far, far + 1));
    check_solution("-100*u'' - u' = 0; u(0) = 1; u(2.3 - 2.2) = 0", "1e-60",
                   layer(100, 0, Wide("0.1")));
    check_solution(problem_file("slope_at_inflow"), "1e-10", slope_at_inflow(Wide("0.01")),
                   {"--set", "eps=0.01"});
    check_solution("-u'' - u' = -1001000*exp(1000*x); u(0) = 1; u(1) = exp(1000)", "1e425",
                   [](const Wide& x) { return exp(1000 * x); });
}

TEST_CASE("strong diffusion between two Robin ends is proven on a small mesh") {
    const std::string problem =
        "w(x) = cos(15000*x); dw(x) = w'; -100*u'' - 2*u' + u = -100*w'' - 2*w' + w;"
        "u(0) - 25*u'(0) = 1; u(0.01) + 25*u'(0.01) = w(0.01) + 25*dw(0.01)";
    check_solution(problem, "1e-8", [](const Wide& x) { return cos(15000 * x); },
                   {"--max-cells", "300"});
}

TEST_CASE("a point means exactly what was typed") {
    const Program program;
    const std::string problem = "eps = 1e-20; -eps*u'' + u' = 0; u(-1) = 0; u(1) = 1";
    const Json result = program.json(
        {"solve", problem, "--at", "-1,0.99999999999999999999,1-2*eps,min(1, 3),-1/3"});
    const Json& values = result["values"];
    REQUIRE(values.size() == 5);
    CHECK(abs(number(values[1]["u"]) - exp(Wide(-1))) <= number(result["bound"]));
    CHECK(values[2]["x"] == "0.99999999999999999998");
    CHECK(values[2]["formula"] == "1-2*eps");
    CHECK(worst_error(result, layer(Wide("-1e-20"), 1, -1)) <= number(result["bound"]));
    program.refuses({"solve", problem, "--at", "1+1e-300"}, 2, "`1+1e-300` is outside");
    program.refuses({"solve", problem, "--at", "x"}, 2, "depends on x");
    program.refuses({"solve", problem, "--at", "0,,1"}, 2, "empty item");
    program.refuses({"solve", problem, "--at", "1/0"}, 2, "--at");
}

TEST_CASE("the table resolves a layer of width 1e-100 at x = 1") {
    const Program program;
    const Outcome outcome =
        program.run({"solve", "-1e-100*u'' + u' = 0; u(0) = 0; u(1) = 1", "--csv", "-"});
    const std::vector<Words> rows = csv_rows(outcome.out);
    REQUIRE(rows.size() > 50);
    CHECK(rows.front()[0] == "0");
    CHECK(rows.back()[0] == "1");
    for (std::size_t k = 1; k < rows.size(); ++k) {
        CHECK(Wide(rows[k - 1][0]) < Wide(rows[k][0]));
        CHECK(abs(Wide(rows[k - 1][1]) - Wide(rows[k][1])) < 0.125);
    }
}

TEST_CASE("a relative tolerance follows the size of u") {
    const Json result =
        Program().json({"solve", "-u''/100 - u' = 0; u(0) = 1e-30; u(1) = 0", "--rtol", "1e-9"});
    CHECK(number(result["bound"]) <= Wide("1e-39"));
    const Exact shape = layer(Wide("0.01"), 0, 1);
    CHECK(worst_error(result, [&](const Wide& x) { return Wide("1e-30") * shape(x); }) <=
          number(result["bound"]));
}

TEST_CASE("every method and mesh has a true bound on a fixed number of cells") {
    for (const char* mesh : {"uniform", "shishkin", "bakhvalov", "adaptive"}) {
        for (Words method :
             {Words{}, {"--order", "1"}, {"--method", "collocation", "--order", "3"}}) {
            method.insert(method.end(), {"--mesh", mesh, "--cells", "64"});
            CAPTURE(method);
            CHECK(check_solution("-u''/100 + u' = 0; u(0) = 0; u(1) = 1", "10",
                                 layer(Wide("-0.01"), 1, 0), method)["cells"] == 64);
            check_solution(problem_file("reactor"), "10", reactor, method);
        }
    }
}

TEST_CASE("a missed tolerance gives the result, its true bound and the flag to change") {
    const Program program;
    const std::vector<std::pair<Words, std::string>> cases{
        {{"--precision", "double"}, "Raise --precision"},
        {{"--cells", "32"}, "Raise --cells"},
        {{"--order", "2", "--max-cells", "200"}, "Raise --max-cells"}};
    for (auto [words, advice] : cases) {
        words.insert(words.begin(),
                     {"solve", problem_file("growth"), "--tol", "1e-20", "--at", "1e-4,0.5"});
        const Json result = program.json(words, 1);
        CHECK(result["status"] == "tolerance_not_met");
        CHECK(number(result["bound"]) > Wide("1e-20"));
        CHECK(worst_error(result, growth) <= number(result["bound"]));
        CHECK_THAT(program.run(words).err, Contains(advice));
    }
    CHECK(program.json({"solve", problem_file("growth"), "--cells", "32"})["status"] == "ok");
}

TEST_CASE("the text shows the problem as understood, and whether the bound is proven") {
    const Program program;
    const Outcome proven =
        program.run({"solve", "-"}, {.input = "u'' = 100*u'\nu(0) = 0; u(1) = 1"});
    CHECK_THAT(proven.out, Contains("-100") && Contains("u(1) = 1") && Contains(", proven"));
    CHECK(proven.err.empty());
    const Words estimate{"solve", problem_file("growth"), "--estimate"};
    CHECK_THAT(program.run(estimate).out, Contains("not proven"));
    CHECK(program.json(estimate)["certified"] == false);
}

TEST_CASE("a huge solution with an absolute tolerance gets a note on --rtol") {
    const Program program;
    const Words words{"solve", "-u'' - u' = -2550*exp(50*x); u(0) = 1; u(1) = exp(50)"};
    CHECK_THAT(program.run(words).err, Contains("u reaches 5.2e21") && Contains("--rtol"));
    CHECK(program.run({words[0], words[1], "--rtol", "1e-10"}).err.empty());
}

#if !__has_feature(address_sanitizer)
TEST_CASE("a mesh that cannot fit in memory is refused before any work") {
    const Program program;
    for (const char* command : {"solve", "study"}) {
        const Outcome outcome = program.run(
            {command, problem_file("growth"), "--cells", "16777216"}, {.memory = rlim_t{1} << 30U});
        CHECK(outcome.status == 2);
        CHECK_THAT(outcome.err, Contains("--cells is 16777216, which would take about"));
    }
}
#endif
