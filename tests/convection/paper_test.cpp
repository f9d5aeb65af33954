// The paper's method against its tables. docs/paper.md explains each limit.
#include <cmath>
#include "support/errors.hpp"

using lb::x;
using namespace lb::literals;

namespace {

struct Ratios {
    double low;
    double high;
};

/// Within 0.3%, or equal to all three printed digits, whose own rounding can be 0.5%.
void check_digits(double ours, const std::string& printed) {
    CAPTURE(ours, printed);
    const double theirs = std::stod(printed);
    CHECK(
        (std::abs(ours / theirs - 1) <= 0.003 || std::stod(lb::detail::quote(ours, 3)) == theirs));
}

/// The limits are given to two places, so a ratio may be up to half of the last one outside them.
Ratios to_two_places(double low, double high) {
    return {low - 0.005, high + 0.005};
}

void check_ratio(double ours, const std::string& printed, Ratios allowed) {
    CAPTURE(ours, printed);
    CHECK(ours / std::stod(printed) >= allowed.low);
    CHECK(ours / std::stod(printed) <= allowed.high);
}

template <class Check>
void for_table(const lb::FormulaProblem& problem, lb::MeshKind kind, const test::Row& which,
               Check check) {
    const auto printed = test::rows_of("paper_tables.csv", which);
    const auto rows =
        lb::study<double>(problem, {128, 256, 512, 1024, 2048, 4096, 8192, 16384}, {.mesh = kind});
    REQUIRE(printed.size() == rows.size());
    for (std::size_t k = 0; k < rows.size(); ++k) {
        CAPTURE(rows[k].cells, which);
        REQUIRE(std::to_string(rows[k].cells) == printed[k].at("cells"));
        check(rows[k], printed[k]);
    }
}

lb::FormulaProblem first_problem() {
    return lb::to_formulas(test::smooth(1e-6_exact));
}

}  // namespace

TEST_CASE("the Shishkin and Bakhvalov tables are reproduced in every column") {
    for (const bool shishkin : {true, false}) {
        for_table(first_problem(), shishkin ? lb::MeshKind::shishkin : lb::MeshKind::bakhvalov,
                  {{"problem", "smooth"}, {"mesh", shishkin ? "shishkin" : "bakhvalov"}},
                  [&](const auto& row, const test::Row& printed) {
                      const bool is_round_off = !shishkin && row.cells == 16384;
                      check_digits(row.error, is_round_off ? "6.51e-9" : printed.at("error"));
                      check_digits(row.bound, printed.at("bound"));
                      const lb::BoundParts<double>& parts = row.parts.value();
                      check_digits(parts.psi, printed.at("psi"));
                      check_digits(parts.dpsi, printed.at("dpsi"));
                      check_digits(parts.bu, printed.at("bu"));
                      check_digits(parts.psi_b, printed.at("psi_b"));
                      check_digits(parts.gamma_delta, printed.at("gamma_delta"));
                  });
    }
}

TEST_CASE("the adaptive table is reproduced") {
    for_table(first_problem(), lb::MeshKind::adaptive,
              {{"problem", "smooth"}, {"mesh", "adaptive"}},
              [](const auto& row, const test::Row& printed) {
                  check_ratio(row.error, printed.at("error"), to_two_places(0.79, 1.07));
                  check_ratio(row.bound, printed.at("bound"), to_two_places(0.88, 0.98));
                  const int more = row.iterations - std::stoi(printed.at("iterations"));
                  CHECK((more == 0 || more == 1));
              });
}

TEST_CASE("the singular problem's tables are reproduced") {
    for (const std::string alpha : {"0.25", "0.1"}) {
        const auto problem = lb::to_formulas(test::singular(test::decimal(alpha)));
        for_table(problem, lb::MeshKind::bakhvalov, {{"alpha", alpha}, {"mesh", "bakhvalov"}},
                  [&](const auto& row, const test::Row& printed) {
                      check_digits(row.error, printed.at("error"));
                      check_ratio(
                          row.bound, printed.at("bound"),
                          alpha == "0.25" ? to_two_places(1.01, 1.02) : to_two_places(1.14, 1.28));
                  });
        for_table(problem, lb::MeshKind::adaptive, {{"alpha", alpha}, {"mesh", "adaptive"}},
                  [](const auto& row, const test::Row& printed) {
                      check_ratio(row.error, printed.at("error"), to_two_places(0.59, 0.81));
                      check_ratio(row.bound, printed.at("bound"), to_two_places(0.68, 0.87));
                  });
    }
}

TEST_CASE("in double, order 2 holds on to 2^18 cells") {
    const auto rows = lb::study<double>(first_problem(), {1 << 13, 1 << 14, 1 << 16, 1 << 18},
                                        {.true_error = true});
    REQUIRE(rows.size() == 4);
    for (std::size_t k = 0; k < rows.size(); ++k) {
        CHECK(rows[k].order.value_or(2) == Approx(2).margin(0.005));
        CHECK(rows[k].order.has_value() == (k < 3));
        CHECK(rows[k].true_error.value() == Approx(rows[k].error).epsilon(0.03));
    }
    CHECK(rows[3].error == Approx(2.540e-11).epsilon(0.003));
}

TEST_CASE("the reference values lie within the paper's bound") {
    const auto check = [](const lb::FormulaProblem& problem, const test::Row& which) {
        for (const int cells : {16, 333, 1 << 14}) {
            for (const lb::Solution<double>& u : std::vector<lb::Solution<double>>{
                     lb::extrapolate(problem, lb::uniform_mesh<double>(problem, cells)),
                     lb::extrapolate(problem, lb::shishkin_mesh<double>(problem, cells)),
                     lb::extrapolate(problem, lb::bakhvalov_mesh<double>(problem, cells)),
                     lb::de_boor<double>(problem, cells, {.gamma = cells < 100 ? 2 : 1.2})}) {
                CAPTURE(which, cells);
                CHECK(test::reference_gap(u, which) <= u.bound());
            }
        }
    };
    for (const std::string eps : {"1e-2", "1e-6", "1e-10"}) {
        check(lb::to_formulas(test::smooth(test::decimal(eps))),
              {{"problem", "smooth"}, {"eps", eps}});
    }
    for (const std::string alpha : {"0.25", "0.1"}) {
        check(lb::to_formulas(test::singular(test::decimal(alpha))), {{"alpha", alpha}});
    }
}

TEST_CASE("the bound does not depend on the problem's scale, place or direction") {
    // The first problem times k, in the variable (x - start) / stretch.
    const auto moved = [](double k, double start, double stretch) {
        const lb::Formula s = (x - start) / stretch;
        return lb::conservative(k * 1e-6 * stretch * stretch, k * stretch * (2 + s),
                                k * (1 + cos(s)), k * exp(1 - s))
            .on(std::min(start, start + stretch), std::max(start, start + stretch));
    };
    const auto plain = moved(1, 0, 1);
    const auto u = lb::extrapolate(plain, lb::bakhvalov_mesh<double>(plain, 256));
    for (const auto& problem : {moved(1e7, 0, 1), moved(1e-7, 0, 1), moved(1, 100, 1),
                                moved(1, 0, 50), moved(1, 1, -1), moved(3, -5, -0.125)}) {
        const auto v = lb::extrapolate(problem, lb::bakhvalov_mesh<double>(problem, 256));
        CHECK(v.bound() == Approx(u.bound()).epsilon(1e-8));
        CHECK(lb::de_boor<double>(problem, 256).bound() ==
              Approx(lb::de_boor<double>(plain, 256).bound()).epsilon(1e-6));
        CHECK(lb::upwind(problem, v.mesh()).bound() ==
              Approx(lb::upwind(plain, u.mesh()).bound()).epsilon(1e-8));
        const std::size_t first = v.mesh().outflow_is_right() ? 255 : 0;
        CHECK(v.shares()[first] == Approx(u.shares()[0]).epsilon(1e-8));
    }
}

TEST_CASE("the standard form is the conservative one with c + b'") {
    const auto mesh = lb::bakhvalov_mesh<double>(first_problem(), 100);
    const auto u = lb::extrapolate(first_problem(), mesh);
    const auto b = lb::with_derivative([](double at) { return 2 + at; }, [](double) { return 1; });
    for (const auto& v : {lb::extrapolate(lb::standard(1e-6, 2 + x, cos(x), exp(1 - x)), mesh),
                          lb::extrapolate(lb::standard(1e-6, b, cos(x), exp(1 - x)), mesh)}) {
        CHECK(v(0.5) == Approx(u(0.5)).epsilon(1e-14));
        CHECK(v.bound() == Approx(u.bound()).epsilon(1e-10));
    }
}

TEST_CASE("the paper's bound holds for a negative c") {
    for (const char* name : {"growth", "slowing_flow"}) {
        CAPTURE(name);
        const test::Known known = test::known_problem(name);
        const auto u =
            lb::extrapolate(known.problem, lb::bakhvalov_mesh<double>(known.problem, 500));
        CHECK(test::measured_error<long double>(u, known.exact) <= u.bound());
        CHECK(u.bound() < 0.05);
    }
}

TEST_CASE("the adaptive mesh works as well for a tiny, a huge or an offset u") {
    const double plain = lb::de_boor<double>(first_problem(), 512).bound();
    for (const double size : {1e-9, 1e9}) {
        const auto u =
            lb::de_boor<double>(lb::conservative(1e-6, 2 + x, 1 + cos(x), size * exp(1 - x)), 512);
        CHECK(u.bound() / size == Approx(plain).epsilon(0.1));
        CHECK(u.iterations() <= 6);
    }
    const auto offset =
        lb::standard(1e-6, 2, 0, 1).at_left(lb::u_equals(300)).at_right(lb::u_equals(300));
    CHECK(lb::de_boor<double>(offset, 512).bound() < plain);
    CHECK(lb::de_boor<double>(test::smooth(1e-100), 512).bound() < 1.5 * plain);
}

TEST_CASE("de Boor's algorithm says so when it does not converge") {
    CHECK_REFUSES(lb::de_boor<double>(first_problem(), 128, {.max_iterations = 2}),
                  lb::ToleranceNotMet<double>, "did not converge in 2 iterations");
    CHECK_REFUSES(lb::de_boor<double>(first_problem(), 128, {.gamma = 1}), lb::InvalidInput,
                  "gamma is 1");
}
