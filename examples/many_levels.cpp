// Extrapolation from more than two upwind solves, with an error bound: the paper's open question.
#include <cmath>
#include <cstdio>
#include <layerbound/layerbound.hpp>
#include "../tests/support/worst.hpp"

namespace lb = layerbound;
using lb::x;
using namespace lb::literals;

int main() try {
    constexpr auto problem = lb::conservative(1e-6_exact, 2 + x, 1 + cos(x), exp(1 - x));
    std::printf("%6s %10s %6s %10s %10s\n", "levels", "tolerance", "cells", "bound", "error");
    bool all_within = true;
    for (int levels = 3; levels <= 6; ++levels) {
        const long double tolerance = std::pow(10.0L, -2 * levels);
        const auto u = lb::solve<long double>(
            problem,
            {.tolerance = tolerance, .method = lb::Method::extrapolation, .order = levels});
        const auto reference = lb::solve<long double>(problem, {.tolerance = 1e-16});
        test::Worst<long double> error;
        for (int k = 0; k <= 20'000; ++k) {
            const long double at = std::pow(k / 20'000.0L, 8);  // dense in the layer
            error.include(std::abs(u(at) - reference(at)));
        }
        std::printf("%6d %10.0Le %6zu %10.2Le %10.2Le\n", levels, tolerance, u.mesh().cells(),
                    u.bound(), error.value());
        all_within = all_within && error.value() <= u.bound() && u.bound() <= tolerance;
    }
    return all_within ? 0 : 1;
} catch (const std::exception& failure) {
    std::fprintf(stderr, "%s\n", failure.what());
    return 1;
}
