// Decimal text to built-in numbers and back, where the standard libraries differ.
#include <cmath>
#include <layerbound/scalar/exact.hpp>
#include <layerbound/scalar/quote.hpp>
#include <limits>
#include "support/catch.hpp"

using layerbound::detail::quote;
using layerbound::detail::round_decimal;

TEST_CASE("a decimal is rounded once, as the compiler rounds it") {
    CHECK(round_decimal<float>("0.1") == 0.1F);
    CHECK(round_decimal<double>("0.1") == 0.1);
    CHECK(round_decimal<long double>("0.1") == 0.1L);
    CHECK(round_decimal<long double>("12'345.678e-300") == 12'345.678e-300L);
    // Just above a tie, which a detour through the next wider type would round down.
    CHECK(round_decimal<float>("16777217.0000000001") == 16777218.0F);
    CHECK(round_decimal<double>("9007199254740993.0000000001") == 9007199254740994.0);
}

TEMPLATE_TEST_CASE("a decimal out of range is infinite or zero", "", float, double, long double) {
    CHECK(round_decimal<TestType>("1e99999") == std::numeric_limits<TestType>::infinity());
    CHECK(round_decimal<TestType>("1e-99999") == 0);
}

TEMPLATE_TEST_CASE("a quoted number is short, and reads back as itself", "", float, double,
                   long double) {
    using Real = TestType;
    CHECK(quote(Real(1) / 10) == "0.1");
    CHECK(quote(Real(-25)) == "-25");
    for (const Real number : {Real(1) / 3, 1 + std::numeric_limits<Real>::epsilon(),
                              std::numeric_limits<Real>::max(), std::sqrt(Real(2)) / 65536}) {
        CHECK(round_decimal<Real>(quote(number)) == number);
    }
}
