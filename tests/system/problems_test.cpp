// The files in problems/, at their own and at the test set's hard settings, in double.
#include <cmath>
#include <filesystem>
#include <map>
#include <set>
#include <sstream>
#include <string>
#include "support/catch.hpp"
#include "support/systems.hpp"

namespace lb = layerbound;
using test::TextProblem;

namespace {

constexpr double tolerance = 1e-8;

/// What follows the colon in each comment that starts like this.
std::vector<std::string> notes(const std::string& text, const std::string& start) {
    std::vector<std::string> found;
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);) {
        if (line.starts_with(start)) {
            found.push_back(line.substr(line.find(':') + 2));
        }
    }
    return found;
}

/// Returns how many comparisons the file allows. Its values are for its own settings.
int check_against_notes(const TextProblem& problem, const lb::EquationsSolution<double>& s) {
    int count = 0;
    const auto first = s[problem.system().quantities[0].name];
    for (const std::string& exact : notes(problem.text, "# exact")) {
        if (exact.find("airy") == std::string::npos) {
            CHECK(problem.error(first, exact) <= first.bound());
            ++count;
        }
    }
    for (const std::string& value :
         notes(problem.settings.empty() ? problem.text : "", "# value")) {
        const auto u = s[value.substr(0, value.find('('))];
        const double at = std::stod(value.substr(value.find('(') + 1));
        const double slack = std::stod(notes(problem.text, "# accurate").at(0));
        CHECK(std::abs(u(at) - std::stod(value.substr(value.find('=') + 1))) <= u.bound() + slack);
        ++count;
    }
    return count;
}

TextProblem cash_mazzia(int number, const std::string& eps) {
    return TextProblem::file(
        (number < 10 ? "cash_mazzia_0" : "cash_mazzia_") + std::to_string(number), {"eps=" + eps});
}

lb::EquationsSolution<double> proven(const TextProblem& problem) {
    auto s = lb::solve_certified<double>(problem.equations(), {.tolerance = tolerance});
    CHECK((s.is_certified() && s.bound() <= tolerance));
    return s;
}

}  // namespace

TEST_CASE("each problem file is proven, and agrees with its exact solution or its values") {
    int comparisons = 0;
    for (const auto& file :
         std::filesystem::directory_iterator(LAYERBOUND_SOURCE_DIR "/problems")) {
        const std::string name = file.path().stem().string();
        INFO(name);
        const TextProblem problem = TextProblem::file(name);
        if (name == "cash_mazzia_09") {  // u reaches 1e6
            CHECK_THROWS_AS(proven(problem), lb::MissedTolerance);
        } else if (name == "cash_mazzia_20") {  // cosh(745) overflows
            CHECK_THROWS_AS(proven(problem), lb::NeedsPrecision);
        } else {
            comparisons += check_against_notes(problem, proven(problem));
        }
    }
    CHECK(comparisons >= 100);
}

TEST_CASE("the test set's hard settings are proven, on few cells") {
    const std::map<std::string, std::vector<int>> settings{
        {"1e-12", {1, 2, 3, 4, 5, 6, 7, 8, 10, 11, 12, 13, 14, 17, 18, 21}},
        {"1e-8", {19, 22, 25, 26, 27, 28, 29}},
        {"1e-6", {30, 31, 32}},
        {"1e-4", {15, 24, 33}},
        {"0.011", {16}},
        {"0.04", {23}}};
    for (const auto& [eps, numbers] : settings) {
        for (const int number : numbers) {
            INFO(number);
            const TextProblem problem = cash_mazzia(number, eps);
            const auto s = proven(problem);
            check_against_notes(problem, s);
            CHECK(s.mesh().size() <= 200);
        }
    }
}

TEST_CASE("at the hard settings the solutions approach their limits for eps = 0") {
    const auto near = [](int number, const char* eps, double at, double limit, double gap) {
        INFO(number);
        CHECK(proven(cash_mazzia(number, eps))["u"](at) == Approx(limit).margin(gap));
    };
    near(19, "1e-8", 0.5, -std::log(1 + std::sqrt(0.5)), 1e-7);
    near(22, "1e-8", 0.5, 2.0 / 3, 1e-7);
    near(25, "1e-8", 0.25, 0.25 - 1.0 / 3, 1e-7);
    near(28, "1e-8", 0.25, 0.75, 1e-7);
    near(30, "1e-6", 0.33, 0.33 - 7.0 / 6, 1e-5);  // the shock is at 1/3
    near(30, "1e-6", 0.34, 0.84, 1e-5);
}

TEST_CASE("cells grow at most like log(1/eps)") {
    for (const int number : {1, 2, 6, 7, 10, 14, 19, 21, 22, 26, 28}) {
        INFO(number);
        const auto cells = [&](const char* eps) {
            return lb::solve<double>(cash_mazzia(number, eps).equations(), {.tolerance = tolerance})
                       .mesh()
                       .size() -
                   1;
        };
        const std::size_t mild = cells("1e-4");
        CHECK(mild <= 40);
        CHECK(cells("1e-8") <= 2 * mild + 8);
    }
}
