// What the proof does where an enclosure cannot tell on which side of an edge a value lies.
#include <layerbound/certify.hpp>
#include "support/errors.hpp"

using namespace lb::literals;
using lb::detail::Ball;
using lb::detail::enclose_constant;

namespace {

const lb::Formula t = lb::x;
const lb::Formula one = 1;
const lb::Formula fraction_one = one / 3 * 3;
const lb::Formula hidden_one = log(exp(one));  // no enclosure shows that this is whole

lb::FormulaProblem with_source(const lb::Formula& f) {
    return lb::to_formulas(lb::standard(0.1_exact, 1, 0, f));
}

double certified_on_16_cells(const lb::FormulaProblem& problem) {
    const auto mesh = lb::uniform_mesh<double>(problem, 16);
    return lb::certify(problem, lb::interpolate(mesh, std::vector<double>(17, 0.0)));
}

bool holds(const Ball& ball, long number) {
    return arb_contains_si(ball.get(), number) != 0;
}

}  // namespace

TEST_CASE("a negative base keeps its value under an exponent that may be whole") {
    // The dent has the area 1, so it acts as a point sink: u(0.3) is -0.29913, and not 0.65025.
    const lb::Formula dent = min(abs(t - 0.3_exact) - 1e-40_exact, 0);
    for (const lb::Formula& exponent : {fraction_one, hidden_one}) {
        CAPTURE(exponent);
        const auto problem = with_source(1 + 1e80_exact * pow(dent, exponent));
        const auto without_dent = lb::solve<double>(with_source(1));
        REQUIRE(std::abs(without_dent(0.3) - 0.65025) < 1e-5);
        bool is_refused_or_true = true;
        try {
            is_refused_or_true = lb::certify(problem, without_dent) >= 0.65025 + 0.29913;
        } catch (const lb::NoProof&) {
            CHECK(to_string(exponent) == to_string(hidden_one));
        }
        CHECK(is_refused_or_true);
    }
}

TEST_CASE("a constant with a doubtful base holds its true value") {
    const lb::Formula base = min(1 - (one + 1e-4000_exact), 0);
    const Ball exact = enclose_constant(1e4000_exact * pow(base, fraction_one), 128);
    CHECK(exact == Ball(-1));
    CHECK_THROWS_AS(enclose_constant(1e4000_exact * pow(base, hidden_one), 128), lb::NoProof);
    // This base is -1e-4000 to 4000 digits, and no precision in use shows its sign.
    const lb::Formula unseen = min(exp(-one * 1e-4000_exact) - 1, 0);
    for (const lb::Formula& exponent : {fraction_one, hidden_one}) {
        CHECK(holds(enclose_constant(1e4000_exact * pow(unseen, exponent), 128), -1));
    }
    // A doubt that the formula magnifies shows in the enclosure.
    CHECK(holds(enclose_constant(1e2000_exact * sqrt(unseen), 128), 1));
}

TEST_CASE("a constant past its edge is refused, however little, and one at its edge is not") {
    for (const lb::Formula& bad :
         {sqrt(1 - (one + 1e-4000_exact)), asin(one + 1e-4000_exact), acosh(one - 1e-4000_exact),
          sqrt(if_else(sin(one * lb::pi) < 0, -1, 1))}) {
        CAPTURE(bad);
        CHECK_THROWS_AS(enclose_constant(bad, 128), lb::NoProof);
    }
    CHECK(enclose_constant(sqrt(1 - 4 * one * 0.1_exact * 2.5_exact), 128) == Ball(0));
    CHECK(enclose_constant(acos(one * 0.1_exact * 10), 128) == Ball(0));
    CHECK(enclose_constant(if_else(one * 0.1_exact * 3 < 0.3_exact, 1, 2), 128) == Ball(2));
    const Ball at_edge = enclose_constant(sqrt(2 - pow(sqrt(2 * one), 2)), 128);
    CHECK(holds(at_edge, 0));
    CHECK(magnitude(at_edge) < scaled(Ball(1), -1000));
}

TEST_CASE("no factor hides an argument that is past its edge on a stretch") {
    const lb::Formula dent = min(abs(t - 0.3_exact) - 1e-14_exact, 0);
    for (const lb::Formula& factor : {one, one * 1e-60_exact, one * 1e-300_exact}) {
        CAPTURE(factor);
        CHECK_REFUSES(certified_on_16_cells(with_source(1e44_exact * sqrt(factor * dent))),
                      lb::NoProof, "sqrt(");
        CHECK_REFUSES(certified_on_16_cells(with_source(pow(factor * dent, 0.3_exact))),
                      lb::NoProof, "^0.3");
        const lb::Formula sliver = if_else(abs(t - 0.3_exact) < 1e-60_exact, -factor, factor);
        CHECK_REFUSES(certified_on_16_cells(with_source(sqrt(sliver))), lb::NoProof, "sqrt(");
    }
    CHECK_REFUSES(certified_on_16_cells(with_source(asin(1 - dent))), lb::NoProof, "asin(");
    CHECK_REFUSES(certified_on_16_cells(with_source(acosh(1 + dent))), lb::NoProof, "acosh(");
    // One root's harmless doubt does not cover another's.
    const lb::Formula harmless = sqrt(if_else(t < 0.3_exact, 0.3_exact - t, t - 0.3_exact));
    const lb::Formula sliver = if_else(abs(t - 0.3_exact) < 1e-60_exact, -1, 1) * 1e-90_exact;
    CHECK_REFUSES(certified_on_16_cells(with_source(harmless + sqrt(sliver))), lb::NoProof,
                  "1e-90");
}

TEST_CASE("an argument that only reaches its edge is proven, whatever its size") {
    const lb::Formula from_left = t - 0.1_exact;
    for (const lb::Formula& f :
         {sqrt(1e60_exact * from_left) / 1e30_exact, sqrt(1e-60_exact * from_left) * 1e30_exact,
          sqrt(sqrt(from_left)), asin(t / 0.7_exact), acos(t / 0.7_exact), acosh(10 * t),
          sqrt(cosh(from_left) - 1), sign(t - 0.3_exact)}) {
        CAPTURE(f);
        // u = t^2 for any c.
        const auto problem = lb::standard(1, 1, f + 1, -2 - 2 * t + (f + 1) * t * t)
                                 .on(0.1_exact, 0.7_exact)
                                 .at_left(lb::u_equals(0.01_exact))
                                 .at_right(lb::u_equals(0.49_exact));
        const auto u = lb::solve_certified<double>(problem, {.tolerance = 1e-8});
        CHECK(std::abs(u(0.5) - 0.25) <= u.bound());
    }
}
