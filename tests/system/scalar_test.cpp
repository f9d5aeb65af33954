// The general engine in a type that is narrower than its search, and in one with expression
// templates.
#include <boost/multiprecision/mpfr.hpp>
#include <layerbound/equations.hpp>
#include "support/catch.hpp"

namespace lb = layerbound;
using namespace lb::literals;

namespace {

constexpr auto unknown = lb::unknown<"u">;

// u = 1 / (1 + x)
constexpr auto reciprocal = lb::equations(prime<2>(unknown) == 2 * pow(unknown, 3))
                                .on(0, 0.1_exact)
                                .at_left(unknown == 1)
                                .at_right(1.1_exact * unknown == 1);

}  // namespace

TEST_CASE("float, and from there 50 digits") {
    using Wide = boost::multiprecision::mpfr_float_50;
    const auto rough = lb::solve<float>(reciprocal, {.tolerance = 1e-4});
    CHECK(std::abs(rough[unknown](0.0625F) - 16.0L / 17) <= rough.bound());
    const auto fine = lb::solve<Wide>(reciprocal, {.tolerance = 1e-40, .start = rough});
    CHECK(fine.bound() <= 1e-40);
    CHECK(abs(fine[unknown](0.0625) - Wide(16) / 17) <= fine.bound());
}

TEST_CASE("a layer that double cannot place is searched in the wider type") {
    using Wide = boost::multiprecision::mpfr_float_50;
    // Outside the layer u' = -u^2, up to a term of the size of eps.
    constexpr auto thin =
        lb::equations(1e-20_exact * prime<2>(unknown) - prime(unknown) == unknown * unknown)
            .at_left(unknown == 1)
            .at_right(unknown == 0);
    const auto solution = lb::solve<Wide>(thin, {.tolerance = 1e-8});
    CHECK(abs(solution[unknown](0.25) - 0.8) <= 1e-8);
    CHECK(abs(solution[unknown](1 - 1e-20_exact) - (1 - exp(Wide(-1))) / 2) <= 1e-8);
}
