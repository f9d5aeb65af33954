// `layerbound check`: the enclosure holds errors that are known in closed form, and is narrow.
#include <algorithm>
#include "check/labels.hpp"
#include "cli/program.hpp"

using namespace cli_test;
using Catch::Contains;

namespace {

constexpr const char* parabola_to_left = "-u''/1000 - u' = -2/1000 - 2*x; u(0) = 0; u(1) = 1";
constexpr const char* parabola_to_right = "-u''/1000 + u' = -2/1000 + 2*x; u(0) = 0; u(1) = 1";

/// x^2 at the points (k + shift) / cells in [0, 1].
std::string parabola(int cells, const Wide& shift = 0) {
    std::string text = "x,u\n";
    for (Wide k = shift; k <= cells; ++k) {
        text += Wide(k / cells).str(20) + ',' + Wide(k * k / cells / cells).str(20) + '\n';
    }
    return text;
}

void check_encloses(const Json& result, const Wide& error) {
    const Wide at_least = number(result["error_at_least"]);
    const Wide at_most = number(result["error_at_most"]);
    CHECK(at_least <= error);
    CHECK(error <= at_most);
    CHECK(at_most <= at_least * Wide("1.01"));
}

}  // namespace

TEST_CASE("interpolating a parabola errs by h^2/4, with second order") {
    const Program program;
    const std::string problem = GENERATE(parabola_to_left, parabola_to_right);
    program.write("a.csv", parabola(10));
    program.write("centres.csv", parabola(20, 0.5));
    program.write("c.csv", parabola(10'000));
    const Json result = program.json(
        {"check", problem, "--data", "a.csv", "--data", "centres.csv", "--data", "c.csv"});
    check_encloses(result["files"][0], Wide(1) / 400);
    check_encloses(result["files"][1], Wide(1) / 1600);
    check_encloses(result, Wide("0.25e-8"));
    CHECK(result["files"][1]["order"] == "2.00");
    CHECK(result["order"] == "2.00");
    CHECK(number(result["at_points"]["error_at_most"]) <= number(result["floor"]));
}

TEST_CASE("one wrong value is found, with its place") {
    const Program program;
    program.write("d.txt", "Run 7\r\nT;id;x\r\n1;a;1\r\n0,7;b;0,7\r\n0,303;c;0,3\r\n0;d;0\r\n");
    const Json result = program.json(
        {"check", "-u''/1000 + u' = 1; u(0) = 0; u(1) = 1", "--data", "d.txt", "--columns", "x,T"});
    for (const Json& peak : {result, result["at_points"]}) {
        check_encloses(peak, Wide("0.003"));
        CHECK(peak["worst_x"] == "0.3");
    }
}

TEST_CASE("the error within a layer of width 1e-100 at x = 1 is found") {
    // With s = (1 - x)/eps, u = exp(-s). The chord from s = 0 to 1 is farthest where u' is its
    // slope.
    const Wide eps("1e-100");
    const Wide slope = 1 - exp(Wide(-1));
    const Wide s = -log(slope);
    const Program program;
    program.write("d.csv", Wide(1 - eps).str(100) + ',' + exp(Wide(-1)).str(20) + "\n1,1\n");
    const Json result =
        program.json({"check", "-1e-100*u'' + u' = 0; u(0) = 0; u(1) = 1", "--data", "d.csv"});
    check_encloses(result, 1 - slope * s - slope);
    CHECK(abs((1 - number(result["worst_x"])) / eps - s) < 0.05);
}

TEST_CASE("data that miss a layer have its height as their error") {
    const Program program;
    program.write("d.csv", "0 0\n1 0\n");
    const Json result =
        program.json({"check", "-1e-9*u'' - u' = 0; u(0) = 1e-40; u(1) = 0", "--data", "d.csv"});
    check_encloses(result, Wide("1e-40"));
}

TEST_CASE("exact data have an error below the stated floor, which follows their digits") {
    const Program program;
    const Words words{"check", "-u''/1000 + u' = 1; u(0) = 0; u(1) = 1", "--data", "d.csv"};
    program.write("d.csv", "0,0\n0.25,0.25\n1,1\n");
    const Json exact = program.json(words);
    CHECK(exact["error_at_least"] == "0");
    CHECK(number(exact["error_at_most"]) <= number(exact["floor"]));
    CHECK(number(exact["floor"]) < Wide("1e-20"));
    CHECK_THAT(program.run(words).out, Contains("floor of"));

    program.write("d.csv", "0,0\n0.25,0.25" + std::string(47, '0') + "3\n1,1\n");
    check_encloses(program.json(words), Wide("3e-50"));
    Words in_double = words;
    in_double.insert(in_double.end(), {"--precision", "double"});
    CHECK(number(program.json(in_double, 1)["error_at_most"]) >= Wide("3e-50"));
}

TEST_CASE("a point just outside stands for the end, and any other is refused") {
    const Program program;
    const Words words{"check", "-u'' - u' = -1; u(0.1) = 0.1; u(pi) = pi", "--data", "d.csv"};
    for (const char* first : {"0.1", "0.09999999999999999", "0.099999999999999978"}) {
        program.write("d.csv", first + std::string(",0.1\n3.1416,3.2\n"));
        check_encloses(program.json(words), Wide("3.2") - 4 * atan(Wide(1)));
    }
    program.write("d.csv", "x,u\n0.1,0.1\n3.1417,3.2\n");
    program.refuses(words, 2, "d.csv: line 3: x = 3.1417 is outside");
    program.write("d.csv", "0.1,0.1\n3.1416,3.2\n3.142,3.2\n");
    program.refuses(words, 2, "line 2 stands for that end too");
    program.write("d.csv", "0.1,0.1\n1,NaN\n");
    program.refuses(words, 2, "d.csv: line 2");
}

TEST_CASE("a file's name stays text in CSV and JSON") {
    const Program program;
    const std::string name = "=1+1,\"a\"\xFF.csv";
    program.write(name, parabola(4));
    const Json result =
        program.json({"check", parabola_to_left, "--data", name, "--csv", "out.csv"});
    CHECK(result["file"] == "=1+1,\"a\"\xEF\xBF\xBD.csv");
    CHECK_THAT(program.read("out.csv"), Contains("\n\"'=1+1,\"\"a\"\""));
}

TEST_CASE("an end that was reached by adding up steps is the end") {
    const Program program;
    const Words line{"check", "-u'' - u' = -1; u(0) = 0; u(1) = 1", "--data", "d.csv"};
    // The last is ten steps of 0.1 in single precision.
    for (const char* last : {"1.0000000000000007", "1.000000000007918", "1.00000012"}) {
        program.write("d.csv", std::string("0,0\n0.5,0.5\n") + last + ",1.25\n");
        check_encloses(program.json(line), Wide("0.25"));
    }
    for (const char* rest : {"0.5,0.5\n1.00000001,1\n", "0.5,0.5\n1.0001,1\n",
                             "0.999999999999,1\n1.000000000007918,1\n"}) {
        program.write("d.csv", std::string("0,0\n") + rest);
        program.refuses(line, 2, "outside the interval");
    }

    // u is 1 at x = 1, and 0 at any double below it.
    const Words layer{"check", "-1e-30*u'' + u' = 0; u(0) = 0; u(1) = 1", "--data", "d.csv"};
    program.write("d.csv", "0,0.125\n0.9,0\n0.9999999999999999,1\n");
    check_encloses(program.json(layer)["at_points"], Wide("0.125"));
    CHECK_THAT(program.run(layer).err, Contains("was taken for the end at 1"));
    for (const char* meant : {"0.999999", "0.99999999999999999999"}) {
        program.write("d.csv", std::string("0,0.125\n0.9,0\n") + meant + ",1\n");
        check_encloses(program.json(layer)["at_points"], Wide(1));
    }
}

TEST_CASE("a point in a thin layer at 0 is no sum of steps") {
    const Program program;
    // u = exp(-x/1e-20), but for far less than a double holds.
    const Wide x("1.23456789012345e-20");
    program.write("d.csv", x.str(15) + ',' + exp(-x * Wide("1e20")).str(20) + "\n0.5,0\n1,0.125\n");
    const Json kept =
        program.json({"check", "-1e-20*u'' - u' = 0; u(0) = 1; u(1) = 0", "--data", "d.csv"});
    check_encloses(kept["at_points"], Wide("0.125"));

    // Ten steps of 0.1 down from 1, in double precision.
    program.write("d.csv", "1.3877787807814457e-16,1\n0.1,0\n1,0.125\n");
    const Json moved =
        program.json({"check", "-1e-20*u'' - u' = 0; u(0) = 1; u(1) = 0", "--data", "d.csv"});
    check_encloses(moved["at_points"], Wide("0.125"));
}

TEST_CASE("a column is compared with the quantity that it is named for") {
    // u = x, v = 2x, u' = 1 and q = 6. Each column is off in its last row, by an amount of its own.
    const std::string system = "u'' = 0; v'' = 0; q = 3*v'; u(0) = 0; u(1) = 1; v(0) = 0; v(1) = 2";
    const Program program;
    program.write("all.csv", "v,x,u,du/dx,q [W]\n0,0,0,1,6\n2.2,1,1.1,1.3,6.4\n");
    program.write("v.csv", "x,V\n0,0\n1,2.2\n");
    program.write("u.csv", "x,u\n0,0\n1,1.1\n");
    program.write("sum.csv", "x,u+v\n0,0\n1,3.5\n");
    const auto words = [&](const Words& flags) {
        Words all{"check", system, "--data"};
        all.insert(all.end(), flags.begin(), flags.end());
        return all;
    };
    struct Case {
        Words flags;
        const char* quantity;
        const char* error;
    };
    for (const Case& own : {Case{{"all.csv"}, "u", "0.1"},
                            {{"all.csv", "--show", "v"}, "v", "0.2"},
                            {{"all.csv", "--show", "v,u"}, "v", "0.2"},
                            {{"all.csv", "--columns", "x,v"}, "v", "0.2"},
                            {{"all.csv", "--columns", "2,1"}, "v", "0.2"},
                            {{"all.csv", "--show", "u'"}, "u'", "0.3"},
                            {{"all.csv", "--columns", "2,4"}, "u'", "0.3"},
                            {{"all.csv", "--columns", "x,q"}, "q", "0.4"},
                            {{"v.csv"}, "v", "0.2"},
                            {{"v.csv", "all.csv", "--show", "v"}, "v", "0.2"},
                            {{"sum.csv", "--show", "u + v"}, "u + v", "0.5"},
                            {{"u.csv", "--show", "v", "--columns", "1,2"}, "v", "0.9"}}) {
        CAPTURE(own.flags);
        const Json result = program.json(words(own.flags));
        CHECK(result["quantity"] == own.quantity);
        check_encloses(result, Wide(own.error));
    }
    program.refuses(words({"all.csv", "--columns", "x,u", "--show", "v"}), 2, "--columns 2,1");
    program.refuses(words({"all.csv", "--columns", "1,3"}), 2, "has it in column 2 (x)");
    program.refuses(words({"u.csv", "--show", "v"}), 2, "--columns 1,2");
    program.refuses(words({"u.csv", "v.csv"}), 2, "one at a time");
    program.refuses(words({"sum.csv"}), 2, "--show");
    CHECK_THAT(program.run(words({"u.csv", "--show", "v", "--columns", "1,2"})).err,
               Contains("column 2 (u) is named for `u`, and is compared with `v`"));

    const Words outputs = words({"all.csv", "--show", "v", "--csv", "o.csv", "--plot", "o.svg"});
    CHECK_THAT(program.run(outputs).out, Contains("x is column 2 (x), v is column 1 (v)"));
    CHECK_THAT(program.read("o.csv"), Contains(R"csv("v","column 1 (v)","column 2 (x)")csv"));
    CHECK_THAT(program.read("o.svg"), Contains("true v|") && Contains("is not resolved"));
    const Json file = program.json(outputs)["files"][0];
    CHECK(file["quantity_column"] == "column 1 (v)");
    CHECK(file["variable_column"] == "column 2 (x)");
}

TEST_CASE("--data takes several files, wherever the problem stands") {
    const Program program;
    program.write("a.csv", parabola(10));
    program.write("b.csv", parabola(20));
    program.write("p.bvp", parabola_to_left);
    program.write("p.txt", parabola_to_left);
    for (const Words& words : {Words{"check", "p.txt", "--data", "a.csv", "b.csv"},
                               {"check", "--data", "a.csv", "b.csv", "p.txt"},
                               {"check", "--data=a.csv", "b.csv", "--columns", "x,u", "p.txt"},
                               {"check", "--data", "a.csv", "p.txt", "--data", "b.csv"},
                               {"check", "--data", "a.csv", "p.bvp", "b.csv"},
                               {"check", "--data", "a.csv", "b.csv", parabola_to_left}}) {
        const Json result = program.json(words);
        REQUIRE(result["files"].size() == 2);
        check_encloses(result["files"][0], Wide(1) / 400);
        check_encloses(result["files"][1], Wide(1) / 1600);
    }
    CHECK(program.json({"check", "--data", "a.csv", "p.txt"})["file"] == "a.csv");
    CHECK(program.run({"check", "--data", "a.csv", "b.csv", "--", "p.txt"}).status == 0);
}

TEST_CASE("--curve holds for all files, or is given for each") {
    const Program program;
    program.write("z.dat",
                  "ZONE T=\"coarse\"\n" + parabola(10) + "ZONE T=\"fine\"\n" + parabola(20));
    program.refuses({"check", parabola_to_left, "--data", "z.dat"}, 2, "1 (coarse), 2 (fine)");
    Words words{"check", parabola_to_left, "--data", "z.dat", "z.dat", "--curve", "coarse"};
    check_encloses(program.json(words), Wide(1) / 400);
    words.insert(words.end(), {"--zone", "2"});
    const Json result = program.json(words);
    check_encloses(result, Wide(1) / 1600);
    CHECK(result["curve"] == "2 (fine)");
    CHECK(result["order"] == "2.00");
    words.insert(words.end(), {"--curve", "1"});
    program.refuses(words, 2, "once for each file");
}

TEST_CASE("a picture names files by the parts in which their paths differ") {
    using layerbound::cli::short_labels;
    CHECK(short_labels({"/runs/a/line.csv"}) == Words{"line.csv"});
    CHECK(short_labels({"N20/line.csv", "N40/line.csv"}) == Words{"N20", "N40"});
    CHECK(short_labels({"out/a.csv", "out/b.csv"}) == Words{"a.csv", "b.csv"});
    CHECK(short_labels({"line.csv", "fine/line.csv"}) == Words{"line.csv", "fine"});
    CHECK(short_labels({"r/N20/post/sets/0.1/T.xy", "r/N40/post/sets/0.2/T.xy"}) ==
          Words{"N20/…/0.1", "N40/…/0.2"});
    CHECK(short_labels({"a.csv", "a.csv"}) == Words{"a.csv (1)", "a.csv (2)"});
    const std::string stem(40, 'a');
    CHECK(short_labels({stem + "_N20_" + stem, stem + "_N40_" + stem}) == Words{"N20", "N40"});

    const Program program;
    const std::string name = std::string(150, 'a') + ".csv";
    program.write(name, parabola(4));
    const Json result =
        program.json({"check", parabola_to_left, "--data", name, "--plot", "p.svg"});
    CHECK_THAT(
        program.read("p.svg"),
        Contains(".csv is at most " + result["error_at_most"].get<std::string>() + "</text>"));
}
