// A term that overflows to NaN must not drop out of a maximum, and leave a small bound behind.
#include <cmath>
#include <layerbound/convection/bound/residual_bound.hpp>
#include <limits>
#include "support/errors.hpp"

namespace {

/// -u''/100 - u' = 0 times `factor`, with u(0) = `height` and u(1) = 0.
test::Known scaled_layer(double factor, double height) {
    const lb::Formula tail = exp(lb::Formula(-100));
    return {
        "scaled layer",
        lb::to_formulas(lb::conservative(factor / 100, factor, 0, 0).at_left(lb::u_equals(height))),
        height * (exp(-100 * lb::x) - tail) / (1 - tail)};
}

/// Counts the solves that give a bound, which must hold, and those that are refused.
struct Tally {
    int bounded = 0;
    int refused = 0;

    template <class Solve>
    void check(const test::Known& known, const Solve& solve) {
        try {
            const auto u = solve();
            CHECK(test::measured_error<long double>(u, known.exact) <= u.bound());
            ++bounded;
        } catch (const lb::NeedsPrecision&) {
            ++refused;
        }
    }
};

}  // namespace

TEST_CASE("a cell whose local term is NaN makes the whole local term NaN") {
    using namespace lb::detail;
    CoefficientFacts<double> facts{};
    facts.eps = 1;
    const Stability<double> constants{.beta = 1, .b_most = 1, .local_factor = 2, .growth = 1};
    for (std::size_t place = 0; place < 3; ++place) {
        CAPTURE(place);
        Residual<double> residual;
        residual.cells.assign(3, {.width = 1, .mean = 0, .swing = 1, .integral = 1});
        CHECK(residual_terms(residual, facts, constants).local == 4);
        residual.cells[place].swing = std::numeric_limits<double>::quiet_NaN();
        CHECK(std::isnan(residual_terms(residual, facts, constants).local));
    }
}

TEST_CASE("where b is near overflow, the residual bound holds or the type is refused") {
    Tally tally;
    for (const double factor : {1e300, 1e307, 6e307, 1e308, 1.7e308}) {
        const test::Known known = scaled_layer(factor, 1e-3);
        for (const int degree : {1, 2, 4}) {
            CAPTURE(factor, degree);
            tally.check(known, [&] {
                return lb::solve_on(known.problem, lb::uniform_mesh<double>(known.problem, 2),
                                    lb::Method::collocation, degree);
            });
        }
    }
    CHECK(tally.bounded >= 6);  // nothing overflows for the first two factors
}

TEST_CASE("where b u overflows in the layer, the paper's bound holds or the type is refused") {
    Tally tally;
    for (const double factor : {1e297, 2e298, 5e298, 1e299, 2e299, 1e300}) {
        const test::Known known = scaled_layer(factor, 1e10);
        for (const int cells : {16, 33, 64, 100, 200}) {
            for (const bool vectorize : {true, false}) {
                CAPTURE(factor, cells, vectorize);
                tally.check(known, [&] {
                    return lb::extrapolate(known.problem,
                                           lb::uniform_mesh<double>(known.problem, cells),
                                           {.vectorize = vectorize});
                });
            }
        }
    }
    CHECK(tally.bounded >= 10);  // nothing overflows for the first factor
    CHECK(tally.refused > 0);
}
