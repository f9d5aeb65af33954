// `layerbound study`: the paper's tables, and the forms in which a table is written.
#include <cmath>
#include "cli/program.hpp"

using namespace cli_test;
using Catch::Contains;

namespace {

double real(const Json& text) {
    return std::stod(text.get<std::string>());
}

}  // namespace

TEST_CASE("a study reproduces the paper's tables") {
    const Program program;
    const std::vector<Words> paper =
        csv_rows(contents(LAYERBOUND_SOURCE_DIR "/tests/data/paper_tables.csv"));
    for (const char* mesh : {"shishkin", "bakhvalov"}) {
        const Json rows = program.json({"study", problem_file("paper_smooth"), "--mesh", mesh,
                                        "--cells", "128,256,512,1024"})["rows"];
        auto expected =
            std::ranges::find_if(paper, [mesh](const Words& row) { return row[2] == mesh; });
        REQUIRE(rows.size() == 4);
        for (const Json& row : rows) {
            const Json& parts = row["parts"];
            const Words& printed = *expected++;
            CHECK(row["cells"] == std::stoi(printed[3]));
            std::size_t column = 4;
            for (const Json& value : {row["error"], row["bound"], parts["psi"], parts["dpsi"],
                                      parts["bu"], parts["psi_b"], parts["gamma_delta"]}) {
                // The paper has three digits.
                CHECK(real(value) == Approx(std::stod(printed[column++])).epsilon(0.005));
            }
            // A mesh four times finer leaves about a sixteenth of the error.
            CHECK(real(row["true_error"]) == Approx(real(row["error"])).epsilon(0.15));
        }
        CHECK(real(rows[0]["order"]) ==
              Approx(std::log2(real(rows[0]["error"]) / real(rows[1]["error"]))).epsilon(1e-4));
        CHECK(rows[3]["order"].is_null());
    }
}

TEST_CASE("an adaptive study has second order, also outside the paper's class") {
    // At a higher Pe the reactor's weak layer is below h^2 on coarse meshes, and is rightly left
    // out.
    for (const auto& [name, setting] : {std::pair("paper_smooth", "eps=1e-6"),
                                        {"reactor", "Pe=20"},
                                        {"velocity_jump", "eps=1e-5"}}) {
        const Json rows = Program().json({"study", problem_file(name), "--set", setting, "--mesh",
                                          "adaptive", "--cells", "128,1024"})["rows"];
        INFO(name);
        CHECK(real(rows[0]["order"]) > 1.7);
        for (const Json& row : rows) {
            CHECK(row["iterations"].get<int>() >= 1);
            CHECK(real(row["true_error"]) <= real(row["bound"]));
            CHECK(row["parts"].is_null() == (std::string(name) != "paper_smooth"));
        }
    }
}

TEST_CASE("a study of high order goes below double precision") {
    const Program program;
    Words words{"study",    "-u'' - u' = exp(x); u(0) = 0; u(1) = 0",
                "--mesh",   "uniform",
                "--cells",  "32,64",
                "--method", "collocation",
                "--order",  "8"};
    const Json row = program.json(words)["rows"][0];
    CHECK(real(row["true_error"]) < 1e-20);
    CHECK(real(row["order"]) == Approx(9).margin(0.1));
    words.insert(words.end(), {"--precision", "double"});
    CHECK(program.json(words)["rows"][0]["true_error"].is_null());
    CHECK_THAT(program.run(words).err, Contains("raise --precision"));
}

TEST_CASE("a study is written as text, CSV and LaTeX") {
    const Program program;
    Words words{
        "study", problem_file("paper_smooth"), "--mesh", "bakhvalov", "--cells", "128,256", "--csv",
        "t.csv"};
    CHECK_THAT(program.run(words).out, Contains("1.06e-4") && Contains("not proven"));
    CHECK_THAT(program.read("t.csv"), Catch::StartsWith("cells,error,order,true_error,bound,"));
    const std::vector<Words> rows = csv_rows(program.read("t.csv"));
    REQUIRE(rows.size() == 2);
    CHECK(std::stod(rows[1][1]) == Approx(2.66e-5).epsilon(0.005));
    words.emplace_back("--latex");
    CHECK_THAT(program.run(words).out, Contains("\n$128$ & $1.06 \\cdot 10^{-4}$ & ") &&
                                           Catch::EndsWith("\\end{tabular}\n"));
    words.emplace_back("--json");
    program.refuses(words, 2, "excludes");
}

TEST_CASE("a true error holds what the samples miss, and a note says so") {
    // The first solution is erf((x - 0.3)/1e-6). The second is a step of height sqrt(pi), which
    // upwinding never sees.
    const std::string hidden =
        "-0.01*u'' + u' = exp(-((x - 0.37)/1e-4)^2)/1e-4; u(0) = 0; u(1) = 0";
    const Program program;
    for (const auto& [problem, error] :
         {std::pair(problem_file("narrow_source"), 2.0), {hidden, std::sqrt(4 * std::atan(1.0))}}) {
        const Words words{"study", problem, "--cells", "64,128"};
        const Json rows = program.json(words)["rows"];
        REQUIRE(rows.size() == 2);
        for (const Json& row : rows) {
            CHECK(real(row["true_error"]) == Approx(error).epsilon(0.002));
        }
        CHECK_THAT(program.run(words).err, Contains("exceeds the estimated bound with 64 and 128"));
    }
    CHECK(program.run({"study", problem_file("paper_smooth"), "--cells", "64"}).err.empty());
}
