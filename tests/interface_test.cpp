// Uses every name that docs/reference.md offers. Programs rely on these: add to it, never change
// it.
#include <layerbound/certify.hpp>
#include <layerbound/equations.hpp>
#include <layerbound/layerbound.hpp>
#include <layerbound/save.hpp>
#include <layerbound/text.hpp>
#include <sstream>
#include "saved/files.hpp"
#include "support/catch.hpp"
#include "support/systems.hpp"

namespace lb = layerbound;
using lb::x;
using namespace lb::literals;

namespace {

// u = x^2
constexpr auto problem = lb::conservative(0.5_exact, 1, 0, -1 - 2 * x)
                             .on(0, 1)
                             .at_left(lb::u_equals(0))
                             .at_right(lb::u_equals(1));

void check(const lb::Solution<double>& u) {
    CHECK(std::abs(u(0.3) - 0.09) <= u.bound());
    CHECK(u.at_distance(0.3) == u(0.3));
    CHECK(u.flux(0.3) == Approx(0.5 * u.derivative(0.3) + u(0.3)));
    CHECK(u.values().size() == u.mesh().points().size());
    CHECK(u.shares().size() == u.mesh().cells());
    CHECK(u.degree() >= 1);
}

}  // namespace

static_assert(lb::Scalar<double> && lb::Expression<decltype(x + lb::pi)> && lb::Operand<int>);
static_assert(lb::Coefficient<double (*)(double)> &&
              lb::BoundaryCondition<decltype(lb::u_equals(1))>);
static_assert(lb::Problem<lb::FormulaProblem> && lb::Problem<decltype(problem)>);
static_assert(std::derived_from<lb::SyntaxError, lb::InvalidInput> &&
              std::derived_from<lb::InvalidInput, lb::Error>);
static_assert(std::derived_from<lb::NoProof, lb::Unsupported> &&
              std::derived_from<lb::NeedsPrecision, lb::Unsupported>);
static_assert(std::derived_from<lb::Unsupported, lb::Error> &&
              std::derived_from<lb::MissedTolerance, lb::Error>);
static_assert(std::derived_from<lb::Error, std::runtime_error>);

TEST_CASE("the interface: expressions") {
    const auto zero = lb::sin(x) + lb::tan(x) + lb::sinh(x) + lb::tanh(x) + lb::atan(x) +
                      lb::erf(x) + lb::abs(-x) + lb::sqrt(+x) +
                      lb::log(lb::exp(x) * lb::cos(x) / lb::cosh(x)) + lb::min(x, 1) -
                      lb::max(x, -1);
    const lb::Formula formula = zero + lb::if_else(x <= 0, lb::pow(lb::parameter("k", 2.0), 3), 0);
    CHECK(lb::evaluate(formula, 0.0) == 8);
    CHECK(lb::evaluate<double>(lb::derivative(3 * x)) == 3);
    std::ostringstream out;
    out << x / 2;
    CHECK(out.str() == lb::to_string(lb::parse_formula("x/2")));
}

TEST_CASE("the interface: further functions") {
    const auto zero = lb::expm1(x) + lb::log1p(x) + lb::log10(1 + x) + lb::asin(x) +
                      lb::acos(1 - x) + lb::asinh(x) + lb::acosh(1 + x) + lb::atanh(x) +
                      lb::sign(x) + lb::erfc(x) - lb::sech(x);
    CHECK(lb::evaluate(zero, 0.0) == 0);
}

TEST_CASE("the interface: problems and meshes") {
    const auto one = [](double) { return 1.0; };
    const auto b =
        lb::with_breaks(lb::with_derivative(one, [](double) { return 0.0; }), {0.5_exact});
    const auto plain = lb::standard(0.5, b, 0, [](double at) { return -1 - 2 * at; });
    check(lb::solve<double>(
        plain.at_left(lb::du_dx_equals(0)).at_right(lb::leftward_flux_equals(2))));
    check(lb::solve<double>(
        plain.at_left(lb::robin(1, -1, 0)).at_right(lb::rightward_flux_equals(-2))));

    const lb::LayerMeshOptions<double> options{.sigma = lb::Setting<double>(2), .q = 0.5_exact};
    CHECK(options.sigma.value() == 2);
    for (const lb::Mesh<double>& mesh :
         {lb::uniform_mesh<double>(problem, 8), lb::shishkin_mesh<double>(problem, 8, options),
          lb::bakhvalov_mesh<double>(problem, 8, options),
          lb::mesh_from_points<double>(problem, {0, 0.5, 1})}) {
        CHECK((mesh.left() == 0 && mesh.right() == 1 && !mesh.outflow_is_right()));
        CHECK(mesh.distances() == mesh.points());
    }
    const lb::Constants<double> found = lb::constants<double>(lb::to_formulas(problem));
    CHECK((found.beta == 1 && found.b_norm == 1 && found.c_norm == 0 && found.growth == 1));
}

TEST_CASE("the interface: solvers") {
    const auto mesh = lb::uniform_mesh<double>(problem, 16);
    const lb::ExtrapolatedSolution<double> u =
        lb::extrapolate(problem, mesh, lb::ExtrapolateOptions{.vectorize = false});
    const lb::BoundParts<double>& parts = u.parts();
    CHECK(parts.psi + parts.dpsi + parts.bu + parts.psi_b + parts.gamma_delta + parts.rounding ==
          u.bound());
    CHECK(parts.sum() == u.bound());
    const lb::AdaptedSolution<double> adapted = lb::de_boor<double>(
        problem, 16, lb::DeBoorOptions<double>{.gamma = 1.5, .max_iterations = 9});
    CHECK(adapted.iterations() >= 1);
    check(u);
    check(adapted);
    check(lb::upwind(problem, mesh));
    check(lb::solve_on(problem, mesh, lb::Method::extrapolation, 3));
    check(lb::solve<double>(
        problem, lb::SolveOptions<double>{.tolerance = 1e-8,
                                          .relative_tolerance = 1e-8_exact,
                                          .method = lb::Method::collocation,
                                          .order = 4,
                                          .max_cells = 100,
                                          .start = lb::Start<double>(u),
                                          .observer = [](const lb::Pass<double>& pass) {
                                              return pass.number < 9 && pass.solution.bound() > 0;
                                          }}));
    const lb::PiecewisePolynomial<double> line = lb::interpolate(mesh, mesh.points());
    CHECK(lb::estimate(problem, line) >= 0.25);
    try {
        lb::solve<double>(problem, {.tolerance = 1e-30, .start = mesh});
        FAIL("double has no 30 digits");
    } catch (const lb::ToleranceNotMet<double>& missed) {
        check(missed.best());
        for (const auto other : {lb::Shortfall::cell_limit, lb::Shortfall::pass_limit,
                                 lb::Shortfall::stalled, lb::Shortfall::stopped}) {
            CHECK(missed.reason() != other);
        }
        CHECK(missed.reason() == lb::Shortfall::precision);
    }
    for (const auto kind : {lb::MeshKind::uniform, lb::MeshKind::shishkin, lb::MeshKind::bakhvalov,
                            lb::MeshKind::adaptive}) {
        const lb::StudyOptions<double> options{.mesh = kind,
                                               .layer = {},
                                               .de_boor = {},
                                               .method = lb::Method::collocation,
                                               .order = 1,
                                               .true_error = true};
        const lb::StudyRow<double> row = lb::study<double>(problem, {32, 64}, options).front();
        CHECK((row.cells == 32 && row.order > 0.5 && row.true_error <= row.bound && !row.parts));
        CHECK(row.true_error > 0);  // unlike <=, this fails for an empty optional
        CHECK(row.efficiency == row.error / row.bound);
        CHECK((row.iterations > 0) == (kind == lb::MeshKind::adaptive));
    }
}

TEST_CASE("the interface: proofs and text") {
    const lb::ParsedProblem read =
        lb::parse_problem("k = 1; -k*u'' - u' = -1 - 2*x; u(0) = 0; u(1) = 1", {"k=0.5"});
    CHECK(read.description().front().first == "equation");
    CHECK(lb::evaluate<double>(read.parse_formula("2*k")) == 1);
    try {
        lb::parse_problem("\nu'' + $");
        FAIL("that is no problem");
    } catch (const lb::SyntaxError& error) {
        CHECK((error.line() == 2 && error.column() == 7));
    }
    const auto u = lb::solve_certified<double>(read.problem, {.tolerance = 1e-9});
    check(u);
    CHECK(lb::with_proof(problem, u).is_certified());
    CHECK(lb::certify(problem, u) <= 1e-9);
    const lb::Enclosure<double> value = lb::enclose(u, 0.5_exact);
    CHECK((value.lower <= 0.25 && 0.25 <= value.upper));
    const auto mesh = lb::uniform_mesh<double>(problem, 2);
    const lb::TrueError<double> error =
        lb::true_error(problem, lb::interpolate(mesh, mesh.points()),
                       lb::TrueErrorOptions<double>{.accuracy = 0.01, .floor = 1e-9});
    CHECK((error.at_least <= 0.25 && 0.25 <= error.at_most && std::abs(error.worst_x - 0.5) < 0.1));
    CHECK(lb::proven_constants<double>(problem).beta == 1);
}

TEST_CASE("the interface: any equations") {
    constexpr auto u = lb::unknown<"u">;
    constexpr auto shock = lb::equations(1e-6_exact * prime<2>(u) + u * prime(u) == u)
                               .on(0, 1)
                               .at_left(u == 1)
                               .at_right(u == 1.5_exact)
                               .guess(u, 1 + x / 2);
    static_assert(lb::Equations<decltype(shock)> && lb::Equations<lb::FormulaEquations>);
    const lb::EquationsSolution<double> s = lb::solve<double>(shock, {.tolerance = 1e-10});
    const lb::SolvedQuantity<double> slope = s[lb::prime(u)];
    CHECK(std::abs(s[u](0.5) - 1) <= s[u].bound());
    CHECK(std::abs(slope(0.5_exact) - 1) <= slope.bound());
    CHECK((s.bound() == s["u"].bound() && s.bound() <= 1e-10 && s.mesh().back() == 1));
    CHECK_FALSE((s.is_certified() || slope.is_certified() || s.is_unique_everywhere()));

    const lb::EquationsOptions<double> options{.tolerance = 1e-9,
                                               .relative_tolerance = 1e-9,
                                               .show = {u, "u'"},
                                               .order = 12,
                                               .max_cells = 1000,
                                               .start = s};
    const auto proven = lb::solve_certified(lb::to_formulas(shock), options);
    const lb::Enclosure<double> value = lb::enclose(proven[u], 0.5_exact);
    CHECK((value.lower <= 1 && 1 <= value.upper && proven.is_certified()));
    CHECK(lb::certify(shock, s[u]) <= 2e-10);

    try {
        lb::solve<double>(shock, {.tolerance = 1e-30});
        FAIL("double cannot do that");
    } catch (const lb::EquationsToleranceNotMet<double>& missed) {
        CHECK(missed.reason() == lb::Shortfall::precision);
        CHECK(missed.best()[u](0.5) == Approx(1));
    }
}

TEST_CASE("the interface: constants, coupled ends, text and failures") {
    constexpr auto u = lb::unknown<"u">;
    constexpr auto a = lb::unknown_constant<"a">;
    constexpr auto wave = lb::equations(prime(u) == a + cos(x))
                              .on(0, 2 * lb::pi)
                              .at_left(u == 0)
                              .coupled(lb::at_left(u) + 1 == lb::at_right(u))
                              .guess(a, 1);
    const auto s = lb::solve<double>(wave, {.tolerance = 1e-4, .order = 4});
    CHECK(std::abs(s[a].value() - 0.15915494309189535) <= s[a].bound());

    const lb::ParsedEquations read =
        lb::parse_equations("variable t; k = 2; y' = -k*y^2; y(0) = 1; interval 0, 9", {"k=1"});
    CHECK(read.description().front().second == "t");
    CHECK(lb::parse_equations("y' = y; y(0) = y(1) + 1").description().size() == 5);
    const lb::Formula exact = read.parse_formula("1/(1 + k*t)");
    const auto y = lb::solve<double>(read.equations, {.tolerance = 1e-5});
    for (const char* name : {"y", "y'"}) {
        const lb::TrueError<double> error = lb::true_error(read.equations, y[name]);
        const lb::Formula truth = name[1] == '\0' ? exact : lb::derivative(exact);
        const double gap = std::abs(y[name](error.worst_x) - lb::evaluate(truth, error.worst_x));
        CHECK((error.at_least <= 1.0001 * gap && gap <= error.at_most));
        CHECK((error.at_most <= 1.011 * error.at_least && error.at_least <= y[name].bound()));
    }

    const auto from_one = [&](const auto& law) {
        return lb::equations(law).on(0, 2).at_left(u == 1);
    };
    CHECK_THROWS_AS(lb::solve<double>(from_one(prime(u) == u * u)), lb::NoConvergence);
    CHECK_THROWS_AS(lb::solve_certified<double>(from_one(prime<2>(u) == u).at_left(2 * u == 2)),
                    lb::NoBound);
}

TEST_CASE("the interface: saving") {
    const test::Scratch folder;
    const std::string path = folder / "u.json";
    lb::save(problem, lb::solve_certified<double>(problem), path);
    const auto loaded = lb::load<lb::Solution<double>>(path);
    CHECK((loaded.is_certified() && std::abs(loaded(0.5) - 0.25) <= loaded.bound()));

    constexpr auto u = lb::unknown<"u">;
    lb::save(lb::solve_certified<double>(lb::equations(prime(u) == 2 * x).at_left(u == 0)), path);
    const auto s = lb::load<lb::EquationsSolution<double>>(path);
    CHECK((s.is_certified() && std::abs(s[u](0.5) - 0.25) <= s[u].bound()));
}
