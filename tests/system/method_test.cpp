// The parts of the general engine: its order, its cost, its continuation, and its agreement with
// the other engine.
#include <algorithm>
#include <cmath>
#include <layerbound/system/problem/convection_form.hpp>
#include <layerbound/system/solve/adaptive_newton.hpp>
#include <random>
#include "support/catch.hpp"
#include "support/systems.hpp"
#include "support/worst.hpp"

namespace lb = layerbound;
using namespace lb::detail;
using test::TextProblem;

namespace {

/// The largest errors of u, everywhere and at the nodes, on equal cells.
std::pair<double, double> errors_on(const TextProblem& problem, const std::string& exact,
                                    std::size_t degree, int cells) {
    const SystemForm<double> form(problem.system());
    Work work({});
    AdaptiveNewton<double> newton(form, degree, work);
    newton.aim({1e-14, 0});
    auto y = Trajectory<double>::zero(subdivided(form.cuts(), cells), form.size, degree);
    REQUIRE(newton.solve_afresh(y, {30, 1000}));
    const lb::Formula truth = problem.formula(exact);
    test::Worst<double> everywhere;
    test::Worst<double> at_nodes;
    for (std::size_t i = 0; i < y.cells(); ++i) {
        for (const double t : {-1.0, -0.77, -0.4, 0.0, 0.3, 0.6, 0.9}) {
            const double at = y.nodes[i] + y.width(i) * (1 + t) / 2;
            const double error = std::abs(y.components[0].value(i, t) - lb::evaluate(truth, at));
            (t == -1 ? at_nodes : everywhere).include(error);
        }
    }
    return {everywhere.value(), at_nodes.value()};
}

}  // namespace

TEST_CASE("degree s has the order s + 1, and 2s at the nodes") {
    const TextProblem problem{"u'' + u*u' = exp(x) + exp(2*x); u(0) = 1; u(1) = e"};
    for (const std::size_t degree : {2U, 3U, 4U, 5U}) {
        INFO(degree);
        const auto [coarse, coarse_nodes] = errors_on(problem, "exp(x)", degree, 8);
        const auto [fine, fine_nodes] = errors_on(problem, "exp(x)", degree, 16);
        CHECK(std::log2(coarse / fine) == Approx(degree + 1).margin(0.2));
        if (degree <= 3) {  // the others reach round-off
            CHECK(std::log2(coarse_nodes / fine_nodes) == Approx(2 * degree).margin(0.2));
        }
    }
}

TEST_CASE("upwinding keeps the order where eps is far below the cells") {
    for (const char* text : {"1e-12*u'' + u' - u = 1e-12*exp(x); u(0) = 1; u(1) = e",
                             "1e-12*u'' - u' + u = 1e-12*exp(x); u(0) = 1; u(1) = e"}) {
        const double coarse = errors_on({text}, "exp(x)", 3, 8).first;
        CHECK(std::log2(coarse / errors_on({text}, "exp(x)", 3, 16).first) ==
              Approx(4).margin(0.2));
    }
    // A layer that is not resolved stays in its own cell, so every node is right.
    CHECK(errors_on({"1e-12*u'' - u' = 0; u(0) = 1; u(1) = 0"}, "1", 4, 8).second < 1e-9);
}

TEST_CASE("the sign of a matrix tells slow modes apart beside a fast one") {
    // The eigenvalues are 1e8, -1e4 and 1, in a scaling that makes the matrix far from normal.
    Matrix<double> a(3, 3);
    a[0][0] = 1e8;
    a[1][1] = -1e4;
    a[2][2] = 1;
    a[1][0] = a[2][1] = 1e16;
    MatrixSign<double> sign(3);
    REQUIRE(sign.compute(a, {1, 1, 1}, 1, 0));
    CHECK(sign.result()[0][0] == Approx(1));
    CHECK(sign.result()[1][1] == Approx(-1));
    CHECK(sign.result()[2][2] == Approx(1));
}

TEST_CASE("the sign of a pair has its closed form") {
    const auto sign_of = [](double corner, double trace, double shift) {
        Matrix<double> a(2, 2);
        a[0][1] = 1;
        a[1][0] = corner;
        a[1][1] = trace;
        MatrixSign<double> sign(2);
        const Matrix<double>& s = sign.result();
        return sign.compute(a, {1, 1}, 1, shift) ? std::vector{s[0][0], s[0][1], s[1][0], s[1][1]}
                                                 : std::vector<double>{};
    };
    // The eigenvalues are 3 and -1, with the vectors (1, 3) and (1, -1).
    CHECK(sign_of(3, 2, 0) == std::vector{-0.5, 0.5, 1.5, 0.5});
    CHECK(sign_of(3, 2, 2) == std::vector{1.0, 0.0, 0.0, 1.0});
    CHECK(sign_of(3, 2, -4) == std::vector{-1.0, 0.0, 0.0, -1.0});
    CHECK(sign_of(-4, 0, 0).empty());  // 2i and -2i
}

TEST_CASE("a layer at an end is solved in one pass") {
    for (const char* name : {"cash_mazzia_01", "cash_mazzia_02", "velocity_jump"}) {
        std::size_t passes = 0;
        solve_system<double>(TextProblem::file(name).system(),
                             {.tolerance = 1e-8, .watcher = [&](const Progress& progress) {
                                  passes += progress.stage == Stage::solving ? 1 : 0;
                              }});
        CHECK(passes == 1);
    }
}

TEST_CASE("an end gets a layer's cells only if it has a layer") {
    const auto cells_past_middle = [](const std::string& text, const std::string& exact) {
        const TextProblem problem{text};
        const auto s = lb::solve<double>(problem.equations(), {.tolerance = 1e-10});
        CHECK(problem.error(s["u"], exact) <= 1e-10);
        return std::ranges::count_if(s.mesh(), [](double node) { return node > 0.5; });
    };
    CHECK(cells_past_middle("1e-6*u'' = u; u(0) = 1; u(1) = 0", "exp(-1000*x)") <= 2);
    CHECK(cells_past_middle("1e-6*u'' = u; u(0) = 0; u(1) = 1", "exp(1000*(x - 1))") > 2);
    CHECK(cells_past_middle("1e-6*u'' = u - 1; u(0) = 1; u(1) = 0", "1 - exp(1000*(x - 1))") > 2);
}

TEST_CASE("a source within a layer gets the layer's cells") {
    const TextProblem problem{"t = 1e6*x; 1e-12*u'' = u - 4*t*exp(-t); u(0) = 0; u(1) = 0"};
    const auto s = lb::solve<double>(problem.equations(), {.tolerance = 1e-8});
    CHECK(problem.error(s["u"], "t*(1 + t)*exp(-t)") <= s.bound());
    CHECK(s.mesh()[1] < 1e-5);
}

TEST_CASE("a small bound that grows with the cells is put down to round-off") {
    const auto last_verdict = [](const std::vector<double>& bounds) {
        StopRule<double> rule({1e-12}, 50'000, 12);
        std::optional<lb::Shortfall> verdict;
        std::size_t cells = 10;
        for (const double bound : bounds) {
            const std::vector<double> zeros(cells *= 2);
            verdict = rule.judge({bound, 1e-16, 1e-16, {0, 1}, zeros, zeros, zeros, true});
        }
        return verdict;
    };
    CHECK(last_verdict({1e-10, 2e-10, 4e-10, 8e-10}) == lb::Shortfall::precision);
    CHECK_FALSE(last_verdict({1e-10, 8e-10, 4e-10, 2e-10}));  // a feature was found
    CHECK_FALSE(last_verdict({1e-5, 2e-5, 4e-5, 8e-5}));      // too large for round-off
}

TEST_CASE("the work is linear in the cells") {
    for (const int length : {100, 6400}) {
        const TextProblem problem{"u'' = u + u^3 + sin(x); u(0) = 0; u(L) = 0",
                                  {"L=" + std::to_string(length)}};
        std::size_t visited = 0;
        const auto s = solve_system<double>(
            problem.system(), {.tolerance = 1e-8, .watcher = [&](const Progress& progress) {
                                   visited += progress.stage == Stage::solving ? progress.cells : 0;
                               }});
        CHECK(s.cells() <= 2 * static_cast<std::size_t>(length));
        CHECK(s.report().pieces <= 2 * s.cells());
        CHECK(visited <= 16 * s.cells());
    }
}

TEST_CASE("continuation in a definition follows its branch, and can be watched and cancelled") {
    const TextProblem problem{
        "lam = 0.05; u'' + lam*exp(u) = 0; u(0) = 0; u(1) = 0;"
        "guess u = 16*x*(1 - x)"};
    int reports = 0;
    SystemOptions<double> options{.family = problem.family("lam=1"),
                                  .watcher = [&](const Progress& progress) {
                                      reports += progress.stage == Stage::continuing ? 1 : 0;
                                  }};
    const double peak = solve_system<double>(problem.system(), options).value(0, 0.5);
    CHECK(peak > 8);  // the lower branch has 0.006
    CHECK(4 * std::acosh(std::exp(peak / 2)) == Approx(std::sqrt(0.1) * std::exp(peak / 2)));
    CHECK(reports > 0);
    options.watcher = [](const Progress& /*progress*/) { throw std::domain_error("enough"); };
    CHECK_THROWS_AS(solve_system<double>(problem.system(), options), std::domain_error);
    CHECK_THROWS_WITH(problem.family("mu=1"), Catch::Contains("mu=1"));
    CHECK_THROWS_WITH(problem.family("lam=x"), Catch::Contains("finite constant"));
}

TEST_CASE("a sweep keeps its branch, and its mesh does not pile up") {
    const auto problem = [](int step) {
        return TextProblem{"eps*u'' + u*u' = u; u(0) = a; u(L) = 1.5",
                           {"eps=1e-3", "a=-1.1-" + std::to_string(step) + "/100",
                            "L=1+" + std::to_string(step) + "/1000"}}
            .equations();
    };
    auto s = lb::solve<double>(problem(0), {.tolerance = 1e-8});
    const std::size_t first = s.mesh().size();
    for (int step = 1; step <= 20; ++step) {
        s = lb::solve<double>(problem(step), {.tolerance = 1e-8, .start = s});
    }
    CHECK(s.mesh().size() <= 2 * first);
    CHECK(s["u"](0.2) == Approx(-1.1).margin(1e-7));
    CHECK(s["u"](0.6) == Approx(1.08).margin(1e-7));
}

TEST_CASE("both engines agree within their bounds") {
    std::mt19937 random(11);  // NOLINT(cert-msc*): the cases must repeat
    const auto between = [&](double low, double high) {
        return low + (high - low) * static_cast<double>(random() % 1000) / 1000;
    };
    const lb::Formula t = lb::x;
    for (int count = 0; count < 40; ++count) {
        const double eps = std::pow(10, between(-9, 0));
        const lb::Formula step = if_else(t < between(0.2, 0.8), 0, count % 4 < 2 ? 0 : 1);
        const lb::Formula b = (count % 2 == 0 ? 1 : -1) * (between(1, 2) + sin(3 * t) / 2 + step);
        const lb::Formula c = between(2, 4) + t;
        const lb::Formula f = exp(between(-2, 2) * t) + step;
        const auto with_ends = [&](const auto& law) {
            return to_formulas(law.at_left(lb::robin(1, -eps, between(-1, 1)))
                                   .at_right(lb::u_equals(between(-1, 1))));
        };
        const lb::FormulaProblem problem = count % 8 < 4 ? with_ends(lb::conservative(eps, b, c, f))
                                                         : with_ends(lb::standard(eps, b, c, f));
        INFO(count);
        const auto fast = lb::solve<double>(problem, {.tolerance = 1e-7});
        const auto any = lb::solve<double>(convection_statement(problem), {.tolerance = 1e-7});
        test::Worst<double> gap;
        for (const double at : any.mesh()) {
            gap.include(std::abs(fast(at) - any["u"](at)));
        }
        CHECK(gap.value() <= fast.bound() + any.bound());
    }
}
