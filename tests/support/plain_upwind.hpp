// The upwind scheme as the paper writes it, by plain elimination in long double.
#pragma once

#include <cmath>
#include <vector>

namespace test {

/// For the paper's first problem, with u = 0 at both ends.
inline std::vector<long double> plain_upwind(const std::vector<long double>& x, long double eps) {
    const std::size_t cells = x.size() - 1;
    std::vector<long double> factor(cells + 1);
    std::vector<long double> v(cells + 1);
    for (std::size_t i = 1; i < cells; ++i) {
        const long double h = x[i] - x[i - 1];
        const long double next = x[i + 1] - x[i];
        const long double lower = -eps / (h * next);
        const long double upper = -eps / (next * next) - (2 + x[i + 1]) / next;
        const long double diagonal =
            -lower + eps / (next * next) + (2 + x[i]) / next + 1 + std::cos(x[i]);
        const long double pivot = diagonal - lower * factor[i - 1];
        factor[i] = upper / pivot;
        v[i] = (std::exp(1 - x[i]) - lower * v[i - 1]) / pivot;
    }
    for (std::size_t i = cells - 1; i > 0; --i) {
        v[i] -= factor[i] * v[i + 1];
    }
    return v;
}

/// 2W - V.
inline std::vector<long double> plain_extrapolation(const std::vector<long double>& x,
                                                    long double eps) {
    std::vector<long double> halved{x[0]};
    for (std::size_t i = 1; i < x.size(); ++i) {
        halved.insert(halved.end(), {(x[i - 1] + x[i]) / 2, x[i]});
    }
    std::vector<long double> u = plain_upwind(x, eps);
    const std::vector<long double> w = plain_upwind(halved, eps);
    for (std::size_t i = 0; i < u.size(); ++i) {
        u[i] = 2 * w[2 * i] - u[i];
    }
    return u;
}

}  // namespace test
