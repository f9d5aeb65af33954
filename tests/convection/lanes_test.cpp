// Built once for each instruction set.
#include <cmath>
#include <limits>
#include <vector>
#include "support/errors.hpp"
#include "support/plain_upwind.hpp"

using lb::x;
using namespace lb::literals;

namespace {

/// Compares the formula in lanes with the C library's functions in long double.
template <class Real>
void check_in_lanes(const lb::Formula& formula, const std::vector<Real>& points) {
    std::vector<Real> lanes(points.size());
    lb::detail::Field<Real>("f", formula).try_sample(points.data(), lanes.data(), points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
        const auto wanted =
            static_cast<Real>(evaluate(formula, static_cast<long double>(points[i])));
        CAPTURE(formula, points[i], lanes[i], wanted);
        const Real room = 8 * std::numeric_limits<Real>::epsilon() * std::abs(wanted);
        CHECK((lanes[i] == wanted ||
               (std::isfinite(wanted) && std::abs(lanes[i] - wanted) <= room) ||
               (std::isnan(wanted) && std::isnan(lanes[i]))));
    }
}

}  // namespace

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
                const long double here = std::abs(a[i] - b[i]);
                gap = std::isnan(here) || here > gap ? here : gap;  // a NaN stays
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
    // clang-format off
    for (const lb::Formula& formula :
         {exp(t), log(t), sqrt(t), sin(t), cos(t), tan(t), sinh(t), cosh(t), tanh(t), atan(t),
          erf(t), erfc(t), expm1(t), log1p(t), log10(t), asin(t), acos(t), asinh(t), acosh(t),
          atanh(t), sech(t), sign(t), abs(t), pow(t, 3), pow(t, t), pow(t, 0.25), min(t, 1),
          max(1, t), if_else(t <= 1, t, 7), 1 / t}) {
        // clang-format on
        check_in_lanes(formula, points);
    }
}

TEMPLATE_TEST_CASE("sin, cos and tan keep their digits next to their zeros and poles", "", float,
                   double) {
    using Real = TestType;
    const lb::Formula t = x;
    // xsimd reduces a vector by one of five methods, chosen by its largest lane. So each multiple
    // of pi/2 gets whole vectors to itself. At -29 pi/2, xsimd's cos is 18,000 ulp off.
    constexpr int widest_vector = 16;
    std::vector<Real> points;
    for (int quarter = 1; quarter < 1'000'000; quarter += 1 + quarter / 64) {
        for (const int side : {-1, 1}) {
            const auto centre = static_cast<Real>(side * quarter * std::acos(0.0L));
            const Real ulp = std::nextafter(centre, 2 * centre) - centre;
            Real steps = 0;
            for (int lane = 0; lane < widest_vector; ++lane, steps = 1 - 3 * steps) {
                points.push_back(centre + steps * ulp);
            }
        }
    }
    for (const lb::Formula& formula : {sin(t), cos(t), tan(t)}) {
        check_in_lanes(formula, points);
    }
}

TEMPLATE_TEST_CASE("ordinary angles stay in the vector path", "", float, double) {
    using Lanes = lb::detail::Lanes<TestType>;
    for (const double angle : {0.0, 1e-30, 1e-8, 0.5, 1.5707, 3.1416, -45.553, 1e5}) {
        CAPTURE(angle);
        int calls = 0;
        const Lanes angles(static_cast<TestType>(angle));
        lb::detail::trigonometric(angles, [&calls](const auto& lanes) {
            ++calls;
            return lb::detail::math::tan(lanes);
        });
        CHECK(calls == 1);
    }
}

TEST_CASE("exp, sin and cos of doubles keep their digits over their whole vector range") {
    const auto check = [](const lb::Formula& formula, const std::vector<double>& points,
                          long double (*exact)(long double), double epsilons) {
        std::vector<double> lanes(points.size());
        lb::detail::Field<double>("f", formula)
            .try_sample(points.data(), lanes.data(), points.size());
        test::Worst<long double> worst;
        for (std::size_t i = 0; i < points.size(); ++i) {
            worst.include(std::abs(lanes[i] / exact(points[i]) - 1));
        }
        CAPTURE(formula);
        CHECK(worst.value() / std::numeric_limits<double>::epsilon() <= epsilons);
    };
    std::vector<double> points;
    for (int k = 1; k <= 50'000; ++k) {
        points.push_back(80.0 * k / 50'000);  // neighbours share a quadrant
        points.push_back(points.back() - 1e-4);
    }
    for (int k = 1; k <= 100'000; ++k) {
        points.push_back(80 * std::sin(k));  // and here they do not
    }
    const lb::Formula t = x;
    check(exp(t), points, expl, 1);
    check(sin(t), points, sinl, 1.5);
    check(cos(t), points, cosl, 1.5);
    std::vector<double> next_to_zeros;
    for (int quarter = 1; quarter < 640'000; ++quarter) {
        next_to_zeros.push_back(static_cast<double>(quarter * std::acos(0.0L)));
    }
    check(sin(t), next_to_zeros, sinl, 4);
    check(cos(t), next_to_zeros, cosl, 4);
}

TEST_CASE("exp, sin and cos are exact at 0") {
    using namespace lb::detail;
    const Lanes<double> zero(-0.0);
    CHECK(split_lanes(exp_in_lanes(zero))[0] == 1);
    CHECK(split_lanes(cos_in_lanes(zero))[0] == 1);
    CHECK(split_lanes(sin_in_lanes(zero))[0] == 0);
    CHECK(std::signbit(split_lanes(sin_in_lanes(zero))[0]));
}

TEST_CASE("runs are shot only where errors cannot grow") {
    using lb::detail::can_shoot;
    CHECK(can_shoot(1e-6, 0.01, {2, 2.1}, {-1, 2}));
    CHECK(can_shoot(1.0, 0.01, {2, 2.1}, {0, 100}));  // diffusion holds the reaction back
    CHECK_FALSE(can_shoot(1e-6, 0.01, {2, 2.1}, {0, 100}));
    CHECK_FALSE(can_shoot(1e-6, 0.01, {2, 2.1}, {-100, 0}));
    CHECK_FALSE(can_shoot(1e-6, 0.01, {2, 4}, {0, 0}));
    CHECK_FALSE(can_shoot(1.0, 0.01, {0, 0}, {0, 0}));
    CHECK_FALSE(can_shoot(1e308, 1.0, {1e308, 1e308}, {0, 0}));
}

TEST_CASE("shots, sweeps and their mixtures stay within the allowance for round-off") {
    const lb::Formula t = x;
    for (const double eps : {100.0, 1e-2, 1e-6}) {
        for (const lb::Formula& b : {lb::Formula(3) / 7, exp(4 * t), exp(-4 * t)}) {
            for (const lb::Formula& c : {lb::Formula(0), -b / 3, b / 3, 40 * t, lb::Formula(1e5)}) {
                CAPTURE(eps, b, c);
                const auto problem = lb::to_formulas(lb::conservative(eps, b, c, c)
                                                         .at_left(lb::u_equals(1.03))
                                                         .at_right(lb::u_equals(1)));
                const auto mesh = lb::shishkin_mesh<float>(problem, 3000);
                const std::vector<float> points = mesh.points();
                const auto narrow = lb::extrapolate(problem, mesh);
                const std::vector<float> values = narrow.values();
                const std::vector<double> wide =
                    lb::extrapolate(problem, lb::mesh_from_points<double>(
                                                 problem, {points.begin(), points.end()}))
                        .values();
                test::Worst<double> worst;
                for (std::size_t i = 0; i < values.size(); ++i) {
                    worst.include(std::abs(values[i] - wide[i]));
                }
                CHECK(worst.value() <= narrow.parts().rounding);
            }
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
