// A definition as a parameter: an input of the programs on the way, and exact at both ends.
#include <cmath>
#include <layerbound/system/problem/moving_form.hpp>
#include <layerbound/system/verify/exact_system.hpp>
#include <memory>
#include <string>
#include "support/catch.hpp"
#include "support/systems.hpp"

namespace lb = layerbound;
using namespace lb::detail;
using test::TextProblem;

namespace {

struct Walk {
    double middle = 0;  // u(0.5)
    int reductions = 0;
    int steps = 0;
};

Walk walked(const TextProblem& problem, const std::string& from) {
    Walk walk;
    Family family = *problem.family(from);
    family.reduce = [&walk, reduce = family.reduce](const lb::Formula& value, bool is_free) {
        ++walk.reductions;
        return reduce(value, is_free);
    };
    std::string place;
    const SystemOptions<double> options{
        .family = std::make_shared<const Family>(family), .watcher = [&](const Progress& progress) {
            if (progress.stage == Stage::continuing && progress.value != place) {
                place = progress.value;
                ++walk.steps;
            }
        }};
    walk.middle = solve_system<double>(problem.system(), options).value(0, 0.5);
    return walk;
}

/// F and then the entries of F_Y, at this x and Y = (2, 3).
double slope(const SystemForm<double>& form, std::size_t output, double x) {
    Evaluator<double> evaluator(form.slopes.linearised);
    evaluator.input(1) = 2;
    evaluator.input(2) = 3;
    evaluator(x);
    return evaluator.output(output);
}

MovingForm<double> moving(const std::string& text, const std::string& from) {
    return MovingForm<double>(TextProblem{text}.family(from)->with_parameter().value());
}

}  // namespace

TEST_CASE("no step of a continuation reduces, whatever depends on the parameter") {
    struct Case {
        const char* text;
        const char* from;
        double middle;
    };
    // The solutions are 1/(1 + x), 1 + x^2 and 1 + x.
    for (const auto& [text, from, middle] : {
             Case{"p = 2; u'' = p*u^3; u(0) = 1; u(1) = 1/2", "p=0", 2.0 / 3},
             Case{"p = 3; u'' = 2*u^p; u(0) = 1; u(1) = 1/2", "p=1", 2.0 / 3},
             Case{"p = 3; u'' = 2*u^3; u(0) = 1; u(p) = 1/(1 + p)", "p=0.25", 2.0 / 3},
             Case{"p = 1; u'' = 2*u^3; u(0) = p; u(1) = 1/2; guess u = p", "p=-1", 2.0 / 3},
             Case{"p = 0; u'' = 2*u^3 + p*exp(u); u(0) = 1; u(1) = 1/2", "p=1", 2.0 / 3},
             Case{"p(x) = 2; u'' = p(x)*u^3; u(0) = 1; u(1) = 1/2", "p=1", 2.0 / 3},
             Case{"p = 2; u'' + p/x*u' = 6*u^2/(1 + x^2)^2; u'(0) = 0; u(1) = 2", "p=0", 1.25},
             Case{"p = 2; (x^p*u')' = x^p*6*u^2/(1 + x^2)^2; u'(0) = 0; u(1) = 2", "p=1", 1.25},
             Case{"p = 2; u'' = sin(p*x)/x*(u^2 - (1 + x)^2); u(0) = 1; u(1) = 2", "p=1", 1.5},
             // u^2 is linear on each side of the jump, and k (u^2)' is one constant.
             Case{"p = 0.25; (if(x < p, 1, 3)*u*u')' = 0; u(0) = 1; u(1) = 2", "p=0.75",
                  std::sqrt(3.0)},
             Case{"p = 1; (if(x < 0.25, 1, 3)*u*u')' = 0; u(0) = 1; u(p) = 2", "p=2",
                  std::sqrt(3.0)},
         }) {
        INFO(text);
        const Walk walk = walked({text}, from);
        CHECK(walk.middle == Approx(middle));
        CHECK(walk.steps > 3);
        CHECK(walk.reductions == 3);  // the first member, and the free system near either end
    }
}

TEST_CASE("each step is reduced where the reduction decides otherwise along the way") {
    const TextProblem entering{"p = 0.25; (if(x < p, 1, 3)*u*u')' = 0; u(0) = 1; u(1) = 2"};
    CHECK_FALSE(entering.family("p=-1")->with_parameter());
    CHECK(walked(entering, "p=-1").middle == Approx(std::sqrt(3.0)));

    // Just above p = 0 the term is unbounded at x = 0, but no step lands there.
    const TextProblem leaping{"p = 32; u'' = 2*u^3 + (x^p)' - 32*x^31; u(0) = 1; u(1) = 1/2"};
    CHECK_FALSE(leaping.family("p=0")->with_parameter());
    CHECK(walked(leaping, "p=0").middle == Approx(2.0 / 3));

    CHECK_THROWS_WITH(walked({"p = 1; p*u'' + u' = u^2; u(0) = 1; u(1) = 1"}, "p=0"),
                      Catch::Contains("condition"));
    CHECK_THROWS_WITH(walked({"p = 1; u'' = u^2; u(0) = 1; u(1) = 1"}, "p=0"),
                      Catch::Contains("never uses"));
}

TEST_CASE("a constant that double cannot compute keeps the parameter from being an input") {
    const auto is_free = [](const std::string& factor) {
        const TextProblem problem{"p = 2000; u'' = " + factor + "*u^3; u(0) = 1; u(1) = 1/2"};
        return with_rounded_constants<long double>(*problem.family("p=1000"))
            ->with_parameter()
            .has_value();
    };
    CHECK(is_free("sqrt(2)/p"));
    CHECK_FALSE(is_free("exp(p)/exp(p - 1)"));
}

TEST_CASE("setting the parameter moves the slopes, the ends, the break points and m") {
    MovingForm<double> form =
        moving("p = 2; u'' + p/x*u' = if(x < p/4, u^p, 0); u'(0) = 0; u(p) = p^2", "p=1");
    const Instruction* const instructions = form.at(1.5).slopes.linearised.instructions().data();
    for (const double p : {1.25, 3.0}) {
        const SystemForm<double>& at = form.at(p);
        CHECK(at.slopes.linearised.instructions().data() == instructions);
        CHECK(at.right == p);
        CHECK(at.ends[1].point == p);
        Matrix<double> y(2, 1);
        Matrix<double> term(2, 1);
        y[1][0] = 3;
        at.ends[0].add_to_residual({0.5}, y, term);
        CHECK(term[1][0] == -6 * p);
        CHECK(at.cuts() == std::vector{0.0, p / 4, p});
        CHECK(slope(at, 1, 0.1) == Approx(std::pow(2, p)));
        CHECK(slope(at, 2, 0.1) == Approx(p * std::pow(2, p - 1)));
        CHECK(slope(at, 1, 0.9) == 0);
    }

    const Program<double> program = form.by_parameter();
    Evaluator<double> by_p(program);
    by_p.input(1) = 2;
    by_p.input(3) = 3;
    by_p(0.1);
    // F, g_a, g_b, the ends and m.
    const std::vector<double> expected{0, 8 * std::log(2), 0, -6, 0, 1, 1};
    REQUIRE(program.outputs().size() == expected.size());
    for (std::size_t k = 0; k < expected.size(); ++k) {
        CHECK(by_p.output(k) == Approx(expected[k]));
    }

    MovingForm<double> quotient = moving("p = 2; u'' = sin(p*x)/x*u^2; u(0) = 1; u(1) = 2", "p=1");
    CHECK(slope(quotient.at(1.5), 1, 0) == Approx(6));
}

TEST_CASE("only a system that is reduced from an exact value can be proven") {
    const std::string text = "p = 2; u'' + p/x*u' = 2*(1 + p)*u^2/(1 + x^2)^2; u'(0) = 0; u(1) = 2";
    const SystemFamily family = TextProblem{text}.family("p=1");
    const FirstOrderSystem free = family->with_parameter().value();
    MovingForm<double> form(free);
    for (const FirstOrderSystem* system : {&free, &form.at(2).system}) {
        CHECK_THROWS_WITH(solve_system_certified<double>(*system, {}),
                          Catch::Contains("the parameter p has no value"));
        CHECK_THROWS_WITH(ExactSystem(*system, 64), Catch::Contains("has no value"));
    }

    const auto row = solve_system_certified<double>(family->bound(lb::Formula(1) / 3), {});
    CHECK(row.value(0, 0.5) == Approx(1.25));
    CHECK(family->bound(0).ends[0].poles.empty());
    CHECK_THROWS_WITH(family->bound(-1), Catch::Contains("not shown to be positive"));
}
