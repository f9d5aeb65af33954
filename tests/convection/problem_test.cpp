#include <cmath>
#include <limits>
#include "support/errors.hpp"

using lb::x;
using namespace lb::literals;

namespace {

const lb::Formula t = x;

lb::Solution<double> by_paper(const lb::FormulaProblem& problem) {
    return lb::extrapolate(problem, lb::uniform_mesh<double>(problem, 64));
}

lb::FormulaProblem with(const lb::Formula& eps, const lb::Formula& b, const lb::Formula& c,
                        const lb::Formula& f) {
    return lb::to_formulas(lb::conservative(eps, b, c, f));
}

}  // namespace

TEST_CASE("the constants are found, also inside the interval") {
    const auto paper = lb::constants<double>(test::smooth(1e-6_exact));
    CHECK(paper.beta == 2);
    CHECK(paper.b_norm == 3);
    CHECK(paper.c_norm == 2);
    CHECK(paper.growth == 1);

    const auto inner = lb::constants<double>(with(1, -2 - sin(7 * t), 5 - pow(t - 0.001, 2), 0));
    CHECK(inner.beta == Approx(1).epsilon(1e-14));
    CHECK(inner.b_norm == Approx(3).epsilon(1e-14));
    CHECK(inner.c_norm == Approx(5).epsilon(1e-14));
    CHECK(lb::constants<double>(lb::standard(1, 2 + 3 * t, 1, 0)).c_norm == 4);
}

TEST_CASE("a dip of b that only the mesh sees is still found") {
    const auto dip = with(1e-3, 1 - 2 * exp(-pow((t - 0.30078125 - 1.0 / 512) / 1e-5, 2)), 0, 1);
    CHECK_REFUSES(lb::extrapolate(dip, lb::uniform_mesh<double>(dip, 1 << 12)), lb::Unsupported,
                  "b changes sign");
}

TEST_CASE("bad input is refused, with its value and place") {
    CHECK_REFUSES(by_paper(with(-1e-3, 1, 0, 1)), lb::InvalidInput, "eps is -0.001");
    CHECK_REFUSES(by_paper(with(0, 1, 0, 1)), lb::InvalidInput, "eps is 0");
    CHECK_REFUSES(lb::solve<double>(lb::conservative(std::nan(""), 1, 0, 1)), lb::InvalidInput,
                  "nan");
    CHECK_REFUSES(by_paper(with(1, t - 0.25, 0, 1)), lb::Unsupported,
                  "b changes sign: it is -0.25 at x = 0");
    CHECK_REFUSES(by_paper(with(1, pow(t - 0.3, 2), 0, 1)), lb::Unsupported, "at x = 0.3");
    CHECK_REFUSES(by_paper(with(1, 0, 0, 1)), lb::Unsupported, "b vanishes");
    CHECK_REFUSES(by_paper(with(1, 1, 0, 1 / (t - 0.5))), lb::Unsupported,
                  "f is infinite at x = 0.5");
    CHECK_REFUSES(by_paper(with(1, 1, sqrt(t - 0.5), 1)), lb::Unsupported, "c is NaN at x = 0");
    CHECK_REFUSES(by_paper(lb::to_formulas(with(1, 1, 0, 1).on(2, 1))), lb::InvalidInput, "[2, 1]");
    CHECK_REFUSES(lb::solve<double>(with(1, 1, 0, 1).at_left(lb::robin(0, 0, 1))), lb::InvalidInput,
                  "at x = 0");
    CHECK_REFUSES(by_paper(with(1, 1, 0, 1))(1.5), lb::InvalidInput,
                  "x = 1.5 is outside the interval [0, 1]");
    CHECK_REFUSES(by_paper(with(1, 1e-3, 0, lb::Formula(1e308) * 1.7)), lb::NeedsPrecision,
                  "not finite");
}

TEST_CASE("the paper's scheme points to solve for what it cannot do") {
    CHECK_REFUSES(by_paper(with(1, if_else(t < 0.4, 1, 2), 0, 1)), lb::Unsupported,
                  "b jumps at x = 0.4");
    CHECK_REFUSES(by_paper(lb::to_formulas(with(1, 1, 0, 1).at_left(lb::du_dx_equals(0)))),
                  lb::Unsupported, "`solve`");
    const auto hidden = lb::conservative(
        1, [](double at) { return at + (at < 0.4 ? 1 : 1.01); }, 0, 1);
    CHECK_REFUSES(lb::de_boor<double>(hidden, 64), lb::Unsupported, "b jumps at x = 0.4");
    const auto kinked = with(1, 1 + abs(t - 0.4) + if_else(t < 0.7, t, 0.7), 0, 1);
    const auto u = by_paper(kinked);
    CHECK(std::abs(u(0.41) - lb::solve<double>(kinked)(0.41)) <= u.bound());
}

TEST_CASE("break points are found and become mesh points") {
    const auto has_points = [](const lb::Formula& f, const std::vector<double>& wanted) {
        const auto problem = with(0.1, -1, 0, f).on(-1, 1);
        const auto points =
            lb::upwind(problem, lb::uniform_mesh<double>(problem, 3)).mesh().points();
        CAPTURE(f, points);
        CHECK(points.size() == 4 + wanted.size());
        for (const double point : wanted) {
            CHECK(std::any_of(points.begin(), points.end(),
                              [&](double at) { return std::abs(at - point) < 1e-15; }));
        }
    };
    has_points(abs(t), {0});
    has_points(min(t, 0.2) + max(t * t, 0.25), {-0.5, 0.2, 0.5});
    has_points(if_else(abs(t - 0.3) < 1e-7, 1, 0), {0.3 - 1e-7, 0.3, 0.3 + 1e-7});
    has_points(if_else(pow(t - 0.3, 2) < 1e-14, 1, 0), {0.3 - 1e-7, 0.3 + 1e-7});
    has_points(if_else(t <= -1, 5, 1) + if_else(t < 2, 1, 0), {});
}

TEST_CASE("a lambda's listed break points work as an expression's do") {
    const auto step = [](double at) { return at < 0.3 ? 1.0 : -2.0; };
    const auto u = lb::solve<double>(lb::conservative(1e-4, 1, 1, lb::with_breaks(step, {0.3})));
    const auto v = lb::solve<double>(with(1e-4, 1, 1, if_else(t < 0.3, 1, -2)));
    CHECK(u.mesh().points() == v.mesh().points());
    CHECK(u(0.3) == Approx(v(0.3)).margin(1e-14).epsilon(0));
    CHECK_REFUSES(lb::solve<double>(lb::conservative(1, 1, 1, lb::with_breaks(step, {7}))),
                  lb::InvalidInput, "x = 7");
}

TEST_CASE("layer meshes hold any eps and any number of cells, with the layer at either end") {
    for (const double eps : {1e-100, 1e-17, 1e-6, 0.2, 0.5, 100.0}) {
        for (const int cells : {2, 3, 7, 64, 1001}) {
            for (const int sign : {1, -1}) {
                const auto problem = with(eps, sign, 0, 0).at_left(lb::u_equals(1));
                for (const auto& mesh :
                     {lb::shishkin_mesh<double>(problem, cells),
                      lb::bakhvalov_mesh<double>(problem, cells, {.sigma = 3, .q = 0.3})}) {
                    CAPTURE(eps, cells, sign);
                    REQUIRE(mesh.cells() == static_cast<std::size_t>(cells));
                    CHECK(mesh.points().front() == 0);
                    CHECK(mesh.points().back() == 1);
                    const auto u = lb::extrapolate(problem, mesh);
                    const double depth = std::min(eps, 0.5);
                    const double risen = std::expm1(-depth / eps) / std::expm1(-1 / eps);
                    CHECK(std::abs(u.at_distance(depth) - (sign > 0 ? 1 - risen : risen)) <=
                          u.bound());
                    CHECK((cells < 1000 || u.bound() < 2e-3));
                }
            }
        }
    }
}

TEST_CASE("layer meshes follow their formulas") {
    constexpr auto problem = test::smooth(1e-6_exact);
    CHECK(lb::shishkin_mesh<double>(problem, 8, {.sigma = 3}).points()[4] ==
          Approx(1.5e-6 * std::log(8)));
    CHECK(lb::bakhvalov_mesh<double>(problem, 8, {.q = 0.75}).points()[3] ==
          Approx(1e-6 * std::log(2)));
}

TEST_CASE("bad meshes are refused") {
    const auto problem = with(1, 1, 0, 1);
    CHECK_REFUSES(lb::uniform_mesh<double>(problem, 1), lb::InvalidInput, "not 1");
    CHECK_REFUSES(lb::shishkin_mesh<double>(problem, -4), lb::InvalidInput, "not -4");
    CHECK_REFUSES(lb::bakhvalov_mesh<double>(problem, 8, {.q = 1}), lb::InvalidInput, "q is 1");
    CHECK_REFUSES(lb::bakhvalov_mesh<double>(problem, 8, {.sigma = 0}), lb::InvalidInput,
                  "sigma is 0");
    CHECK_REFUSES(lb::mesh_from_points<double>(problem, {0, 0.5, 0.25, 1}), lb::InvalidInput,
                  "point 2 is 0.25");
    CHECK_REFUSES(lb::mesh_from_points<double>(problem, {0, 0.5, 0.9}), lb::InvalidInput,
                  "[0, 0.9]");
    CHECK_REFUSES(lb::extrapolate(problem.on(0, 2), lb::uniform_mesh<double>(problem, 4)),
                  lb::InvalidInput, "[0, 2]");
    CHECK_REFUSES(lb::interpolate(lb::uniform_mesh<double>(problem, 2), {0, 1}), lb::InvalidInput,
                  "2 values");
}
