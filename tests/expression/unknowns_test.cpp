// Indexed variables, partial derivatives, and programs with several inputs and outputs.
#include <cmath>
#include <layerbound/expression/rebuild.hpp>
#include <set>
#include "support/errors.hpp"

using namespace lb::detail;
using lb::x;

namespace {

constexpr Indexed<1> u{};
constexpr Indexed<2> v{};

}  // namespace

static_assert(inputs_of<decltype(x * v)> == 3 && inputs_of<decltype(exp(lb::pi))> == 0);
static_assert(!may_be_constant<decltype(sin(u))>);
static_assert(std::same_as<decltype(partial<1>(sin(u) + v)), decltype(cos(u))>);
static_assert(std::same_as<decltype(partial<2>(x * u)), Zero>);
static_assert(std::same_as<decltype(derivative(u * v)), Zero>);

TEST_CASE("trees and formulas have the same partial derivatives") {
    const auto tree = x * u * u + sin(u * v) / v;
    const lb::Formula formula = tree;
    const Program<double> program({tree, partial<0>(tree), partial<1>(tree), partial<2>(tree),
                                   partial(formula, 0), partial(formula, 1), partial(formula, 2)});
    REQUIRE(program.inputs() == 3);
    Evaluator<double> run(program);
    for (const double a : {0.3, -1.7}) {
        const double b = 2 - a;
        run.input(0) = 0.5;
        run.input(1) = a;
        run.input(2) = b;
        run.run();
        CHECK(run.output(0) == Approx(0.5 * a * a + std::sin(a * b) / b).epsilon(1e-14));
        const std::array slopes{a * a, a + std::cos(a * b),
                                a * std::cos(a * b) / b - std::sin(a * b) / (b * b)};
        for (std::size_t k = 0; k < 6; ++k) {
            CHECK(run.output(1 + k) == Approx(slopes[k % 3]).epsilon(1e-14));
        }
    }
}

TEST_CASE("variables that share a mark are still told apart") {
    const std::set<std::size_t> present{2, 62, 64, 200};
    lb::Formula sum = x;
    std::set<std::size_t> so_far;
    for (const std::size_t index : present) {
        sum = sum + static_cast<int>(index) * variable(index);
        so_far.insert(index);
        std::set<std::size_t> found;
        for_each_unknown(sum, [&](std::size_t one) { found.insert(one); });
        CHECK(found == so_far);
    }
    for (std::size_t index = 1; index < 210; ++index) {
        CHECK(lb::evaluate<double>(partial(sum, index)) == (present.contains(index) ? index : 0));
    }
}

TEST_CASE("a tape is not misled by a new formula at a freed address") {
    Tape tape;
    const std::size_t sine = tape.add(sin(variable(1)));
    for (int k = 2; k < 100; ++k) {
        CHECK(tape.add(sin(variable(1))) == sine);
        const std::size_t place = tape.add(k * variable(1, "y"));
        CHECK(to_string(tape.steps()[place].formula) == std::to_string(k) + "*y");
    }
}

TEST_CASE("the outputs of a program share their common parts") {
    const lb::Formula y = variable(1);
    const Program<double> program({exp(y * x) + 1, exp(variable(1) * x) * 2, y, sqrt(2 + 0 * y)});
    CHECK(program.instructions().size() == 4);  // the product, exp, the sum and the double
    Evaluator<double, Lanes<double>> run(program);
    run.input(0) = 0.0;
    run.input(1) = 3.0;
    run.run();
    const std::array wanted{2.0, 2.0, 3.0, std::sqrt(2.0)};
    for (std::size_t k = 0; k < wanted.size(); ++k) {
        CHECK(split_lanes(run.output(k)).back() == wanted[k]);
    }
}

TEST_CASE("an unknown is no constant, and no function of x") {
    const lb::Formula formula = 2 * variable(1, "T");
    CHECK_FALSE(formula.node().mentions_x);
    CHECK_FALSE(formula.node().is_constant());
    CHECK_REFUSES(lb::evaluate<double>(formula), lb::InvalidInput, "2*T depends on an unknown");
    CHECK_REFUSES(evaluate(formula + x, 1.0), lb::InvalidInput, "2*T + x");
    CHECK_REFUSES(lb::solve<double>(lb::standard(1, 1, 0, formula)), lb::InvalidInput, "2*T");
}

TEST_CASE("substitution replaces each variable at once") {
    CHECK(to_string(substituted(x * u + v, {u, x + 1})) == "y1*(x + 1) + y2");
}
