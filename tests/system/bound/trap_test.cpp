// Problems that would get a false bound without one of the proof's guards, and their neighbours
// that must get a true one.
#include <algorithm>
#include <cmath>
#include <layerbound/expression/differentiate.hpp>
#include "support/catch.hpp"
#include "system/bound/bounds.hpp"

namespace {

using layerbound::Formula;
using layerbound::x;
using layerbound::detail::NoBoundCause;
using test::bound_of;
using test::KnownSystem;
using test::Way;

const Formula u = layerbound::detail::variable(1, "u");
const Formula v = layerbound::detail::variable(2, "v");

/// u'' = f(x, u, v) on [0, length] with values at both ends, and something to interpolate.
KnownSystem second_order(const Formula& f, const Formula& length, const Formula& near,
                         const Formula& left, const Formula& right) {
    return {test::system_of({v, f}, 0, length, {u - left}, {u - right}), {near, derivative(near)}};
}

test::Report report_on(Way way, const KnownSystem& known, double accuracy = 1e-12) {
    return bound_of(way, known.system, test::interpolated(known, 12, accuracy));
}

/// The bound on the first quantity, which must cover the errors of all.
double true_bound(Way way, const KnownSystem& known, double accuracy = 1e-12) {
    const test::Path y = test::interpolated(known, 12, accuracy);
    const test::Report report = bound_of(way, known.system, y);
    INFO(report.reason);
    REQUIRE_FALSE(report.failure);
    const std::vector<double> errors = test::errors_of(known, y);
    for (std::size_t q = 0; q < errors.size(); ++q) {
        CHECK(errors[q] <= report.quantities[q].bound.value());
    }
    return report.quantities[0].bound.value();
}

Way each_proof() {
    return GENERATE(Way::proof, Way::proof_in_arb);
}

Way each_way() {
    return GENERATE(Way::estimate, Way::proof, Way::proof_in_arb);
}

}  // namespace

TEST_CASE("the nonlinear term is bounded for all pairs in the box") {
    // 1 - c + c sin(20 c) / 2 has nine roots in the tube that means from c = 0 would allow.
    const auto slope = [](int rate) { return 1 - v + v * sin(rate * v) / 2; };
    const KnownSystem known{test::system_of({slope(20), 0}, 0, 1, {u}, {u}), {0, 0}};
    CHECK(report_on(each_way(), known).failure == NoBoundCause::nonlinear);
}

TEST_CASE("a quantity's slope may peak anywhere in a cell") {
    // u = 0 is off by 1e-3, and the factor vanishes at the ends and the middle of both cells.
    KnownSystem known{test::system_of({0}, 0, 1, {u}, {}), {1e-3}};
    known.system.quantities.push_back({"q", u * sin(4 * layerbound::pi * x)});
    const double bound = report_on(each_way(), known).quantities.at(1).bound.value();
    CHECK(bound >= 1e-3);
    CHECK(bound < 4e-3);
}

TEST_CASE("a nonlinear condition is bounded on the box too") {
    // u^2 + 1e-4 = 0 has no root, though Newton's step from 0.01 is as short as 0.01.
    const auto with = [](double constant) {
        return KnownSystem{test::system_of({0}, 0, 1, {pow(u, 2) + constant}, {}), {0.01}};
    };
    const Way way = each_way();
    CHECK(report_on(way, with(1e-4)).failure == NoBoundCause::nonlinear);
    const double bound = report_on(way, with(-1.02e-4)).quantities.at(0).bound.value();
    CHECK(bound >= std::sqrt(1.02e-4) - 0.01);
    CHECK(bound < 2e-4);
}

TEST_CASE("uniqueness everywhere is judged from the formulas") {
    // u'' = -|u| is linear around its negative solution, and has a second one.
    const Formula negative = (-0.1 * sinh(4 - x) - 2 * sinh(x)) / sinh(Formula(4));
    KnownSystem known = second_order(-abs(u), 4, negative, -0.1, -2);
    known.system.is_affine = true;  // which the proof must not believe
    const Way way = each_proof();
    CHECK(true_bound(way, known) < 1e-10);
    CHECK_FALSE(report_on(way, known).is_unique_everywhere);
    known.system.components[1].slope = u;
    CHECK(report_on(way, known).is_unique_everywhere);
    // Its Jacobian is constant.
    known.system.components[1].slope = u + if_else(u < 1, 0, -50);
    CHECK_FALSE(report_on(way, known).failure);
    CHECK_FALSE(report_on(way, known).is_unique_everywhere);
}

TEST_CASE("a kink in an unknown may lie in the box") {
    const Formula wave = sin(5 * x);
    const auto known = [&](const auto& term) {
        return second_order(term(u) - term(wave) - 25 * wave, 1, wave, 0, sin(Formula(5)));
    };
    const Way way = each_way();
    CHECK(true_bound(way, known([](const Formula& a) { return a * abs(a); })) < 1e-10);
    CHECK(true_bound(way, known([](const Formula& a) { return 3 * abs(a); })) < 1e-10);
    CHECK(true_bound(way, known([](const Formula& a) { return pow(max(a, 0), 1.5); })) < 1e-10);
}

TEST_CASE("the slope beyond a kink counts") {
    // At u = 0.001 the slope is 1 and the curvature 0. The only solution is u = -1.
    const Formula law = max(u, u / 1000) + 0.001;
    const KnownSystem known{test::system_of({0}, 0, 1, {law}, {}), {0.001}};
    const test::Report report = report_on(each_proof(), known);
    CHECK((report.failure || report.quantities[0].bound.value() >= 1.001));
}

TEST_CASE("a root of an unknown that may be negative has no proof") {
    const Way way = each_proof();
    const Formula parabola = pow(x - 0.5, 2) + 1e-9;
    // The values at the ends pull the solution below 0 in the middle.
    const auto with = [&](const Formula& f) {
        return second_order(f, 1, parabola, 0.2499, 0.2499);
    };
    CHECK(report_on(way, with(2 + 1e-12 * sqrt(u))).failure == NoBoundCause::undefined);
    CHECK(report_on(way, with(2 + 1e-12 * pow(u, 1.5))).failure == NoBoundCause::undefined);
    CHECK(report_on(way, with(2 + (sqrt(u) - sqrt(u)))).failure == NoBoundCause::undefined);
    CHECK_FALSE(report_on(way, with(2 + 1e-12 * pow(abs(u), 1.5))).failure);
}

TEST_CASE("an if on an unknown must be decided on the box") {
    // u' = -sign(u) has no solution past x = 0.999, where u arrives at 0.
    const auto from = [](double start, double near) {
        return KnownSystem{test::system_of({if_else(u < 0, 1, -1)}, 0, 1, {u - start}, {}),
                           {near - x}};
    };
    const Way way = each_proof();
    const test::Report report = report_on(way, from(0.999, 1.001));
    CHECK(report.failure == NoBoundCause::undefined);
    CHECK_THAT(report.reason, Catch::Contains("may jump"));
    CHECK_FALSE(report_on(way, from(1.009, 1.01)).failure);
}

TEST_CASE("a divisor must not vanish on the box") {
    // (x - 1/3) u' = 0 is solved by every step at 1/3.
    KnownSystem known{test::system_of({0}, 0, 1, {u - 1}, {}), {1}};
    const Way way = each_proof();
    known.system.divisors = {x - Formula(1) / 3};
    CHECK(report_on(way, known).failure == NoBoundCause::undefined);
    known.system.divisors = {u - 1};
    CHECK(report_on(way, known).failure == NoBoundCause::undefined);
    known.system.divisors = {x + 1, u};
    CHECK_FALSE(report_on(way, known).failure);
}

TEST_CASE("a guard must be defined on the box") {
    const auto with = [way = each_proof()](std::size_t list, const Formula& guard) {
        KnownSystem known{test::system_of({0}, 0, 1, {u - 1}, {}), {1}};
        known.system.is_affine = true;
        (list < 2 ? known.system.ends[list].guards : known.system.guards) = {guard};
        return report_on(way, known);
    };
    for (const std::size_t list : {0U, 1U, 2U}) {  // at each end, and throughout
        CHECK(with(list, log(u - 2)).failure == NoBoundCause::undefined);
        CHECK(with(list, 1 / (u - 1)).failure == NoBoundCause::undefined);
        CHECK_FALSE(with(list, log(u)).failure);
        CHECK_FALSE(with(list, log(u)).is_unique_everywhere);
    }
    CHECK(with(2, sqrt(x - 0.5)).failure == NoBoundCause::undefined);
}

TEST_CASE("sweeps that meet give no bound") {
    const Way way = GENERATE(Way::estimate, Way::proof);
    const Formula pi = layerbound::pi;
    const Formula source = GENERATE(0, 1);
    CHECK(report_on(way, second_order(source - pow(pi, 2) * u, 1, 0, 0, 0)).failure ==
          NoBoundCause::nearly_singular);
    CHECK(report_on(way, {test::system_of({v, source}, 0, 1, {v}, {v}), {0, 0}}).failure ==
          NoBoundCause::nearly_singular);
}

TEST_CASE("finer sweeps tell a nearly singular problem from a singular one") {
    const Formula rate = layerbound::pi - Formula(1) / 100'000;
    const KnownSystem known = second_order(-pow(rate, 2) * u, 1, sin(rate * x), 0, sin(rate));
    const Way way = each_way();
    CHECK(true_bound(way, known) < 1e-7);
    CHECK(report_on(way, known).level >= 2);
}

TEST_CASE("sweeps are refined when their defect makes most of a bound") {
    const KnownSystem known = second_order(-u, 160, sin(x), 0, sin(Formula(160)));
    CHECK(true_bound(GENERATE(Way::estimate, Way::proof), known) < 1e-6);
}

TEST_CASE("a singular end needs m > 0 and a slope of exactly 0") {
    // u = 1 + x^2 in a cylinder, or with any other m.
    const auto known = [](const Formula& m, const Formula& condition) {
        KnownSystem result{test::system_of({v, 2 + 2 * m}, 0, 1, {condition}, {u - 2}),
                           {1 + pow(x, 2), 2 * x}};
        result.system.ends[0].poles = {{1, m}};
        return result;
    };
    const Way way = each_proof();
    CHECK(true_bound(way, known(1, v)) < 1e-13);
    CHECK(true_bound(way, known(0.1, v)) < 1e-13);
    CHECK_THROWS_WITH(report_on(way, known(1, v - 1e-3)), Catch::Contains("singular end needs"));
    CHECK_THROWS_WITH(report_on(way, known(-1, v)), Catch::Contains("singular end needs"));
}

TEST_CASE("an approximation need not vanish at a singular end") {
    KnownSystem known{test::system_of({2}, 0, 1, {u}, {}), {x}};
    known.system.ends[0].poles = {{0, 1}};
    test::Path y = test::interpolated(known, 4, 1);
    y.components[0].nodal = {1e-3, 0.5 + 3e-3, 1 + 3e-3};
    CHECK(bound_of(each_way(), known.system, y).quantities.at(0).bound.value() >= 3e-3);
}

TEST_CASE("both ends may be singular") {
    // v = 1 - x^2 meets -v / (x + 1) - 2 v / (x - 1). A third component takes a further condition.
    const Formula w = layerbound::detail::variable(3, "w");
    const Formula bump = 1 - pow(x, 2);
    KnownSystem known{
        test::system_of({v, u - (x - pow(x, 3) / 3) - 2 * x + (1 - x) - 2 * (1 + x) + w - x, 1}, -1,
                        1, {v, w + 1}, {v}),
        {x - pow(x, 3) / 3, bump, x}};
    known.system.ends[0].poles = {{1, 1}};
    known.system.ends[1].poles = {{1, 2}};
    CHECK(true_bound(each_way(), known) < 1e-12);
}

TEST_CASE("the proof finds a spike between the samples, and says where to cut") {
    const Formula step = erf((x - 0.3141) * 1e6);
    const KnownSystem flat{test::system_of({derivative(step)}, 0, 1, {u}, {}), {0}};
    CHECK(report_on(Way::estimate, flat).quantities.at(0).bound.value() < 1e-10);
    const test::Report report = report_on(each_proof(), flat);
    CHECK(report.quantities.at(0).bound.value() >= 2);
    CHECK(report.quantities.at(0).bound.value() < 6);
    CHECK(std::ranges::any_of(report.cuts.at(0),
                              [](double at) { return std::abs(at - 0.3141) < 1e-5; }));
}

TEST_CASE("the bound covers ends and break points that are no numbers of the type") {
    // The tenth's rounding alone moves the layer by 1e-8 of its height.
    const Formula tenth = Formula(1) / 10;
    const Formula layer = exp((tenth - x) * 1'000'000'000);
    const KnownSystem at_end{test::system_of({-1'000'000'000 * u}, tenth, 1, {u - 1}, {}), {layer}};
    const Way way = each_proof();
    test::Path y = test::interpolated(at_end, 12, 1e-13);
    const double shift = 1 - y.components[0].nodal[0];
    REQUIRE(shift > 5e-9);
    CHECK(bound_of(way, at_end.system, y).quantities.at(0).bound.value() >= shift);
    const Formula ramp = 1e9 * max(x - tenth, 0);
    CHECK(true_bound(way, {test::system_of({derivative(ramp)}, 0, tenth + 1e-9, {u}, {}), {ramp}}) <
          1e-6);
}

TEST_CASE("a removable singularity at an end may multiply an unknown") {
    const Formula wave = cos(3 * x);
    const auto known = [&](const auto& term) {
        return second_order(term(u) - term(wave) - 9 * wave, 1, wave, 1, cos(Formula(3)));
    };
    const Way way = each_way();
    CHECK(true_bound(way, known([](const Formula& a) { return a * sin(x) / x; })) < 1e-10);
    CHECK(true_bound(way, known([](const Formula& a) {
                         return (x - (1 - cos(x)) * a * a / x) / x;
                     })) < 1e-10);
    CHECK(true_bound(way, known([](const Formula& a) {
                         return a / (1 - x) * sin(layerbound::pi * x);
                     })) < 1e-10);
    CHECK(true_bound(way, known([](const Formula& a) { return a / x - a / tan(x); })) < 1e-10);
    if (way != Way::estimate) {
        CHECK(report_on(way, known([](const Formula& a) { return a * (sin(x) + 1e-60) / x; }))
                  .failure);
    }
}
