// The runtime library as a front end sees it: threads, cancelling, and reasons as data.
#include <array>
#include <boost/multiprecision/mpfr.hpp>
#include <cmath>
#include <future>
#include <layerbound/runtime/check.hpp>
#include <layerbound/runtime/solve.hpp>
#include <layerbound/runtime/study.hpp>
#include <string>
#include <vector>
#include "support/catch.hpp"

namespace rt = layerbound::runtime;
using Catch::Contains;

namespace {

using Wide = boost::multiprecision::number<boost::multiprecision::mpfr_float_backend<200>,
                                           boost::multiprecision::et_off>;

const rt::Problem& layer() {
    static const rt::Problem problem("-u''/10 - u' = 0; u(0) = 1; u(1) = exp(-10)");
    return problem;
}

/// Whether the enclosure at x holds exp(-10 x), and is no wider than twice the tolerance.
bool encloses(const rt::Solution& solution, const std::string& x, const std::string& tolerance) {
    const auto [lower, upper] = solution["u"].enclose(x);
    const Wide exact = exp(-10 * Wide(x));
    return Wide(lower) <= exact && exact <= Wide(upper) &&
           Wide(upper) - Wide(lower) <= 2 * Wide(tolerance);
}

std::string shouted(const rt::Mention& mention) {
    return '<' + rt::plain_spelling(mention) + '>';
}

}  // namespace

TEST_CASE("solutions of different precision are made and used at once") {
    const std::array<std::string, 4> tolerances{"1e-8", "1e-25", "1e-40", "1e-85"};
    std::vector<std::future<rt::Solution>> solving;
    solving.reserve(tolerances.size());
    for (const std::string& tolerance : tolerances) {
        solving.push_back(std::async(std::launch::async,
                                     [&] { return solve(layer(), {.tolerance = tolerance}); }));
    }
    std::vector<rt::Solution> solutions;
    solutions.reserve(solving.size());
    for (auto& future : solving) {
        solutions.push_back(future.get());
    }
    CHECK(solutions[2].summary().precision.digits < 50);
    CHECK(solutions[3].summary().precision.digits > 85);

    // Each thread goes through all of them, and no thread made any of them.
    const auto wrong_values = [&] {
        int wrong = 0;
        for (int round = 1; round < 40; ++round) {
            for (std::size_t k = 0; k < solutions.size(); ++k) {
                wrong +=
                    encloses(solutions[k], std::to_string(round) + "e-2", tolerances[k]) ? 0 : 1;
            }
        }
        return wrong;
    };
    auto other = std::async(std::launch::async, wrong_values);
    CHECK(wrong_values() == 0);
    CHECK(other.get() == 0);
}

TEST_CASE("a solve within another's observer leaves its precision alone") {
    int nested = 0;
    const rt::Solution outer = solve(layer(), {.tolerance = "1e-60"}, [&](const rt::Progress&) {
        if (nested++ < 3) {
            CHECK(
                encloses(solve(layer(), {.tolerance = "1e-5", .precision = "12"}), "0.1", "1e-5"));
        }
        return true;
    });
    CHECK(nested >= 3);
    CHECK(encloses(outer, "0.1", "1e-60"));
}

TEST_CASE("an observer cancels each kind of work at the stage that it picks") {
    using Stage = rt::Progress::Stage;
    const auto until = [](Stage last) {
        return [last](const rt::Progress& progress) { return progress.stage != last; };
    };
    for (const Stage stage : {Stage::constants, Stage::solving, Stage::proving}) {
        CHECK_THROWS_AS(solve(layer(), {}, until(stage)), rt::Cancelled);
    }
    CHECK_THROWS_AS(study(layer(), {{"8"}}, until(Stage::proving)), rt::Cancelled);
    const rt::Data data{"line", rt::BinaryData{{0, 1}, {1, 0}}};
    CHECK_THROWS_AS(check(layer(), {data}, {}, until(Stage::measuring)), rt::Cancelled);
}

TEST_CASE("arithmetic of many digits can be cancelled before the first pass ends") {
    int calls = 0;
    const auto observer = [&calls](const rt::Progress& progress) {
        REQUIRE(progress.done == 0);
        return progress.stage != rt::Progress::Stage::solving || ++calls < 3;
    };
    CHECK_THROWS_AS(solve(layer(), {.tolerance = "1e-490", .estimate = true}, observer),
                    rt::Cancelled);
}

TEST_CASE("a long proof tells how far it is") {
    std::vector<std::string> lines;
    solve(layer(), {.cells = "100"}, [&](const rt::Progress& progress) {
        if (progress.stage == rt::Progress::Stage::proving) {
            lines.push_back(progress.text());
        }
        return true;
    });
    REQUIRE(!lines.empty());
    CHECK_THAT(lines[0], Contains("proving the bound on 100 cells: ") && Contains("%"));
}

TEST_CASE("a front end spells the options in a reason") {
    try {
        solve(layer(), {.tolerance = "1e-30", .precision = "double"});
        FAIL("no exception");
    } catch (const rt::ToleranceMissed& missed) {
        CHECK_THAT(missed.reason().worded(shouted), Contains("Raise <precision> from double"));
        CHECK(encloses(missed.best(), "0.5", "1e-12"));
    }
    try {
        solve(layer(), {.max_cells = "--tol"});
        FAIL("no exception");
    } catch (const layerbound::InvalidInput& error) {
        CHECK_THAT(rt::reason_of(error).worded(shouted), Contains("<max_cells> is `--tol`"));
    }
}

TEST_CASE("doubles with slopes are joined by cubics, in either direction of flow") {
    // Hermite's cubic misses x^4 by x^2 (h - x)^2, which is h^4/16 at most.
    const std::string flow = GENERATE("+ u' = -12*x^2 + 4*x^3", "- u' = -12*x^2 - 4*x^3");
    const rt::Problem problem("-u'' " + flow + "; u(0) = 0; u(1) = 1");
    const rt::BinaryData falling{{1, 0.5, 0}, {1, 0.0625, 0}, {4, 0.5, 0}};
    const rt::ErrorPeak peak = check(problem, {{"quartic", falling}}, {}).findings[0].everywhere;
    CHECK(std::stod(peak.at_least) <= 1.0 / 256);
    CHECK(std::stod(peak.at_most) >= 1.0 / 256);
    CHECK(std::stod(peak.at_most) <= 1.01 / 256);
    CHECK_THROWS_WITH(check(problem, {{"d", rt::BinaryData{{0, 1, 0.5}, {0, 0, 0}}}}, {}),
                      Contains("index 2 has the point 0.5 after 1"));
    CHECK_THROWS_WITH(check(problem, {{"d", rt::BinaryData{{0, 1}, {0, NAN}}}}, {}),
                      Contains("not a finite number"));
}

TEST_CASE("150 digits hold the exact solution") {
    CHECK(encloses(rt::solve(layer(), {.tolerance = "1e-150"}), "0.3", "1e-150"));
}
