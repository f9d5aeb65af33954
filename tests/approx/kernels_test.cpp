// The loops that run in vector lanes, at each length that their runs and padding tell apart. Built
// once for each instruction set.
#include <cmath>
#include <layerbound/approx/chebyshev.hpp>
#include <layerbound/system/scheme/elimination.hpp>
#include <limits>
#include <numbers>
#include <random>
#include <vector>
#include "support/catch.hpp"
#include "support/worst.hpp"

using namespace layerbound::detail;

namespace {

/// Whole numbers from -4 to 4, so that sums of their products are exact.
template <class Real>
std::vector<Real> small_numbers(std::size_t count, std::minstd_rand& random) {
    std::vector<Real> numbers(count);
    for (Real& number : numbers) {
        number = static_cast<Real>(static_cast<int>(random() % 9) - 4);
    }
    return numbers;
}

}  // namespace

TEMPLATE_TEST_CASE("a Lobatto grid's values are those of the cosines", "", float, double) {
    std::minstd_rand random(1);  // NOLINT(cert-msc*): seeded
    for (std::size_t pairs = 1; pairs <= 60; ++pairs) {
        CAPTURE(pairs);
        LobattoGrid<TestType> grid(pairs);
        const std::size_t size = grid.size();
        const auto series = small_numbers<TestType>(size - pairs % 2, random);
        std::vector<TestType> values(size);
        std::vector<TestType> back(size);
        grid.to_values(series.data(), series.size(), values.data());
        grid.to_series(values.data(), back.data());
        test::Worst<long double> error;
        test::Worst<long double> peak;
        for (std::size_t j = 0; j < size; ++j) {
            long double sum = 0;
            for (std::size_t k = 0; k < series.size(); ++k) {
                sum += series[k] * std::cos(std::numbers::pi_v<long double> * k * (size - 1 - j) /
                                            static_cast<long double>(size - 1));
            }
            peak.include(std::abs(sum));
            error.include(std::abs(values[j] - sum));
            error.include(std::abs(back[j] - (j < series.size() ? series[j] : 0)));
        }
        error.include(std::abs(grid.largest_value(series.data(), series.size()) - peak.value()));
        CHECK(error.value() <= 16 * size * std::numeric_limits<TestType>::epsilon());
    }
}

TEMPLATE_TEST_CASE("no largest value passes over a NaN or an overflow", "", float, double) {
    using Limits = std::numeric_limits<TestType>;
    const std::size_t count = padded<TestType>(33);
    LobattoGrid<TestType> grid(count / 2);
    for (const TestType entry : {Limits::quiet_NaN(), -Limits::infinity()}) {
        for (std::size_t k = 0; k < count; ++k) {
            std::vector<TestType> values(count, 1);
            values[k] = entry;
            CHECK(std::isnan(largest_size(values.data(), count)));
            CHECK(std::isnan(grid.largest_value(values.data(), count)));
        }
    }
}

TEMPLATE_TEST_CASE("elimination finds known unknowns from the others", "", float, double) {
    std::minstd_rand random(2);  // NOLINT(cert-msc*): seeded
    for (std::size_t count = 1; count <= 60; ++count) {
        CAPTURE(count);
        const std::size_t rows = count + count % 3;
        const std::size_t columns = rows + count % 2;
        Pools<TestType> pools;
        Elimination<TestType> system(pools, rows, columns, count);
        const auto known = small_numbers<TestType>(columns, random);
        std::vector<TestType> side;
        for (std::size_t i = 0; i < rows; ++i) {
            auto row = small_numbers<TestType>(columns, random);
            // Each unknown has one row in which it outweighs all others, and that is not its own.
            row[(i + 1) % rows] = static_cast<TestType>(8 * columns);
            std::ranges::copy(row, system.entries()[i]);
            side.push_back(dot(row.data(), known.data(), columns));
        }
        std::vector<TestType> weights(rows, 1);
        REQUIRE(system.factor(weights));
        system.forward(side.data());
        auto found = known;
        std::fill_n(found.begin(), count, NAN);
        system.back(side.data(), found.data());
        test::Worst<TestType> error;
        for (std::size_t k = 0; k < rows; ++k) {
            const TestType left_over =
                dot(system.entries()[k] + count, known.data() + count, columns - count) - side[k];
            error.include(std::abs(k < count ? found[k] - known[k]
                                             : left_over / static_cast<TestType>(8 * columns)));
        }
        CHECK(error.value() <= 64 * std::numeric_limits<TestType>::epsilon());
    }
}

TEMPLATE_TEST_CASE("elimination has no pivot in a column of zeros or beside NaN", "", float,
                   double) {
    for (const TestType entry : {TestType(0), std::numeric_limits<TestType>::quiet_NaN()}) {
        Pools<TestType> pools;
        Elimination<TestType> system(pools, 2, 2, 2);
        std::ranges::copy(std::vector<TestType>{1, 0}, system.entries()[0]);
        std::ranges::copy(std::vector<TestType>{2, entry}, system.entries()[1]);
        std::vector<TestType> weights(2, 1);
        CHECK_FALSE(system.factor(weights));
    }
}
