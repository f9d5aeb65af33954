// The runtime's own long numbers: their short products against MPFR's, and refinement with them.
#include "engine/big_float.hpp"
#include <cstdint>
#include <random>
#include <vector>
#include "support/dense_system.hpp"

using layerbound::runtime::BigFloat;
using layerbound::runtime::WorkingDigits;
using namespace layerbound::detail;

TEST_CASE("the runtime's epsilon is the gap above 1") {
    const WorkingDigits working(GENERATE(3, 18, 100, 1000));
    const auto epsilon = machine_epsilon<BigFloat>();
    CHECK(epsilon == ldexp(BigFloat(1), exponent_above(epsilon) - 1));
    CHECK(1 + epsilon - 1 == epsilon);
    CHECK(1 + epsilon / 2 == 1);
}

#ifdef __SIZEOF_INT128__
TEST_CASE("products with whole numbers agree with those in far more digits") {
    constexpr std::int64_t most = std::int64_t{1} << whole_bits;
    std::mt19937_64 random(1);
    const auto below = [&](int count) { return static_cast<int>(random() % count); };
    for (int trial = 0; trial < 3000; ++trial) {
        const int digits = 16 + below(150);
        const WorkingDigits working(digits);
        const auto epsilon = machine_epsilon<BigFloat>();
        // Zeros, powers of 2 and mantissas of all ones try the carries.
        const std::vector<BigFloat> special{0, 1, 1 - epsilon / 2, 1 + epsilon};
        const int spread = trial % 3 == 0 ? 1 : 5 * digits;
        const int top = below(2000) - 1000;
        std::vector<BigFloat> row;
        std::vector<std::int64_t> wholes;
        BigFloat largest;
        for (int j = below(40); j >= 0; --j) {
            const BigFloat size = below(2) == 0 ? special[below(4)] : sqrt(BigFloat(below(1000)));
            row.push_back(ldexp(below(2) == 0 ? size : -size, top - below(spread)));
            const auto whole = below(4) == 0 ? most : static_cast<std::int64_t>(random() % most);
            wholes.push_back(below(2) == 0 ? whole : -whole);
            largest = larger(largest, magnitude(row.back()));
        }
        const int spare_bits = trial % 2 == 0 ? 0 : below(4 * digits);
        const BigFloat found = whole_products<BigFloat>(row)(wholes.data(), spare_bits);

        const WorkingDigits exactly(4 * digits);
        BigFloat sum;
        for (std::size_t j = 0; j < row.size(); ++j) {
            sum += row[j] * BigFloat(static_cast<double>(wholes[j]));
        }
        CAPTURE(trial);
        REQUIRE(magnitude(found - sum) <=
                epsilon * (magnitude(sum) + ldexp(largest, whole_bits + spare_bits) / 100));
    }
}

TEST_CASE("refinement works in the runtime's numbers") {
    const WorkingDigits working(GENERATE(57, 77, 403));
    test::check_refinement<BigFloat>();
}
#endif
