// What is printed, drawn and compared on and beside a jump, and wherever the interval lies.
#include <regex>
#include "cli/program.hpp"

using namespace cli_test;
using Catch::Contains;

namespace {

/// u' is 2 to the left of c, and 1 from c on.
std::string wall(const std::string& c, const std::string& test = "x < c") {
    return "c = " + c + "; k = if(" + test + ", 1, 2); (k*u')' = 0; u(0) = 0; u(1) = 1 + c";
}

/// Rows are apart by spaces.
Json checked(const std::string& problem, std::string rows, const std::string& shown = "u") {
    CAPTURE(problem, rows);
    const Program program;
    std::ranges::replace(rows, ' ', '\n');
    program.write("d.csv", rows + '\n');
    return program.json({"check", problem, "--data", "d.csv", "--show", shown});
}

bool encloses(const Json& peak, const Wide& error) {
    return number(peak["error_at_least"]) <= error && error <= number(peak["error_at_most"]) &&
           number(peak["error_at_most"]) <= Wide("1.01") * error + Wide("1e-20");
}

void check_slope(const std::string& problem, const std::string& at, const Wide& exact) {
    CAPTURE(problem, at);
    const Json result = Program().json({"solve", problem, "--show", "u'", "--at", at});
    CHECK(number(result["bound"]) <= Wide("1e-10"));
    CHECK(abs(number(result["values"][0]["u'"]) - exact) <= number(result["bound"]));
    CHECK(result["values"][0]["x"].get<std::string>().size() < 100);
}

}  // namespace

TEST_CASE("a point on a jump has the value to the right, and an end the inner one") {
    for (const char* test : {"x < c", "x <= c", "3*c > 3*x", "x^3 < c^3"}) {
        check_slope(wall("1/3", test), "1/3", 1);
        check_slope(wall("1/3", test), "1/3 - 1e-60", 2);
    }
    check_slope(wall("pi/6"), "pi/6", 1);
    for (const char* k : {"if(sqrt(x) > 0, 1, 2)", "if(x*(1/sin(x)) < 0.5, 2, 1)",
                          "if(x + sqrt(x) > 0, 1, 2)", "if(sqrt(1 - x) > 0, 1, 2)", "1 + 0^x"}) {
        for (const char* at : {"0", "1"}) {
            check_slope(std::string("k = ") + k + "; (k*u')' = 0; u(0) = 0; u(1) = 1", at, 1);
        }
    }
}

TEST_CASE("a side that cannot be told gives both values, and says so") {
    // sin(x) = 1/2 at pi/6, which no exact arithmetic here shows.
    const Json result =
        Program().json({"solve", wall("pi/6", "sin(x) < 1/2"), "--show", "u'", "--at", "pi/6"}, 1);
    CHECK(abs(number(result["values"][0]["u'"]) - 1) <= number(result["bound"]));
    CHECK_THAT(result["advice"].get<std::string>(), Contains("`pi/6`"));

    // Nor is a point that cannot be told from an end taken for that end.
    const Json near =
        Program().json({"solve", "u'' = 0; u(0) = 0; u(pi) = 1; Q = if(x < pi - 1e-4500, 0, 1)",
                        "--show", "Q", "--at", "pi - 1e-4000"},
                       1);
    CHECK(abs(number(near["values"][0]["Q"])) <= number(near["bound"]));
}

TEST_CASE("a tie that lasts, and a power that goes to 1, have one value") {
    const auto value = [](const std::string& formula, const char* at) {
        const Json result = Program().json(
            {"solve", "u'' = 0; u(0) = 0; u(1) = 1; Q = " + formula, "--show", "Q", "--at", at});
        return number(result["values"][0]["Q"]);
    };
    CHECK(value("sign(max(0.5 - x, 0))", "0.5") == 0);
    CHECK(value("if(min(x, 0.5) < 0.5, 1, 2)", "0.5") == 2);
    CHECK(value("x^x", "0") == 1);
}

TEST_CASE("the worst of the data's points is named as it was given") {
    const Json result = checked("u'' = 0; u(0) = 0; u(1) = 1; Q = if(x < 0.3, 0, 3) + 0.5*u - x/2",
                                "0,0 0.29999999999999999,0.01 1,3", "Q")["at_points"];
    CHECK(encloses(result, Wide("0.01")));
    CHECK(result["worst_x"] == "0.29999999999999999");
}

TEST_CASE("check measures wherever the interval lies") {
    CHECK(encloses(checked("u'' = u - 1; u(-2) = 1; u(-1) = 1", "-2,5 -1.5,5 -1,5"), 4));
    CHECK(encloses(checked("u'' = 2; u(-1) = 1; u(1) = 1", "-1,1 0,0 0.5,0.25"), Wide(1) / 4));
    CHECK(encloses(checked("u'' = 2; u(-pi) = pi^2; u(0) = 0", "-3,9 -1,1", "u'"), 15));
}

TEST_CASE("check measures all of the data when the engine changes on the way") {
    // u = x - (exp(10 x) - 1)/(exp(10) - 1) is largest where its slope is 0.
    const Wide rise = exp(Wide(10)) - 1;
    const Wide peak = log(rise / 10) / 10 - (rise / 10 - 1) / rise;
    CHECK(encloses(
        checked("-0.1*u'' + u' = 1 + 1e-16*abs(x*x - x^2); u(0) = 0; u(1) = 0", "0,0 1,0"), peak));
}

TEST_CASE("check takes each side of a jump with its own value") {
    for (const std::string c : {"0.4", "0.5"}) {
        for (const char* test : {"x < c", "x <= c", "x^2 < c^2"}) {
            const std::string problem = wall(c, test);
            CHECK(encloses(checked(problem, c + ",1 1,1", "u'"), 0));
            CHECK(encloses(checked(problem, "0,2 1,2", "k*u'"), 0));
            CHECK(encloses(checked(problem, "0,2 " + c + ",2", "u'")["at_points"], 1));

            // The points are right, and the line between them is off by 1 just left of the jump.
            const Json ramp = checked(problem, "0,2 " + c + ",1 1,1", "u'");
            CHECK(encloses(ramp, 1));
            CHECK(encloses(ramp["at_points"], 0));
            CHECK(number(ramp["worst_x"]) < Wide(c));
            CHECK(number(ramp["worst_x"]) / Wide(c) >= number(ramp["error_at_least"]));
        }
    }
    CHECK(encloses(checked(wall("0.4"), "0,2 0.399999999999999999999999999999999999999999,2", "u'"),
                   0));
    CHECK(encloses(checked(wall("0.4"), "0.399999999999999999999999999999999999999999,1 1,1", "u'"),
                   1));
    CHECK(encloses(checked(wall("1", "x < 1"), "0,2 1,2", "u'"), 0));
    CHECK(encloses(checked(wall("0", "x <= 0"), "0,1 1,1", "u'"), 0));
}

TEST_CASE("check measures a quantity that is 0") {
    CHECK(encloses(checked("u'' = u; u(0) = 1; u(1) = exp(1)", "0,0 1,0", "u - u'"), 0));
    CHECK(encloses(
        checked("u'' = u^3 - cos(x) - cos(x)^3; u(0) = 1; u(1) = cos(1)", "0,0 1,0", "u'(0)"), 0));
}

TEST_CASE("the worst point is printed with the digits that place it in its layer") {
    const Json result =
        checked("-1e-10*u'' + (1 + u^2)*u' = 0; u(0) = 1; u(1) = 0", "0,1 0.5,1 1,0");
    const Wide distance = 1 - number(result["worst_x"]);
    CHECK((Wide("1e-10") < distance && distance < Wide("1e-7")));
}

TEST_CASE("a table has both limits at a jump, and a picture has a step and no layer") {
    const Program program;
    const Json result =
        program.json({"solve", wall("0.4"), "--show", "u'", "--csv", "u.csv", "--plot", "u.svg"});
    const std::vector<Words> rows = csv_rows(program.read("u.csv"));
    const auto right = std::ranges::find(rows, "0.4", [](const Words& row) { return row[0]; });
    REQUIRE((right != rows.end() && right != rows.begin()));
    const Words& left = *(right - 1);
    CHECK((Wide("0.4") - Wide("1e-14") <= Wide(left[0]) && std::stod(left[0]) < 0.4));
    CHECK(abs(Wide(left[1]) - 2) <= number(result["bound"]));
    CHECK(abs(Wide((*right)[1]) - 1) <= number(result["bound"]));

    const std::string picture = program.read("u.svg");
    CHECK_THAT(picture, !Contains("Close-up"));
    const std::string bent =
        "b = if(x < 0.25, 2, 1); u'' = 0.9*sin(x + 1); u(0) = -0.4; u(1) = -0.4";
    REQUIRE(program.run({"solve", bent, "--show", "0.1*u' + b*u", "--plot", "b.svg"}).status == 0);
    CHECK_THAT(program.read("b.svg"), !Contains("Close-up"));
    // Two points in a row with one x and two heights.
    CHECK(std::regex_search(picture, std::regex(R"( ([0-9.]+),([0-9.]+) \1,(?!\2 )[0-9.]+ )")));
}
