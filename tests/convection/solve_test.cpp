#include <cmath>
#include "support/errors.hpp"
#include "support/plain_upwind.hpp"

using lb::x;
using namespace lb::literals;

namespace {

const lb::Formula t = x;

lb::FormulaProblem smooth(const lb::Formula& eps) {
    return lb::to_formulas(test::smooth(eps));
}

template <class P>
lb::ToleranceNotMet<double> missed(const P& problem, const lb::SolveOptions<double>& options) {
    try {
        lb::solve<double>(problem, options);
    } catch (const lb::ToleranceNotMet<double>& error) {
        return error;
    }
    throw std::logic_error("the tolerance was met");
}

}  // namespace

TEST_CASE("the paper's problem reaches 1e-10 with at most 30 cells, and the bound is sharp") {
    for (int power = 2; power <= 12; ++power) {
        const std::string eps = "1e-" + std::to_string(power);
        const auto problem = smooth(test::decimal(eps));
        const auto u = lb::solve<double>(problem, {.tolerance = 1e-10});
        CAPTURE(eps);
        CHECK(u.bound() <= 1e-10);
        CHECK(u.mesh().cells() <= 30);
        CHECK_FALSE(u.is_certified());
        if (power % 4 == 2) {
            CHECK(test::reference_gap(u, {{"problem", "smooth"}, {"eps", eps}}) <= u.bound());
        }
        const auto better = lb::solve<double>(problem, {.tolerance = 1e-13});
        const auto error = test::measured_gap<double>(u, better, 50);
        CHECK(error <= u.bound());
        CHECK(u.bound() <= 10 * error);
    }
}

TEST_CASE("each known problem reaches 1e-10 and lies within its bound") {
    for (const test::Known& one : test::known_problems()) {
        CAPTURE(one.name);
        const auto u = lb::solve<double>(one.problem, {.tolerance = 1e-10});
        CHECK(u.bound() <= 1e-10);
        CHECK(test::measured_error<long double>(u, one.exact) <= u.bound());
        const auto v = lb::solve<double>(
            one.problem, {.tolerance = 1e-6, .method = lb::Method::extrapolation, .order = 4});
        CHECK(v.bound() <= 1e-6);
        CHECK(test::measured_error<long double>(v, one.exact) <= v.bound());
    }
}

TEST_CASE("a reaction and a source 1e6 times as large reach 1e-10") {
    const auto problem = lb::conservative(1e-6, 2 + t, 1e6 * (1 + cos(t)), 1e6 * exp(1 - t));
    const auto u = lb::solve<double>(problem, {.tolerance = 1e-10});
    // Away from the ends u = (f + (b f/c)') / c, up to terms of size 1e-12.
    const lb::Formula first = exp(1 - t) / (1 + cos(t));
    const lb::Formula second = first + derivative((2 + t) * first) / (1e6 * (1 + cos(t)));
    CHECK(u(0.5) == Approx(evaluate(second, 0.5)).margin(1e-10).epsilon(0));
}

TEST_CASE("every method converges at its order") {
    const lb::Formula exact = sin(3 * t) + exp(t);
    const lb::Formula f =
        -0.5 * derivative(derivative(exact)) - derivative((2 + t) * exact) + exact;
    const auto problem = lb::conservative(0.5, 2 + t, 1, f)
                             .at_left(lb::u_equals(1))
                             .at_right(lb::u_equals(test::substituted(exact, 1)));
    const auto observed = [&](int cells, const auto& solver) {
        const auto error = [&](int count) {
            return test::measured_error<long double>(
                solver(lb::uniform_mesh<double>(problem, count)), exact);
        };
        return std::log2(static_cast<double>(error(cells) / error(2 * cells)));
    };
    CHECK(observed(128, [&](const auto& mesh) { return lb::extrapolate(problem, mesh); }) ==
          Approx(2).margin(0.1));
    for (int order = 1; order <= 6; ++order) {
        CAPTURE(order);
        const int cells =
            1024 / (order * order * order);  // so that the errors stay above round-off
        const auto by = [&](lb::Method method) {
            return observed(cells, [&](const auto& mesh) {
                return lb::solve_on(problem, mesh, method, order);
            });
        };
        // The levels give order k, and the interpolant between their points k + 1.
        const double by_levels = by(lb::Method::extrapolation);
        CHECK(by_levels >= order - 0.1);
        CHECK(by_levels <= order + 1);
        CHECK(by(lb::Method::collocation) == Approx(order == 1 ? 1 : order + 1).margin(0.3));
    }
}

TEST_CASE("collocation of degree 1 is the upwind scheme") {
    const auto mesh = lb::shishkin_mesh<double>(smooth(1e-4), 37);
    const auto plain = test::plain_upwind({mesh.distances().begin(), mesh.distances().end()}, 1e-4);
    for (const auto& u : {lb::solve_on(smooth(1e-4), mesh, lb::Method::collocation, 1),
                          lb::upwind(smooth(1e-4), mesh)}) {
        REQUIRE(u.values().size() == plain.size());
        for (std::size_t i = 0; i < plain.size(); ++i) {
            CHECK(std::abs(u.values()[i] - plain[i]) < 1e-14);
        }
    }
}

TEST_CASE("extrapolation with 3 to 6 levels reaches its tolerances") {
    for (int levels = 3; levels <= 6; ++levels) {
        const double tolerance = std::pow(10.0, -2 * std::min(levels, 5));
        const auto u = lb::solve<double>(
            smooth(1e-6_exact),
            {.tolerance = tolerance, .method = lb::Method::extrapolation, .order = levels});
        CAPTURE(levels);
        CHECK(u.bound() <= tolerance);
        CHECK(test::reference_gap(u, {{"problem", "smooth"}, {"eps", "1e-6"}}) <= u.bound());
        CHECK(u.mesh().cells() < 300);
    }
}

TEST_CASE("derivatives and the flux have the documented signs") {
    const test::Known reactor = test::known_problem("reactor");
    const auto u = lb::solve<double>(reactor.problem);
    CHECK(u.flux(0) == Approx(-1).epsilon(1e-9));  // one unit enters toward larger x
    CHECK(u.derivative(0.5) == Approx(evaluate(derivative(reactor.exact), 0.5)).epsilon(1e-9));

    for (const int sign : {1, -1}) {
        const auto base = lb::conservative(0.5, sign * (1 + t), 2, 1);
        const auto left = lb::solve<double>(
            base.at_left(lb::du_dx_equals(3)).at_right(lb::leftward_flux_equals(2)));
        CHECK(left.derivative(0) == Approx(3));
        CHECK(0.5 * left.derivative(1) + 2 * sign * left(1) == Approx(2));
        const auto right =
            lb::solve<double>(base.at_left(lb::robin(4, -1, 5)).at_right(lb::du_dx_equals(3)));
        CHECK(4 * right(0) - right.derivative(0) == Approx(5));
        CHECK(right.derivative(1) == Approx(3));
    }
}

TEST_CASE("a layer at the right end is as good as one at 0") {
    const auto u = lb::solve<double>(lb::standard(1e-100, -1, 0, 0).at_right(lb::u_equals(1)));
    CHECK(std::abs(u.at_distance(1e-100) - std::exp(-1)) <= u.bound());
    CHECK(u(1) == 1);
}

TEST_CASE("a jump of b is part of b'") {
    const auto conservative = lb::solve<double>(
        lb::conservative(0.05, if_else(t < 0.4, 1, 2), 0, 0).at_right(lb::u_equals(1)));
    const auto standard = lb::solve<double>(test::known_problem("velocity_jump_standard").problem);
    const double before = 0.4 - 1e-12;
    const double after = 0.4 + 1e-12;
    CHECK(conservative.flux(before) == Approx(conservative.flux(after)).epsilon(1e-7));
    CHECK(standard.derivative(before) == Approx(standard.derivative(after)).epsilon(1e-5));
    CHECK(standard.flux(after) - standard.flux(before) == Approx(standard(0.4)).epsilon(1e-7));
    // Each is far from the other's solution, and the bound knows.
    CHECK(lb::estimate(test::known_problem("velocity_jump_standard").problem, conservative) > 0.9);
}

TEST_CASE("an unbounded b' does no harm") {
    const lb::Formula b = 1 + sqrt(t) + sqrt(1 - t);
    const auto problem = lb::standard(0.01, b, 0, -0.02 - 2 * t * b).at_right(lb::u_equals(1));
    const auto u = lb::solve<double>(problem);
    CHECK(test::measured_error<long double>(u, t * t) <= u.bound());
}

TEST_CASE("the residual uses the whole c") {
    // Without the negative part of c, the solution for c = 0 would have no residual.
    const test::Known growth = test::known_problem("growth");
    lb::FormulaProblem without = growth.problem;
    without.equation.c = 0;
    const auto wrong = lb::solve<double>(without);
    CHECK(lb::estimate(growth.problem, wrong) >=
          test::measured_error<long double>(wrong, growth.exact));
}

TEST_CASE("jumps count in the test of c - b'") {
    // b falls from 2 to 1 along each of six teeth, and c = b' on them. Each tooth adds ln 2 to the
    // response to c^-, and each jump doubles it. Without the jumps the rule would give K = 7.
    lb::Formula b = 2 - 6 * t;
    for (int tooth = 1; tooth < 6; ++tooth) {
        b = b + if_else(6 * t < tooth, 0, 1);
    }
    const double growth = lb::constants<double>(lb::conservative(1e-5, b, -6, 0)).growth;
    CHECK(growth >= 63 * std::log(2));
    CHECK(growth < 1000);
}

TEST_CASE("only the barrier allows a condition on the wrong side") {
    // Here c = 0 and c - b' = 0, so the other rules would give K = 1.
    const auto problem = [](double eps) {
        return lb::standard(eps, 1, 0, 1).at_right(lb::du_dx_equals(0));
    };
    for (const double eps : {0.25, 0.05}) {
        CHECK(lb::constants<double>(problem(eps)).growth >= std::exp(1 / eps));
        CHECK(lb::constants<double>(problem(eps)).growth <= 1.2 * std::exp(1 / eps));
    }
    CHECK_REFUSES(lb::solve<double>(problem(1e-3)), lb::Unsupported, "inflow end, x = 1");
    CHECK_REFUSES(lb::solve<double>(lb::standard(1, 1, 0, 1).at_left(lb::robin(1, 0.5, 0))),
                  lb::Unsupported, "outflow end, x = 0");
    CHECK_REFUSES(lb::solve<double>(lb::standard(1, 1, -100, 1)), lb::Unsupported,
                  "the reaction is negative");
}

TEST_CASE("the constant for a bounded negative c does not cancel for a small eps") {
    const double growth = lb::constants<double>(lb::standard(1e-30, 1, -2, 0)).growth;
    CHECK(growth == Approx(std::exp(2)));
}

TEST_CASE("an estimate covers wrong boundary values") {
    const auto problem = lb::standard(1, 1, 0, 0);
    const auto mesh = lb::uniform_mesh<double>(problem, 2);
    CHECK(lb::estimate(problem, lb::interpolate(mesh, {3, 3, 3})) == Approx(3));
}

TEST_CASE("a relative tolerance follows the size of u") {
    for (const double size : {1e-20, 1e20}) {
        const auto u =
            lb::solve<double>(lb::conservative(1e-6, 2 + t, 1 + cos(t), size * exp(1 - t)),
                              {.relative_tolerance = 1e-9});
        CHECK(u.bound() <= 0.62e-9 * size);
        CHECK(std::abs(u(0.5) - 0.22327785344956766 * size) <= u.bound());
    }
    CHECK(lb::solve<double>(lb::standard(1, 1, 0, 0), {.relative_tolerance = 1e-9}).bound() == 0);
}

TEST_CASE("an earlier solution saves passes in a sweep") {
    int passes = 0;
    const auto count = [&](const lb::Pass<double>& pass) {
        passes = pass.number;
        return true;
    };
    const auto first = lb::solve<double>(test::singular(lb::Formula(0.25)), {.observer = count});
    CHECK(passes > 2);
    lb::solve<double>(test::singular(lb::Formula(0.26)), {.start = first, .observer = count});
    CHECK(passes == 1);
    // A start mesh that knows nothing of the layer is graded quickly.
    passes = 0;
    const auto far = lb::solve<double>(
        smooth(1e-40), {.start = lb::uniform_mesh<double>(smooth(1), 4), .observer = count});
    CHECK((1 <= passes && passes <= 20));
    CHECK(far.at_distance(1e-38) == Approx(0.6166838).epsilon(1e-5));
}

TEST_CASE("a missed tolerance throws, with the best solution and what to try") {
    int passes = 0;
    const auto round_off = missed(
        smooth(1e-6_exact), {.tolerance = 1e-20, .observer = [&](auto&) { return ++passes > 0; }});
    CHECK(round_off.reason() == lb::Shortfall::precision);
    CHECK_THAT(round_off.what(), Catch::Contains("more precision"));
    CHECK((1 <= passes && passes <= 5));
    CHECK(round_off.best().bound() < 1e-13);
    CHECK(test::reference_gap(round_off.best(), {{"problem", "smooth"}, {"eps", "1e-6"}}) <=
          round_off.best().bound());

    const auto few = missed(smooth(1e-6), {.max_cells = 4});
    CHECK(few.reason() == lb::Shortfall::cell_limit);
    CHECK(few.best().mesh().cells() <= 4);
    CHECK(missed(test::singular(lb::Formula(0.25)), {.observer = [](auto&) { return false; }})
              .reason() == lb::Shortfall::stopped);
    CHECK(missed(lb::standard(1e-3, 1, 0, 1 / (t - 0.3)), {}).best().bound() > 1e-3);
    // A layer of width 1e-20 at x = 0.4 is between two doubles.
    CHECK(missed(lb::conservative(1e-20, if_else(t < 0.4_exact, 1, 2), 0, 1), {}).reason() ==
          lb::Shortfall::precision);
}

TEST_CASE("bad options are refused") {
    CHECK_REFUSES(lb::solve<double>(smooth(1), {.tolerance = -1}), lb::InvalidInput,
                  "the tolerance is -1");
    CHECK_REFUSES(lb::solve<double>(smooth(1), {.order = -2}), lb::InvalidInput,
                  "the degree is -2");
    CHECK_REFUSES(lb::solve<double>(smooth(1), {.method = lb::Method::extrapolation, .order = 7}),
                  lb::InvalidInput, "levels is 7");
}

TEST_CASE("the estimate counts what rounding does to jumps and to the ends") {
    // The pulse has mass 1, so u = 1 well downstream of it and of the layer.
    const auto pulse =
        lb::standard(1e-3, 1, 0, if_else(abs(t - 0.3_exact) < 1e-9_exact, 5e8_exact, 0));
    const auto u = missed(pulse, {}).best();
    CHECK(std::abs(u(0.1) - 1) <= u.bound());

    const auto far = lb::standard(1e-4, 1, 0, 1).on(1'000'000, 1'000'000.1_exact);
    const auto v = missed(far, {.tolerance = 1e-12}).best();
    CHECK(std::abs(v(1'000'000.0625) - 0.0375) <= v.bound());
    const auto w = lb::extrapolate(lb::standard(1, 1, 0, -1)
                                       .on(1'000'000, 1'000'000.1_exact)
                                       .at_right(lb::u_equals(0.1_exact)),
                                   lb::uniform_mesh<double>(far, 4));
    CHECK(std::abs(w(1'000'000.0625) - 0.0625) <= w.bound());
}

TEST_CASE("a closed form for K stands when the barrier overflows") {
    const lb::Formula b = 0.001 + pow(2 * t - 1, 2);
    const auto u = lb::solve<double>(lb::standard(0.01, b, 0, -b).at_right(lb::u_equals(1)),
                                     {.tolerance = 1e-6});
    CHECK(std::abs(u(0.5) - 0.5) <= u.bound());
}

TEST_CASE("boundary data that cancel a little keep their digits") {
    const auto u =
        lb::solve<double>(lb::standard(1, 1, 0, 0).at_left(lb::u_equals(100.1_exact - 100)));
    CHECK(std::abs(u(0) - 0.1L) <= 2e-17);
}

TEST_CASE("conditions that do not fix u are refused by name") {
    const auto both = [](const auto& condition) {
        return lb::standard(1, 1, 0, 1).at_left(condition).at_right(condition);
    };
    CHECK_REFUSES(lb::solve<double>(both(lb::du_dx_equals(0))), lb::Unsupported, "ill-posed");
    CHECK_REFUSES(lb::solve<double>(both(lb::leftward_flux_equals(0))), lb::Unsupported,
                  "ill-posed");
}
