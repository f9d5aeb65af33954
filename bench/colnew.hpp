// The paper's first problem for Bader and Ascher's COLNEW, as Scilab exports it:
//
//     u'' = (cos(x) u - (2 + x) u' - exp(1 - x)) / eps,    with exact Jacobians.
#pragma once

#include <array>
#include <cmath>
#include <vector>

extern "C" {
using ColnewEquation = void(const double* x, const double* z, double* out);
using ColnewCondition = void(const int* which, const double* z, double* out);
void colnew_(const int* equations, const int* orders, const double* left, const double* right,
             const double* places, int* settings, const int* controlled, const double* tolerances,
             const double* fixed_points, int* integer_space, double* real_space, int* status,
             ColnewEquation* f, ColnewEquation* df, ColnewCondition* g, ColnewCondition* dg,
             void* guess);
void appsln_(const double* x, double* z, const double* real_space, const int* integer_space);
}

namespace bench {

/// Its work space is allocated once, outside the timing.
class Colnew {
public:
    struct Settings {
        int points;      // k, the collocation points in each cell
        int controlled;  // the tolerance applies to u (1), or to u and u' (2)
    };

    /// From its own uniform start mesh. Says whether it reports success.
    bool solve(double eps, double tolerance, Settings chosen) {
        by_eps = 1 / eps;
        const int equations = 1;
        const int order = 2;
        const std::array<double, 2> ends{0, 1};
        const std::array<int, 2> controlled{1, 2};
        const std::array<double, 2> tolerances{tolerance, tolerance};
        std::array<int, 11> settings{0,
                                     chosen.points,
                                     0,
                                     chosen.controlled,
                                     static_cast<int>(reals_.size()),
                                     static_cast<int>(integers_.size()),
                                     1,
                                     0,
                                     0,
                                     0,
                                     0};
        int status = 0;
        colnew_(&equations, &order, ends.data(), &ends[1], ends.data(), settings.data(),
                controlled.data(), tolerances.data(), ends.data(), integers_.data(), reals_.data(),
                &status, f, df, g, dg, nullptr);
        return status == 1;
    }

    double operator()(double x) const {
        std::array<double, 2> z{};
        appsln_(&x, z.data(), reals_.data(), integers_.data());
        return z[0];
    }

private:
    static inline double by_eps = 0;  // Fortran's callbacks carry no context

    static void f(const double* x, const double* z, double* out) {
        *out = (std::cos(*x) * z[0] - (2 + *x) * z[1] - std::exp(1 - *x)) * by_eps;
    }
    static void df(const double* x, const double* /*z*/, double* out) {
        out[0] = std::cos(*x) * by_eps;
        out[1] = -(2 + *x) * by_eps;
    }
    static void g(const int* /*which*/, const double* z, double* out) { *out = z[0]; }
    static void dg(const int* /*which*/, const double* /*z*/, double* out) {
        out[0] = 1;
        out[1] = 0;
    }

    // Room for about 200,000 cells at k = 7.
    std::vector<double> reals_ = std::vector<double>(24'000'000);
    std::vector<int> integers_ = std::vector<int>(3'000'000);
};

}  // namespace bench
