// What the property tests share: the run over seeds, and the checks on the whole run.
#pragma once

#include <layerbound/errors.hpp>
#include <string>
#include "support/catch.hpp"
#include "support/dice.hpp"
#include "support/worst.hpp"

namespace test {

/// `one_case` checks the case that its dice give, and returns error / bound. A refused case must
/// name `refusal`.
template <class Case>
void check_property(long default_cases, const std::string& refusal, const Case& one_case) {
    const long cases = from_environment("LAYERBOUND_CASES", default_cases);
    const long first = from_environment("LAYERBOUND_SEED", 1);
    REQUIRE(cases > 0);
    long refused = 0;
    long above_a_twentieth = 0;
    Worst<double> sharpest;
    for (long seed = first; seed < first + cases; ++seed) {
        Dice dice(seed);
        CAPTURE(seed);
        try {
            const double ratio = one_case(dice);
            above_a_twentieth += ratio * 20 > 1 ? 1 : 0;
            sharpest.include(ratio);
        } catch (const layerbound::Unsupported& thrown) {
            CHECK_THAT(thrown.what(), Catch::Contains(refusal));
            ++refused;
        }
    }
    REQUIRE(refused <= cases / 8);
    WARN(cases << " cases, " << refused << " refused; the largest error/bound is "
               << sharpest.value());
    CHECK(sharpest.value() <= 1);
    // The test can fail: a bound 20 times smaller would have.
    CHECK(above_a_twentieth >= cases / 10);
}

}  // namespace test
