// The outlet of a reactor for 10,000 reaction rates, on all cores. Calls share no state.
#include <chrono>
#include <cmath>
#include <cstdio>
#include <layerbound/layerbound.hpp>
#include <vector>
#include "../tests/support/worst.hpp"

namespace lb = layerbound;

constexpr double peclet = 1e4;

/// Danckwerts' closed form.
double exact_outlet(double rate) {
    const double root = std::sqrt(1 + 4 * rate / peclet);
    return 4 * root * std::exp(-2 * rate / (1 + root)) /
           (std::pow(1 + root, 2) - std::pow(1 - root, 2) * std::exp(-root * peclet));
}

int main() try {
    constexpr int count = 10'000;
    std::vector<double> errors(count);
    int failures = 0;
    const auto start = std::chrono::steady_clock::now();
#pragma omp parallel for reduction(+ : failures) schedule(dynamic, 100)
    for (int k = 0; k < count; ++k) {
        const double rate = 10.0 * (k + 1) / count;
        // An exception must not leave an OpenMP loop.
        try {
            const auto reactor = lb::standard(1 / peclet, -1, rate, 0)
                                     .at_left(lb::rightward_flux_equals(1))
                                     .at_right(lb::du_dx_equals(0));
            const auto u = lb::solve<double>(reactor, {.tolerance = 1e-10});
            errors[k] = std::abs(u(1) - exact_outlet(rate));
        } catch (const std::exception& error) {
            std::fprintf(stderr, "rate %g: %s\n", rate, error.what());
            ++failures;
        }
    }
    const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
    test::Worst<double> worst;
    for (const double error : errors) {
        worst.include(error);
    }
    std::printf("%d solves to 1e-10 in %.2f s; the largest error at the outlet is %.1e\n", count,
                time.count(), worst.value());
    return failures == 0 && worst.value() <= 1e-10 ? 0 : 1;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
