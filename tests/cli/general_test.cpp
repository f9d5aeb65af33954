// The command on any equations: routing, what is shown, and what is refused.
#include <functional>
#include <map>
#include "cli/program.hpp"

using namespace cli_test;
using Catch::Contains;

namespace {

using Exact = std::map<std::string, std::function<Wide(const Wide&)>>;

constexpr const char* reciprocal = "variable t; y'' = 2*y^3; y(0) = 1; y(1) = 1/2";
constexpr const char* bratu = "k = 1; u'' + k*exp(u) = 0; u(0) = 0; u(1) = 0";

/// Each name is within its own bound at the printed points and in the table.
Json check_names(Words words, const std::string& tolerance, const Exact& exact,
                 const std::string& variable = "x") {
    CAPTURE(words, tolerance);
    const Program program;
    words.insert(words.begin(), "solve");
    words.insert(words.end(), {"--tol", tolerance, "--csv", "u.csv"});
    Json result = program.json(words);
    CHECK(result["certified"] == true);
    REQUIRE(result["bounds"].size() == exact.size());
    const std::string table = program.read("u.csv");
    const Words heading = csv_rows('\n' + table)[0];
    const std::vector<Words> rows = csv_rows(table);
    REQUIRE(rows.size() > 10);
    for (std::size_t k = 0; k < rows.size(); k += rows.size() / 100 + 1) {
        Json& value = result["values"].emplace_back();
        for (std::size_t j = 0; j < heading.size(); ++j) {
            value[heading[j]] = rows[k][j];
        }
    }
    Wide largest = 0;
    for (const auto& [name, function] : exact) {
        Wide worst = 0;
        for (const Json& value : result["values"]) {
            worst =
                std::max(worst, abs(number(value.at(name)) - function(number(value.at(variable)))));
        }
        CHECK(worst <= number(result["bounds"][name]));
        largest = std::max(largest, number(result["bounds"][name]));
    }
    CHECK(number(result["bound"]) == largest);
    CHECK(largest <= Wide(tolerance));
    return result;
}

}  // namespace

TEST_CASE("a nonlinear problem and its slope are proven in each precision") {
    const Exact exact{{"y", [](const Wide& t) { return 1 / (1 + t); }},
                      {"y'", [](const Wide& t) { return -1 / (1 + t) / (1 + t); }},
                      {"y''", [](const Wide& t) { return 2 / pow(1 + t, 3); }}};
    for (const auto& [tolerance, precision] :
         {std::pair("1e-9", "double"), {"1e-25", "quad"}, {"1e-40", "43"}}) {
        const Json result = check_names({reciprocal, "--show", "y, y',y''"}, tolerance, exact, "t");
        CHECK(result["precision"] == precision);
        CHECK(result["unique"] == "nearby");
    }
}

TEST_CASE("a layer of width 1e-100 at x = 1 gets the digits that place it") {
    const Json result = Program().json(
        {"solve", "1e-200*u'' = u; v' = u; u(0) = 0; v(0) = 0; u(1) = 1", "--at", "1 - 1e-100"});
    CHECK(abs(number(result["values"][0]["u"]) - exp(Wide(-1))) <= number(result["bound"]));
}

TEST_CASE("a system shows all its unknowns, constants too") {
    const Wide pi = 4 * atan(Wide(1));
    const Json result = check_names(
        {"p' = q; q' = -k*p; p(0) = 0; q(0) = 1; p(1) = 0; guess k = 9; guess p = sin(3*x)/3;"
         "guess q = cos(3*x)"},
        "1e-10",
        {{"p", [&](const Wide& x) { return sin(pi * x) / pi; }},
         {"q", [&](const Wide& x) { return cos(pi * x); }},
         {"k", [&](const Wide&) { return pi * pi; }}});
    CHECK(result["problem"]["equations"].size() == 2);
    CHECK(result["problem"]["conditions"].size() == 3);
}

TEST_CASE("the general engine takes over from the convection engine") {
    const Wide width = sqrt(Wide("2e-8"));
    const Wide root = sqrt(Wide(399)) / 2;
    const Exact turning{{"u", [&](const Wide& x) { return erf(x / width); }}};
    const Exact unstable{
        {"u", [&](const Wide& x) { return exp((1 - x) / 2) * sin(root * x) / sin(root); }}};
    const Exact slope{{"u'", [](const Wide& x) { return -100 * exp(-100 * x); }}};
    for (const Json& result :
         {check_names({"1e-8*u'' + x*u' = 0; u(-1) = -1; u(1) = 1"}, "1e-8", turning),
          check_names({"-u'' - u' - 100*u = 0; u(0) = 0; u(1) = 1"}, "1e-8", unstable),
          check_names({"-u''/100 - u' = 0; u(0) = 1; u(1) = exp(-100)", "--show", "u'"}, "1e-8",
                      slope)}) {
        CHECK_THAT(result["method"].get<std::string>(), Contains("upwind"));
        CHECK(result["unique"] == "everywhere");
        CHECK(result["problem"].contains("eps"));
    }
}

TEST_CASE("the paper's class keeps its engine under any names") {
    const Json result =
        check_names({"variable z; -T''/100 - T' = 0; T(0) = 1; T(1) = exp(-100)", "--cells", "200"},
                    "1e-2", {{"T", [](const Wide& z) { return exp(-100 * z); }}}, "z");
    CHECK_THAT(result["method"].get<std::string>(), Contains("Linss"));
}

TEST_CASE("a slope that jumps is printed from the right, and a flux is any formula") {
    const std::string wall = "k = if(x < 1/2, 1, 3); (k*T')' = 0; T(0) = 0; T(1) = 1";
    check_names({wall, "--show", "T',k*T'"}, "1e-10",
                {{"T'", [](const Wide& x) { return Wide(2 * x < 1 ? 3 : 1) / 2; }},
                 {"k*T'", [](const Wide&) { return Wide(3) / 2; }}});
}

TEST_CASE("the text echoes the problem, and says what was proven") {
    const Program program;
    CHECK_THAT(program.run({"solve", reciprocal, "--show", "y,y'"}).out,
               Contains("variable   t") && Contains("y'' = 2*y^3") && Contains(" for y'") &&
                   Contains("proven: there is a solution within the bound, and no other near it"));
    CHECK_THAT(program.run({"solve", "u'' = u; u(0) = 0; u(1) = 1"}).out,
               Contains("proven: there is exactly one solution"));
    CHECK_THAT(program.run({"solve", reciprocal, "--estimate"}).out,
               Contains("not proven") && !Contains("proven:"));
}

TEST_CASE("--from continues in a definition, and tells how far it got") {
    // With theta = 4.55, u(1/2) = 2 log cosh(theta/4), just below the fold at k = 3.5138.
    const Program program;
    const Json result = program.json(
        {"solve", bratu, "--set", "k=4.55^2/2/cosh(4.55/4)^2", "--from", "k=1", "--at", "0.5"});
    CHECK(abs(number(result["values"][0]["u"]) - 2 * log(cosh(Wide("4.55") / 4))) <=
          number(result["bound"]));
    program.refuses({"solve", bratu, "--set", "k=4", "--from", "k=1"}, 3, "as far as k = 3.5");
    program.refuses({"solve", bratu, "--from", "m=1"}, 2, "--from is `m=1`");
    program.refuses({"solve", bratu, "--show", "w"}, 2, "--show: ");
    program.refuses({"solve", bratu, "--show", "u,x"}, 2, "than the variable");
}

TEST_CASE("no bound is printed for a problem without an isolated solution") {
    const Program program;
    program.refuses({"solve", bratu, "--set", "k=3.6"}, 3, "found no solution");
    for (const char* text :
         {"u'' + pi^2*u = 0; u(0) = 0; u(1) = 0", "u'' + pi^2*u = 1; u(0) = 0; u(1) = 0",
          "u'' = 1; u'(0) = 0; u'(1) = 1", "u'' + u' = 0; u'(0) = 0; u'(1) = 0",
          "u'' + u'/x = u; u'(0) = 1e-3; u(1) = 1", "u' = u^2; u(0) = 1; interval 0, 2"}) {
        program.refuses({"solve", text}, 3, "layerbound: ");
    }
}

TEST_CASE("check measures any unknown or derivative of a nonlinear problem") {
    // u = x^3. The chords of u' = 3 x^2 miss by 3 h^2/4, and the one value of u by 0.002.
    const std::string cubic = "u'' + u^3 = 6*x + x^9; u(0) = 0; u(1) = 1";
    const Program program;
    program.write("d.csv", "x,u,slope,bend\n0,0,0,0\n0.5,0.127,0.75,3.01\n1,1,3,6\n");
    const auto encloses = [](const Json& peak, const Wide& error) {
        return number(peak["error_at_least"]) <= error && error <= number(peak["error_at_most"]) &&
               number(peak["error_at_most"]) <= Wide("1.01") * error;
    };
    const auto measured = [&](const char* columns, const char* name) {
        return program.json({"check", cubic, "--data", "d.csv", "--columns", columns, "--show",
                             name, "--plot", "e.svg"});
    };
    CHECK(encloses(measured("x,u", "u")["at_points"], Wide("0.002")));
    CHECK(encloses(measured("x,slope", "u'"), Wide(3) / 16));
    CHECK(encloses(measured("x,bend", "u''"), Wide("0.01")));
    CHECK(measured("x,u", "u")["unique"] == "nearby");
}

TEST_CASE("data on another branch get a note, and a guess leads to theirs") {
    // theta = 8 is on the upper branch, where u(1/2) = 2 log cosh 2.
    const std::string upper = "u'' + 32/cosh(2)^2*exp(u) = 0; u(0) = 0; u(1) = 0";
    const Program program;
    program.write("d.csv", "0,0\n0.5,2.65\n1,0\n");
    CHECK_THAT(program.run({"check", upper, "--data", "d.csv"}).err, Contains("give a guess"));
    const Json peak =
        program.json({"check", upper + "; guess u = 10*x*(1 - x)", "--data", "d.csv"})["at_points"];
    const Wide error = 2 * log(cosh(Wide(2))) - Wide("2.65");
    CHECK(number(peak["error_at_least"]) <= error);
    CHECK(error <= number(peak["error_at_most"]));
    CHECK(number(peak["error_at_most"]) < Wide("1.01") * error);
}

TEST_CASE("a picture has each unknown, with close-ups of layers inside the interval") {
    const Program program;
    const std::string text =
        "1e-8*u'' + (x - 0.3)*u' = 0; 1e-6*v'' = v; u(0) = 0; u(1) = 1; v(0) = 0; v(1) = 1";
    REQUIRE(program.run({"solve", text, "--plot", "p.svg"}).status == 0);
    CHECK_THAT(program.read("p.svg"), Contains("layer near x = 0.3<") &&
                                          Contains("layer at x = 1<") && Contains("solution u<") &&
                                          Contains("solution v<"));
}

TEST_CASE("a corner layer gets a close-up, and a smooth solution none") {
    const Program program;
    const auto picture = [&](const std::string& text) {
        REQUIRE(program.run({"solve", text, "--plot", "p.svg"}).status == 0);
        return program.read("p.svg");
    };
    CHECK_THAT(picture("1e-8*u'' = u - abs(x - 0.3); u(0) = 0.3; u(1) = 0.7"),
               Contains("layer near x = 0.3<"));
    CHECK_THAT(picture(reciprocal), !Contains("Close-up"));
    CHECK_THAT(picture("u'' = 0; u(0) = 0; u(1) = 1/3"), !Contains("Close-up"));
}
