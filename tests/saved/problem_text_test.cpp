// A problem of C++, written as text and read back, has the same formulas to 400 bits.
#include <layerbound/text.hpp>
#include <limits>
#include "saved/files.hpp"
#include "support/catch.hpp"

namespace lb = layerbound;
namespace saved = lb::detail::saved;
using lb::Formula;
using lb::x;
using lb::detail::Ball;
using namespace lb::literals;

namespace {

/// At an arbitrary value for each variable.
void check_same(const Formula& a, const Formula& b, const std::vector<Formula>& of_a,
                const std::vector<Formula>& of_b) {
    const Formula gap = lb::detail::substituted(a, of_a) - lb::detail::substituted(b, of_b);
    CAPTURE(a, b);
    CHECK(magnitude(lb::detail::enclose_constant(gap, 600)) < scaled(Ball(1), -400));
}

void check_equations(const lb::FormulaEquations& set) {
    const std::string text = saved::text_of(set).problem;
    CAPTURE(text);
    const auto own = lb::detail::reduced(set);
    const auto read = lb::detail::reduced(lb::parse_equations(text).equations);
    REQUIRE(read.components.size() == own.components.size());
    const auto places =
        saved::places_among(saved::all_component_names(own), saved::all_component_names(read));
    for (const Formula& at : {Formula(1) / 7, Formula(6) / 7}) {
        std::vector<Formula> in_own{at};
        std::vector<Formula> in_read{at};
        for (std::size_t j = 0; j < places.size(); ++j) {
            in_own.push_back(sqrt(Formula(j + 2)));
            in_read.push_back(sqrt(Formula(places[j] + 2)));
        }
        for (std::size_t j = 0; j < places.size(); ++j) {
            check_same(own.components[places[j]].slope, read.components[j].slope, in_own, in_read);
        }
        for (const bool is_left : {true, false}) {
            const auto& stated = own.end(is_left);
            const auto& written = read.end(is_left);
            REQUIRE(stated.conditions.size() == written.conditions.size());
            CHECK(stated.poles.size() == written.poles.size());
            for (std::size_t k = 0; k < stated.conditions.size(); ++k) {
                check_same(stated.conditions[k], written.conditions[k], in_own, in_read);
            }
        }
    }
    check_same(own.left, read.left, {}, {});
    check_same(own.right, read.right, {}, {});
}

constexpr auto u = lb::unknown<"u">;
constexpr auto v = lb::unknown<"v">;
constexpr auto w = lb::unknown<"part1">;
constexpr auto a = lb::unknown_constant<"a">;

}  // namespace

TEST_CASE("a binary number is written exactly") {
    using Limits = std::numeric_limits<double>;
    const Ball long_one = lb::detail::midpoint(Ball(1, 3400) / Ball(3, 3400));
    std::vector<Ball> all{long_one, scaled(long_one, 8000)};
    for (const double number :
         {0.1, -2.5, 3.0, 1e22, 1e-300, Limits::max(), Limits::denorm_min()}) {
        all.push_back(lb::detail::exact_ball(number, 64));
    }
    for (const Ball& number : all) {
        const Formula written = saved::as_decimal(lb::detail::ball_dyadic(number));
        const Ball read =
            lb::detail::enclose_constant(lb::parse_formula(lb::to_string(written)), 20'000);
        CHECK(magnitude(read - number) < scaled(magnitude(number), -15'000));
    }
}

TEST_CASE("equations are read back as they were stated") {
    const auto k = if_else(x < 0.3, 1, lb::parameter("k", 0.1));
    check_equations(
        to_formulas(lb::equations(prime(k * prime(u)) == u * u - pow(-x, 2) - (x - 1'000.5_exact))
                        .on(-0.1, lb::pi)
                        .at_left(k * prime(u) == 1)
                        .at_right(u == cos(x))));
    // The unknowns come in another order, and `u = v'` looks like a definition.
    check_equations(to_formulas(lb::equations(a * w == prime(v), u == prime(w), prime(u) == v / -3)
                                    .at_left(u == a, v == a * exp(x), w == 0)
                                    .coupled(lb::at_left(u) == lb::at_right(v * w))));
    // The condition means the limit from inside, which is not the value at the end.
    check_equations(to_formulas(lb::equations(prime<2>(u) + 2 / x * prime(u) == u)
                                    .at_left(prime(u) == 0)
                                    .at_right(u == if_else(x < 1, 2, 3))));
    check_equations(
        lb::parse_equations("variable t; x'' = -sin(x) + t; x(0) = 1; x'(0) = 0; interval 0, 2")
            .equations);
}

TEST_CASE("a formula that is deep, or long when written in full, stays within the language") {
    Formula deep = x;
    Formula shared = x;
    for (int k = 0; k < 300; ++k) {
        deep = cos(deep);
        shared = k < 18 ? Formula(sin(shared) * cos(shared)) : shared;
    }
    const std::string text =
        saved::text_of(lb::to_formulas(lb::standard(1, 1, deep, shared))).problem;
    CHECK(text.size() < 10'000);
    const auto law = lb::parse_problem(text).problem.equation;
    check_same(law.c, deep, {Formula(1)}, {Formula(1)});
    check_same(law.f, shared, {Formula(1)}, {Formula(1)});
}

TEST_CASE("a problem of the paper's class is read back as it was stated") {
    const auto b = if_else(x < 0.5, 2, 1 + x);
    const auto own = lb::to_formulas(lb::conservative(1e-3, -b, -0.1, 1 - x)
                                         .on(-1, 2)
                                         .at_left(lb::robin(2, -0.1, 3))
                                         .at_right(lb::rightward_flux_equals(5)));
    const auto read = lb::parse_problem(saved::text_of(own).problem).problem;
    const auto same = [](const Formula& one, const Formula& other) {
        check_same(one, other, {Formula(1)}, {Formula(1)});
    };
    same(read.equation.eps, 1e-3);
    same(read.equation.b_inside, -b);
    same(read.equation.b_outside, 0);
    same(read.equation.c, -0.1);
    same(read.equation.f, 1 - x);
    same(read.left.position, -1);
    same(read.left.condition.q / read.left.condition.p, Formula(-0.1) / 2);
    same(read.left.condition.g / read.left.condition.p, Formula(3) / 2);
    // -(eps u' + b u) = 5 with b = -3.
    same(read.right.condition.q / read.right.condition.p, Formula(-1e-3) / 3);
    same(read.right.condition.g / read.right.condition.p, Formula(5) / 3);
}
