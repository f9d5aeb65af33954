// A proven bound holds with no slack, whatever the data, the mesh and the approximation.
#include "support/property.hpp"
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

TEST_CASE("in 50 digits, too, no bound passes the oracle for a NaN") {
    const auto mesh = lb::uniform_mesh<double>(lb::standard(1, 1, 0, 0), 2);
    const auto zero = lb::interpolate(mesh, {0, 0, 0});
    CHECK(lb::detail::is_nan(test::measured_error<Fifty>(zero, sqrt(0.5 - lb::x))));
    auto pieces = zero.pieces();
    pieces.nodal[2] = std::nan("");
    const lb::PiecewisePolynomial<double> broken(mesh, pieces);
    CHECK_REFUSES(test::measured_error<Fifty>(broken, 0), lb::InvalidInput, "not finite");
    CHECK_REFUSES(lb::certify(lb::standard(1, 1, 0, 0), broken), lb::InvalidInput, "not finite");
}

TEST_CASE("the error never exceeds the proven bound", "[property]") {
    test::check_property(300, "stability constant", [](test::Dice& dice) {
        const Fifty ratio =
            dice.one_in(3) ? sharpness<float>(dice, -4) : sharpness<double>(dice, -9);
        CHECK(ratio <= 1);
        return static_cast<double>(ratio);
    });
}

TEST_CASE("the error never exceeds the quick proof's bound", "[property]") {
    test::check_property(300, "no quick proof", [](test::Dice& dice) {
        for (int tries = 0; tries < 8; ++tries) {
            const test::Known known = test::manufactured(
                dice,
                {.layer_in_data = false, .rough = false, .values_given = false, .least_eps = -9});
            const bool mirrored = lb::detail::NormalForm<double>(known.problem).interval.mirrored;
            if (const auto quick = lb::detail::QuickVerifier::of(known.problem, mirrored)) {
                auto u = approximation<double>(dice, known);
                u = dice.one_in(3) ? damaged(dice, u) : u;
                const Fifty ratio = test::measured_error<Fifty>(u, known.exact, 7) /
                                    quick->bound(lb::detail::certificate_for(u)).high();
                CHECK(ratio <= 1);
                return static_cast<double>(ratio);
            }
        }
        throw lb::Unsupported("no quick proof");
    });
}

TEST_CASE("the quick proof leaves spikes, kinks and turning points to Arb") {
    const lb::Formula t = lb::x;
    const auto is_quick = [](const lb::Formula& b, const lb::Formula& f) {
        return lb::detail::QuickVerifier::of(lb::to_formulas(lb::standard(1e-3, b, 1, f)), false)
            .has_value();
    };
    CHECK(is_quick(2 + t, exp(t)));
    CHECK_FALSE(is_quick(2 + t, 1 + exp(-pow((t - 0.3) * 1e7, 2))));
    CHECK_FALSE(is_quick(if_else(t < 0.5, 1, 1 + 1e-15), 1));
    CHECK_FALSE(is_quick(pow(t - 0.3, 2), 1));
}
