// A proven bound holds with no slack, whatever the data, the mesh and the approximation.
#include <layerbound/certify.hpp>
#include "support/errors.hpp"
#include "support/manufactured.hpp"

namespace {

using Fifty = lb::detail::ReferenceFor<double>;

template <class Real>
lb::PiecewisePolynomial<Real> approximation(test::Dice& dice, const test::Known& known) {
    if (dice.one_in(3)) {
        try {
            return lb::solve<Real>(known.problem,
                                   {.relative_tolerance = dice.decades(-13, -2), .max_cells = 60});
        } catch (const lb::ToleranceNotMet<Real>& missed) {
            return missed.best();
        }
    }
    const auto mesh =
        test::random_mesh<Real>(dice, known.problem, 2 + dice.below(dice.one_in(2) ? 2 : 14));
    const bool levels = dice.one_in(3);
    return lb::solve_on(known.problem, mesh,
                        levels ? lb::Method::extrapolation : lb::Method::collocation,
                        1 + dice.below(levels ? 6 : 9));
}

template <class Real>
lb::PiecewisePolynomial<Real> damaged(test::Dice& dice, const lb::PiecewisePolynomial<Real>& u) {
    auto pieces = u.pieces();
    const auto damage = static_cast<Real>(dice.decades(-8, 0)) *
                        (std::abs(pieces.nodal[1]) + std::abs(pieces.nodal[0]));
    if (dice.one_in(3)) {
        for (Real& value : pieces.nodal) {
            value += damage;
        }
    } else {
        auto& numbers = pieces.bubbles.empty() || dice.one_in(2) ? pieces.nodal : pieces.bubbles;
        numbers[dice.below(static_cast<int>(numbers.size()))] -= damage;
    }
    return {u.mesh(), pieces};
}

/// error / bound.
template <class Real>
Fifty sharpness(test::Dice& dice, double least_eps) {
    const bool layer_in_data = dice.one_in(2);
    const test::Known known = test::manufactured(dice, {.layer_in_data = layer_in_data,
                                                        .rough = dice.one_in(2),
                                                        .values_given = false,
                                                        .least_eps = least_eps});
    auto u = approximation<Real>(dice, known);
    if (dice.one_in(3)) {
        u = damaged(dice, u);
    }
    return test::measured_error<Fifty>(u, known.exact, 7) / lb::certify(known.problem, u);
}

}  // namespace

TEST_CASE("the error never exceeds the proven bound", "[property]") {
    const long cases = test::from_environment("LAYERBOUND_CASES", 300);
    const long first = test::from_environment("LAYERBOUND_SEED", 1);
    long refused = 0;
    long above_a_twentieth = 0;
    Fifty sharpest = 0;
    for (long seed = first; seed < first + cases; ++seed) {
        test::Dice dice(seed);
        CAPTURE(seed);
        try {
            const Fifty ratio =
                dice.one_in(3) ? sharpness<float>(dice, -4) : sharpness<double>(dice, -9);
            CHECK(ratio <= 1);
            above_a_twentieth += ratio * 20 > 1 ? 1 : 0;
            sharpest = std::max(sharpest, ratio);
        } catch (const lb::Unsupported& refusal) {
            CHECK_THAT(refusal.what(), Catch::Contains("stability constant"));
            ++refused;
        }
    }
    WARN(cases << " cases, " << refused << " refused; the largest error/bound is " << sharpest);
    CHECK(refused <= cases / 8);
    // The test can fail: a bound 20 times smaller would have.
    CHECK(above_a_twentieth >= cases / 10);
}
