// No error exceeds its bound, on random systems and approximations.
#include "support/property.hpp"
#include "system/bound/random_system.hpp"

namespace {

using test::Way;

double one_case(test::Dice& dice, Way way) {
    const test::KnownSystem known = test::random_system(dice, way != Way::estimate);
    const test::Path y = test::random_approximation(dice, known);
    const test::Report report = test::bound_of(way, known.system, y, dice.decades(4, 14));
    if (report.failure) {
        throw layerbound::Unsupported("no bound: " + report.reason);
    }
    CHECK(report.is_proven == (way != Way::estimate));
    const std::vector<double> errors = test::errors_of(known, y);
    test::Worst<double> ratio;
    for (std::size_t q = 0; q < errors.size(); ++q) {
        CHECK(errors[q] <= report.quantities[q].bound.value());
        ratio.include(errors[q] / report.quantities[q].bound.value());
    }
    return ratio.value();
}

}  // namespace

TEST_CASE("no error of a system exceeds its estimated bound", "[property][estimate]") {
    test::check_property(300, "no bound", [](auto& dice) { return one_case(dice, Way::estimate); });
}

TEST_CASE("no error of a system exceeds its proven bound", "[property][proof]") {
    test::check_property(300, "no bound", [](auto& dice) {
        return one_case(dice, dice.one_in(25) ? Way::proof_in_arb : Way::proof);
    });
}
