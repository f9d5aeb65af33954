// Wherever the samples resolve the data, the error never exceeds the estimated bound.
#include "support/property.hpp"
#include "support/errors.hpp"
#include "support/manufactured.hpp"

namespace {

lb::Solution<double> to_tolerance(test::Dice& dice, const test::Known& known) {
    try {
        const bool levels = dice.one_in(4);
        return lb::solve<double>(
            known.problem, {.relative_tolerance = dice.decades(levels ? -6 : -12, -2),
                            .method = levels ? lb::Method::extrapolation : lb::Method::collocation,
                            .max_cells = 500});
    } catch (const lb::ToleranceNotMet<double>& missed) {
        return missed.best();
    }
}

lb::Solution<double> on_a_mesh(test::Dice& dice, const test::Known& known, bool by_paper) {
    const auto mesh = test::random_mesh<double>(dice, known.problem, 4 + dice.below(60));
    if (by_paper) {
        return lb::extrapolate(known.problem, mesh);
    }
    const bool levels = dice.one_in(3);
    return lb::solve_on(known.problem, mesh,
                        levels ? lb::Method::extrapolation : lb::Method::collocation,
                        1 + dice.below(levels ? 6 : 12));
}

}  // namespace

TEST_CASE("the error never exceeds the estimated bound", "[property]") {
    test::check_property(500, "no stability constant", [](test::Dice& dice) {
        const int kind = dice.below(3);
        const test::Known known = test::manufactured(dice, {.layer_in_data = kind == 0,
                                                            .rough = false,
                                                            .values_given = kind == 1,
                                                            .least_eps = -9});
        CAPTURE(kind);
        const auto u = kind == 0 ? to_tolerance(dice, known) : on_a_mesh(dice, known, kind == 1);
        const auto error = static_cast<double>(test::measured_error<long double>(u, known.exact));
        CHECK(error <= u.bound());
        return error / u.bound();
    });
}
