// The paper's method on its first problem as a careful user writes it: plain loops, each
// coefficient evaluated once a point, the constants worked out by hand, and LAPACK's tridiagonal
// solver.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <stdexcept>
#include <vector>

extern "C" void dgtsv_(const int* size, const int* right_sides, double* lower, double* diagonal,
                       double* upper, double* values, const int* stride, int* status);

namespace bench {

struct PlainResult {
    std::vector<double> u;
    double bound;
};

/// On the mesh points and the midpoints.
struct Samples {
    std::vector<double> x, b, c, f;
};

inline std::vector<double> plain_upwind(const Samples& at, std::size_t stride, double eps) {
    const std::size_t cells = (at.x.size() - 1) / stride;
    std::vector<double> lower(cells - 1);
    std::vector<double> diagonal(cells - 1);
    std::vector<double> upper(cells - 1);
    std::vector<double> v(cells + 1);
    double before = eps / (at.x[stride] - at.x[0]);
    for (std::size_t i = 1; i < cells; ++i) {
        const std::size_t k = i * stride;
        const double h = at.x[k + stride] - at.x[k];
        const double after = eps / h;
        lower[i - 1] = -after;
        diagonal[i - 1] = before + after + at.b[k] + h * at.c[k];
        upper[i - 1] = -after - at.b[k + stride];
        v[i] = h * at.f[k];
        before = after;
    }
    const int size = static_cast<int>(cells - 1);
    const int one = 1;
    int status = 0;
    dgtsv_(&size, &one, lower.data(), diagonal.data(), upper.data(), &v[1], &size, &status);
    if (status != 0) {
        throw std::runtime_error("dgtsv failed");
    }
    return v;
}

inline PlainResult plain_extrapolate(const std::vector<double>& mesh, double eps) {
    const std::size_t cells = mesh.size() - 1;
    const std::size_t count = 2 * cells + 1;
    Samples at{std::vector<double>(count), std::vector<double>(count), std::vector<double>(count),
               std::vector<double>(count)};
    for (std::size_t k = 0; k < count; ++k) {
        const double x = (mesh[k / 2] + mesh[(k + 1) / 2]) / 2;
        at.x[k] = x;
        at.b[k] = 2 + x;
        at.c[k] = 1 + std::cos(x);
        at.f[k] = std::exp(1 - x);
    }
    const std::vector<double> v = plain_upwind(at, 2, eps);
    const std::vector<double> w = plain_upwind(at, 1, eps);
    std::vector<double> u(cells + 1);
    for (std::size_t i = 0; i <= cells; ++i) {
        u[i] = 2 * w[2 * i] - v[i];
    }
    double psi = 0;
    double dpsi = 0;
    double bu = 0;
    double psi_b = 0;
    double gamma_delta = 0;
    double gamma = 0;
    const double by_eps = 1 / (4 * eps);
    for (std::size_t i = cells; i > 0; --i) {
        const std::size_t r = 2 * i;
        const std::size_t m = r - 1;
        const std::size_t l = r - 2;
        const double h = mesh[i] - mesh[i - 1];
        const double mean = (u[i - 1] + u[i]) / 2;
        const double psi_l = at.f[l] - at.c[l] * u[i - 1];
        const double psi_m = at.f[m] - at.c[m] * mean;
        const double psi_r = at.f[r] - at.c[r] * u[i];
        const double bu_l = at.b[l] * u[i - 1];
        const double bu_r = at.b[r] * u[i];
        const double middle = h * at.c[m] * (w[m] - mean);
        const double delta =
            at.b[m] * w[m] - at.b[l] * w[l] - (at.b[r] * v[i] - at.b[l] * v[i - 1]) / 2;
        psi += h * std::abs(psi_l - 2 * psi_m + psi_r);
        dpsi = std::max(dpsi, h * std::abs(psi_r - psi_l));
        bu = std::max(bu, std::abs((bu_l + bu_r) / 2 - at.b[m] * mean));
        psi_b = std::max(psi_b, std::abs(h * psi_m + bu_r - bu_l) * std::min(1.0 / 3, h * by_eps));
        gamma_delta = std::max(gamma_delta, std::abs(gamma + middle / 2 + delta));
        gamma += middle + h * at.c[l] * (w[l] - v[i - 1]);
    }
    // 2 / beta = 1 and C* = 2.5. The maxima pass over a NaN in u, but the sum `psi` does not.
    return {std::move(u), psi / 6 + dpsi / 8 + bu + gamma_delta + 2.5 * psi_b};
}

}  // namespace bench
