#include <layerbound/certify.hpp>
#include "support/errors.hpp"

using namespace lb::literals;
using Fifty = lb::detail::ReferenceFor<double>;

namespace {

const lb::Formula t = lb::x;

template <class Real>
Fifty error_of(const lb::PiecewisePolynomial<Real>& u, const lb::Formula& exact) {
    return test::measured_error<Fifty>(u, exact, 12);
}

lb::Solution<double> proven(const lb::Formula& b, const lb::Formula& c, const lb::Formula& f) {
    return lb::solve_certified<double>(lb::standard(0.01, b, c, f));
}

}  // namespace

TEST_CASE("each known problem is certified to 1e-10 and 1e-25") {
    auto all = test::known_problems();
    all.push_back(test::narrow_source(0.3_exact, 1e-6_exact));
    for (const test::Known& known : all) {
        CAPTURE(known.name);
        const auto u = lb::solve_certified<double>(known.problem, {.tolerance = 1e-10});
        CHECK(u.is_certified());
        CHECK(u.bound() <= 1e-10);
        CHECK(error_of(u, known.exact) <= u.bound());
        const auto v = lb::solve_certified<Fifty>(known.problem, {.tolerance = 1e-25});
        CHECK(v.bound() <= 1e-25);
        CHECK(error_of(v, known.exact) <= v.bound());
    }
}

TEST_CASE("the paper's problems are certified, and enclose the reference values") {
    const auto check = [](const lb::FormulaProblem& problem, const test::Row& which) {
        const auto u = lb::solve_certified<double>(problem, {.tolerance = 1e-10});
        const auto v = lb::solve_certified<Fifty>(problem, {.tolerance = 1e-25});
        CHECK(test::reference_gap(v, which) <= v.bound());
        for (const test::Row& row : test::rows_of("reference_values.csv", which)) {
            const auto [lower, upper] = lb::enclose(u, test::decimal(row.at("x")));
            CHECK(lower <= Fifty(row.at("u")));
            CHECK(Fifty(row.at("u")) <= upper);
            CHECK(upper - lower <= 2.001e-10);
        }
    };
    check(lb::to_formulas(test::smooth(1e-6_exact)), {{"problem", "smooth"}, {"eps", "1e-6"}});
    check(lb::to_formulas(test::singular(0.25_exact)), {{"alpha", "0.25"}});
    check(lb::to_formulas(test::singular(0.1_exact)), {{"alpha", "0.1"}});
}

TEST_CASE("a proof finds the sources that sampling misses") {
    for (const test::Known& known :
         {test::narrow_source(0.3_exact, 1e-6_exact), test::narrow_source(0.7123_exact, 1e-8_exact),
          test::narrow_source(0.0371_exact, 1e-8_exact),
          test::narrow_source(0.99_exact, 1e-8_exact)}) {
        const auto blind = lb::solve<double>(known.problem, {.tolerance = 1e-8});
        const Fifty error = error_of(blind, known.exact);
        REQUIRE(error > 1);
        const double bound = lb::certify(known.problem, blind);
        CHECK(error <= bound);
        CHECK(bound <= 20 * error);
        const auto u = lb::solve_certified<double>(known.problem, {.tolerance = 1e-8});
        CHECK(u.bound() <= 1e-8);
        CHECK(error_of(u, known.exact) <= u.bound());
    }
}

TEST_CASE("on smooth problems the proven bound is at most twice the estimated one") {
    auto all = test::known_problems();
    all.push_back({"paper", lb::to_formulas(test::smooth(1e-6_exact)), {}});
    for (const test::Known& known : all) {
        for (const double tolerance : {1e-4, 1e-7, 1e-10}) {
            CAPTURE(known.name, tolerance);
            const auto u = lb::solve<double>(known.problem, {.tolerance = tolerance});
            CHECK(lb::certify(known.problem, u) <= 2 * u.bound());
        }
    }
}

TEST_CASE("proven constants are on the safe side, and close") {
    const auto found =
        lb::proven_constants<double>(lb::conservative(1, 2 + sin(7 * t), 5 * sin(3 * t), 0));
    CHECK((0.96 <= found.beta && found.beta <= 1));
    CHECK((3 <= found.b_norm && found.b_norm <= 3.1));
    CHECK((5 <= found.c_norm && found.c_norm <= 5.1));
    CHECK(found.growth == 1);

    const lb::Formula dip = exp(-pow((t - 0.3_exact) / 1e-9_exact, 2));
    CHECK(lb::proven_constants<double>(lb::conservative(1, 1 - 0.9_exact * dip, 0, 0)).beta <= 0.1);
    // A point mass of -sqrt(pi)/4 gives K = 1 / (1 - sqrt(pi)/4).
    const double growth =
        lb::proven_constants<double>(lb::conservative(1e-3, 1, -0.25e9 * dip, 0)).growth;
    CHECK((1.7956 <= growth && growth <= 2));
    const double steep =
        lb::proven_constants<double>(lb::standard(0.1, 1, 0, 1).at_right(lb::du_dx_equals(0)))
            .growth;
    CHECK((std::exp(10) <= steep && steep <= 1.2 * std::exp(10)));
}

TEST_CASE("roots that reach zero at an end or a break point are certified") {
    const lb::Formula b = 1 + sqrt(abs(t - 0.3_exact));
    const lb::Formula c =
        sqrt(t - 0.1_exact) + if_else(t < 1_exact / 3, 0, pow(t - 1_exact / 3, 0.1_exact));
    const auto problem = lb::standard(0.01_exact, b, c, -0.02_exact - 2 * t * b + c * t * t)
                             .on(0.1_exact, 1)
                             .at_left(lb::u_equals(0.01_exact))
                             .at_right(lb::u_equals(1));
    const auto u = lb::solve_certified<double>(problem);
    CHECK(error_of(u, t * t) <= u.bound());
}

TEST_CASE("a proven bound covers an outflow end that the type cannot hold") {
    const lb::Formula eps = 1e-12_exact;
    const auto problem = lb::standard(eps, 1, 0, 0).on(0.1_exact, 1).at_left(lb::u_equals(1));
    const auto u = lb::solve<double>(problem);
    const Fifty error = error_of(u, exp((0.1_exact - t) / eps));
    CHECK(error > 1e-6);
    CHECK(error <= lb::certify(problem, u));
    CHECK_REFUSES(lb::solve_certified<double>(problem), lb::ToleranceNotMet<double>,
                  "more precision");
}

TEST_CASE("a point is taken exactly") {
    const auto u =
        lb::solve_certified<double>(lb::standard(1e-20_exact, -1, 0, 0).at_right(lb::u_equals(1)));
    const auto [lower, upper] = lb::enclose(u, 1 - 1e-20_exact);
    CHECK((lower <= std::exp(-1) && std::exp(-1) <= upper && upper - lower < 3e-10));
    CHECK_REFUSES(lb::enclose(u, 1.5_exact), lb::InvalidInput, "x = 1.5");
    CHECK_REFUSES(lb::enclose(lb::solve<double>(lb::standard(1, 1, 0, 1)), 0), lb::InvalidInput,
                  "only estimated");
}

TEST_CASE("the true error is enclosed from both sides") {
    // The interpolant of u = x^2 errs by h^2/4, in the middle of its widest cell.
    for (const int sign : {1, -1}) {
        const auto problem = lb::standard(1, sign, 0, -2 - 2 * sign * t).at_right(lb::u_equals(1));
        const auto u = lb::interpolate(lb::mesh_from_points<double>(problem, {0, 0.25, 0.75, 1}),
                                       {0, 0.0625, 0.5625, 1});
        for (const double accuracy : {0.01, 1e-9}) {
            const auto error = lb::true_error(problem, u, {.accuracy = accuracy});
            CHECK((error.at_least <= 0.0625 && 0.0625 <= error.at_most));
            CHECK(error.at_most <= error.at_least * (1 + accuracy));
            CHECK(error.worst_x == Approx(0.5).margin(0.03));
        }
    }
    const auto line = lb::standard(1, 1, 0, -1).at_right(lb::u_equals(1));
    const auto exact = lb::interpolate(lb::uniform_mesh<double>(line, 2), {0, 0.5, 1});
    CHECK(lb::true_error(line, exact, {.floor = 1e-30}).at_most <= 1e-30);

    for (const test::Known& known : test::known_problems()) {
        CAPTURE(known.name);
        const auto u = lb::solve<double>(known.problem, {.tolerance = 1e-6});
        const auto error = lb::true_error(known.problem, u);
        const auto seen = test::measured_error<Fifty>(u, known.exact, 100);
        const double evaluation = 1e-14;
        CHECK(seen <= error.at_most + evaluation);
        CHECK(error.at_least <= 1.02 * seen + evaluation);
        CHECK(error.at_most <= 1.01 * error.at_least + evaluation);
    }
}

TEST_CASE("the paper's solution has a true error near its finer-mesh guess") {
    constexpr auto problem = test::smooth(1e-6_exact);
    const auto u = lb::extrapolate(problem, lb::bakhvalov_mesh<double>(problem, 1024));
    const auto error = lb::true_error(problem, u);
    CHECK(error.at_least == Approx(1.66e-6).epsilon(0.04));
    CHECK(error.at_most <= lb::certify(problem, u));
}

TEST_CASE("without a proof there is no bound, and the error names the formula and the place") {
    CHECK_REFUSES(proven(1, 0, 1 / (t - 0.3_exact)), lb::NoProof, "1/(x - 0.3)");
    CHECK_REFUSES(proven(1, tan(2 * t), 1), lb::NoProof, "x = 0.785398");
    CHECK_REFUSES(proven(1, 0, log(abs(t - 0.3_exact) - 1e-9_exact)), lb::NoProof, "log(");
    CHECK_REFUSES(proven(1, 0, sqrt(pow(t - 0.3_exact, 2) - 1e-18_exact)), lb::NoProof,
                  "x = 0.299999999");
    CHECK_REFUSES(proven(1 - 2 * exp(-pow((t - 0.3_exact) / 1e-9_exact, 2)), 0, 1), lb::NoProof,
                  "keep its sign");
    const auto wild = lb::standard(0.01, 1, 0, sin(1e9_exact * t));
    const auto flat = lb::interpolate(lb::uniform_mesh<double>(wild, 2), {0, 0, 0});
    CHECK_REFUSES(lb::certify(wild, flat), lb::NoProof,
                  "limit on work: the enclosure of sin(1e9*x)");
}

TEST_CASE("a missed certified tolerance carries a proven bound") {
    try {
        lb::solve_certified<double>(test::smooth(1e-6_exact), {.tolerance = 1e-20});
        FAIL("1e-20 is below the resolution of double");
    } catch (const lb::ToleranceNotMet<double>& missed) {
        CHECK(missed.reason() == lb::Shortfall::precision);
        CHECK(missed.best().is_certified());
        CHECK(missed.best().bound() < 1e-12);
    }
}

TEST_CASE("a switch of b exactly at an end does not reach the condition there") {
    const auto problem = lb::conservative(0.01, -if_else(t < 1, 1, 2), 0, 0)
                             .at_left(lb::u_equals(1))
                             .at_right(lb::du_dx_equals(0));
    const auto u = lb::solve_certified<double>(problem);
    CHECK(error_of(u, 1) <= u.bound());
}

TEST_CASE("a root of a plainly negative number has no proof, on however short a stretch") {
    CHECK_REFUSES(proven(1, 0, sqrt(if_else(abs(t - 0.3_exact) < 1e-40_exact, -1, 1))), lb::NoProof,
                  "sqrt(");
}
