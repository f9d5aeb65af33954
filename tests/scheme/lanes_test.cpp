// Built once for each instruction set.
#include <cmath>
#include <limits>
#include "support/errors.hpp"
#include "support/plain_upwind.hpp"

using lb::x;
using namespace lb::literals;

TEMPLATE_TEST_CASE("the vector path agrees with the scalar path and with plain elimination", "",
                   float, double) {
    using Real = TestType;
    constexpr auto problem = test::smooth(1e-3_exact);
    const Real round_off = 256 * std::numeric_limits<Real>::epsilon();
    std::vector<int> sizes{767, 768, 769, 1535, 1537, 3073};
    for (int cells = 2; cells <= 200; ++cells) {
        sizes.push_back(cells);
    }
    for (const int cells : sizes) {
        CAPTURE(cells);
        const auto mesh = lb::bakhvalov_mesh<Real>(problem, cells);
        const auto lanes = lb::extrapolate(problem, mesh);
        const auto scalar = lb::extrapolate(problem, mesh, {.vectorize = false});
        const auto plain =
            test::plain_extrapolation({mesh.distances().begin(), mesh.distances().end()}, 1e-3L);
        const auto largest_gap = [](const auto& a, const auto& b) {
            long double gap = 0;
            for (std::size_t i = 0; i < a.size(); ++i) {
                gap = std::max<long double>(gap, std::abs(a[i] - b[i]));
            }
            return gap;
        };
        CHECK(largest_gap(lanes.values(), scalar.values()) <= round_off);
        CHECK(largest_gap(lanes.values(), plain) <= round_off);
        CHECK(largest_gap(lanes.shares(), scalar.shares()) <= round_off);
        CHECK(std::abs(lanes.bound() - scalar.bound()) <= round_off);
    }
}

TEMPLATE_TEST_CASE("every function is as good in lanes as in scalars", "", float, double) {
    using Real = TestType;
    const lb::Formula t = x;
    std::vector<Real> points{0,
                             1,
                             -1,
                             1e30F,
                             -1e30F,
                             1e-30F,
                             std::numeric_limits<Real>::min() / 1000,
                             std::numeric_limits<Real>::quiet_NaN()};
    for (int k = -100; k <= 100; ++k) {
        points.push_back(static_cast<Real>(k) / 23);
    }
    for (const lb::Formula& formula :
         {exp(t), log(t), sqrt(t), sin(t), cos(t), tan(t), sinh(t), cosh(t), tanh(t), atan(t),
          erf(t), abs(t), pow(t, 3), pow(t, t), pow(t, 0.25), min(t, 1), max(1, t),
          if_else(t <= 1, t, 7), 1 / t}) {
        std::vector<Real> lanes(points.size());
        lb::detail::Field<Real>("f", formula)
            .try_sample(points.data(), lanes.data(), points.size());
        for (std::size_t i = 0; i < points.size(); ++i) {
            const auto wanted =
                static_cast<Real>(evaluate(formula, static_cast<long double>(points[i])));
            CAPTURE(formula, points[i], lanes[i], wanted);
            const Real room = 8 * std::numeric_limits<Real>::epsilon() * std::abs(wanted);
            CHECK((lanes[i] == wanted || std::abs(lanes[i] - wanted) <= room ||
                   (std::isnan(wanted) && std::isnan(lanes[i]))));
        }
    }
}

TEST_CASE("f is evaluated once a point") {
    int calls = 0;
    const auto problem = lb::conservative(1e-3, 2 + x, 1, [&calls](double at) {
        ++calls;
        return at;
    });
    const auto u = lb::extrapolate(problem, lb::uniform_mesh<double>(problem, 4096));
    CHECK(calls == 2 * 4096 + 1);
}
