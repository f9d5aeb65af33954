// Quotients whose parts both vanish at an end.
#include <cmath>
#include <layerbound/certify.hpp>
#include "support/errors.hpp"

using namespace lb::literals;

namespace {

const lb::Formula t = lb::x;

/// u = t^2 for any b and c.
lb::FormulaProblem squared(const lb::Formula& b, const lb::Formula& c, const lb::Formula& left) {
    return lb::to_formulas(lb::standard(0.001_exact, b, c, -0.002_exact - 2 * b * t + c * t * t)
                               .on(left, 1)
                               .at_left(lb::u_equals(left * left))
                               .at_right(lb::u_equals(1)));
}

}  // namespace

TEST_CASE("the range at a removable singularity holds the limit, and is narrow") {
    using namespace lb::detail;
    const lb::Formula tenth = 0.1_exact;
    struct Case {
        lb::Formula formula;
        lb::Formula end;
        lb::Formula limit;
    };
    for (const Case& one :
         std::vector<Case>{{sin(t) / t, 0, 1},
                           {(1 - cos(t)) / pow(t, 2), 0, 0.5_exact},
                           {t / (exp(t) - 1), 0, 1},
                           {(sin(t) / t - 1) * pow(t, -2), 0, lb::Formula(-1) / 6},
                           {(1 / t - 1 / tan(t)) / t, 0, lb::Formula(1) / 3},
                           {sqrt(t) + exp(log(1 + 2 * t) / t), 0, exp(lb::Formula(2))},
                           {sin(lb::pi * t) / (1 - t), 1, lb::pi},
                           {(t - tenth) / sin(3 * (t - tenth)), tenth, lb::Formula(1) / 3}}) {
        CAPTURE(one.formula);
        Encloser encloser(one.formula, 128, {Ball(0), Ball(1)}, {one.end});
        const Span values = encloser.range(Span::around({enclose_constant(one.end, 128)})).span;
        CHECK(arb_overlaps(values.ball().get(), enclose_constant(one.limit, 256).get()) != 0);
        CHECK(values.width() < scaled(Ball(1), -100));
    }
}

TEST_CASE("the polynomial at an end does not reach past another singularity") {
    using namespace lb::detail;
    for (const lb::Formula& formula : {sin(t) / (t * (20 * t - 1)), log(1 - 20 * t) / t}) {
        Encloser encloser(formula, 128, {Ball(0), Ball(1)}, {0});
        CHECK_FALSE(encloser.range(Span{Ball(0), scaled(Ball(1), -4)}).span.finite());
        CHECK(encloser.range(Span{Ball(0), scaled(Ball(1), -12)}).span.finite());
    }
}

TEST_CASE("a Taylor model at a removable singularity holds the values") {
    using namespace lb::detail;
    const lb::Formula formula = (1 - cos(5 * t)) / (t * sinh(t));
    Encloser encloser(formula, 128, {Ball(0), Ball(1)}, {0});
    const Ball half = scaled(Ball(1, 128), -7);
    const TaylorModel model = encloser.taylor({Ball(0), scaled(half, 1)}, half, half, 6);
    CHECK(model.remainder < scaled(Ball(1), -35));
    for (int k = 1; k <= 8; ++k) {
        const Ball exact = enclose_constant(substituted(formula, {lb::Formula(k) / 512}), 256);
        CHECK(magnitude(model.polynomial(Ball(k - 4) / Ball(4)) - exact) < model.remainder);
    }
}

TEST_CASE("a removable singularity at an end is proven") {
    const lb::Formula tenth = 0.1_exact;
    for (const lb::FormulaProblem& problem :
         {squared(1, sin(t) / t, 0), squared(t / (exp(t) - 1), (1 - cos(t)) / (t * t), 0),
          squared(1, (1 - t) / sin(lb::pi * t), tenth),
          squared(-1, log(10 * t) / (t - tenth), tenth)}) {
        CAPTURE(problem.equation.c);
        const auto u = lb::solve_certified<double>(problem, {.tolerance = 1e-11});
        for (const double at : {0.1 + 1e-9, 0.5, 1 - 1e-9}) {
            CHECK(std::abs(u(at) - at * at) <= u.bound());
        }
    }
    // Its integral over [0, 1] is Si(1), and the layer at 0 takes nothing from the far end.
    const auto tree = lb::standard(1e-12_exact, 1, 0, sin(lb::x) / lb::x);
    const auto u = lb::solve_certified<double>(tree, {.tolerance = 1e-11});
    CHECK(std::abs(u(1e-10) - (0.946083070367183 - 1e-10)) < 2e-11);
}

TEST_CASE("a zero that is only nearly there removes nothing") {
    for (const lb::Formula& c :
         {(sin(t) + 1e-60_exact) / t, sin(t) / (t * t), cos(t) / t,
          sin(3.14159265358979323846264338327950288419716939937510_exact * t) / (1 - t)}) {
        CAPTURE(c);
        const lb::FormulaProblem problem = squared(1, c, 0);
        const auto mesh = lb::uniform_mesh<double>(problem, 4);
        CHECK_THROWS_AS(lb::certify(problem, lb::interpolate(mesh, std::vector(5, 0.0))),
                        lb::NoProof);
    }
}
