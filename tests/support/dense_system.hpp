// Dense systems that are made from their solutions, and what refinement must do with them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/approx/iterative_refinement.hpp>
#include <random>
#include "support/catch.hpp"
#include "support/worst.hpp"

namespace test {

/// Every entry fills the mantissa. The three solutions are of size 1, of size 2^-3000, and 0.
template <class Real>
struct DenseSystem {
    using Matrix = layerbound::detail::Matrix<Real>;
    static constexpr int tiny = -3000;

    explicit DenseSystem(std::size_t rows) : size(rows), system(rows, rows + 3), known(2, rows) {
        std::mt19937 random(1);
        const auto next = [&] {
            return Real(Real(static_cast<int>(random() % 2001) - 1000) / 997);
        };
        for (std::size_t i = 0; i < size; ++i) {
            known[0][i] = next();
            known[1][i] = ldexp(next(), tiny);
            for (std::size_t j = 0; j < size; ++j) {
                system[i][j] = next();
            }
        }
    }

    Matrix& with_right_sides() {
        for (std::size_t i = 0; i < size; ++i) {
            for (std::size_t k = 0; k < 2; ++k) {
                system[i][size + k] = layerbound::detail::dot(system[i], known[k], size);
            }
        }
        return system;
    }

    /// Relative to the size of each solution.
    [[nodiscard]] Real error() const {
        using layerbound::detail::magnitude;
        Worst<Real> worst;
        for (std::size_t i = 0; i < size; ++i) {
            const Real* const found = system[i] + size;
            worst.include(magnitude(found[0] - known[0][i]));
            worst.include(ldexp(magnitude(found[1] - known[1][i]), -tiny));
            worst.include(ldexp(magnitude(found[2]), -2 * tiny));
        }
        return worst.value();
    }

    std::size_t size;
    Matrix system;
    Matrix known;
};

template <class Real>
void check_refinement() {
    using namespace layerbound::detail;
    constexpr std::size_t size = 70;
    const Real epsilon = machine_epsilon<Real>();
    const Real allowed = Real(10'000) * epsilon;  // the rounding of the right sides, amplified
    const int bits = 2 - exponent_above(epsilon);
    DenseSystem<Real> made(size);
    const auto check_fallback = [&](const Real& most) {
        auto copy = made.with_right_sides();
        CHECK(!solve_by_refinement(copy, bits));
        CHECK(std::equal(copy[0], copy[0] + size * (size + 3), made.system[0]));
        solve_to_precision(made.system, epsilon);
        CHECK(made.error() <= most);
    };
    SECTION("an ordinary matrix") {
        CHECK(solve_by_refinement(made.with_right_sides(), bits));
        CHECK(made.error() <= allowed);
    }
    SECTION("rows of very different sizes") {
        for (std::size_t i = 0; i < size; ++i) {
            for (std::size_t j = 0; j < size; ++j) {
                made.system[i][j] = ldexp(made.system[i][j], 7 * static_cast<int>(i) - 200);
            }
        }
        CHECK(solve_by_refinement(made.with_right_sides(), bits));
        CHECK(made.error() <= allowed);
    }
    SECTION("a matrix that is singular in double") {
        constexpr int lost_bits = 70;
        for (std::size_t j = 0; j < size; ++j) {
            made.system[1][j] = made.system[0][j] / 3 + ldexp(made.system[1][j], -lost_bits);
        }
        check_fallback(ldexp(allowed, lost_bits));
    }
    SECTION("a matrix beyond the range of double") {
        const int exponent = GENERATE(-2000, 2000);
        for (std::size_t k = 0; k < size * (size + 3); ++k) {
            made.system[0][k] = ldexp(made.system[0][k], exponent);
        }
        check_fallback(allowed);
    }
    SECTION("a right side that is not a number") {
        made.with_right_sides()[5][size] = Real(0) / Real(0);
        solve_to_precision(made.system, epsilon);
        CHECK(!is_finite(made.error()));
    }
}

}  // namespace test
