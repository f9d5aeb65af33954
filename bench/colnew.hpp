// Bader and Ascher's COLNEW, as Scilab exports it, on one equation of second order.
#pragma once

#include <array>
#include <utility>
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

inline double inverse_eps = 0;  // Fortran's callbacks carry no context

/// u'' = f(x, u, u') with its exact Jacobian, and with given values at the ends.
struct PeerProblem {
    ColnewEquation* f;
    ColnewEquation* df;
    bool is_linear;
    std::array<double, 2> ends;
    std::array<double, 2> values;
};

/// Its work space is allocated once, outside the timing.
class Colnew {
public:
    struct Settings {
        int points;             // k, the collocation points in each cell
        int controlled;         // the tolerance applies to u (1), or to u and u' (2)
        double first_eps = 0;   // where continuation starts, if it is above eps
        double factor = 0;      // by which each step lowers eps
        double on_the_way = 0;  // the tolerance of those steps
    };

    /// Says whether it reports success. `room` is the part of the work space that it may use.
    bool solve(const PeerProblem& problem, double eps, double tolerance, const Settings& chosen,
               double room = 1) {
        values = problem.values;
        bool is_first = true;
        double now = chosen.first_eps;
        while (now > 1.01 * eps) {
            if (!step(problem, now, chosen.on_the_way, chosen, std::exchange(is_first, false),
                      room)) {
                return false;
            }
            now /= chosen.factor;
        }
        return step(problem, eps, tolerance, chosen, is_first, room);
    }

    double operator()(double x) const {
        std::array<double, 2> z{};
        appsln_(&x, z.data(), reals_.data(), integers_.data());
        return z[0];
    }

private:
    static inline std::array<double, 2> values{};

    /// The first starts from its own even mesh, and each later one from the last solution on every
    /// second point of its mesh.
    bool step(const PeerProblem& problem, double eps, double tolerance, const Settings& chosen,
              bool is_first, double room) {
        inverse_eps = 1 / eps;
        const int equations = 1;
        const int order = 2;
        const std::array<int, 2> controlled{1, 2};
        const std::array<double, 2> tolerances{tolerance, tolerance};
        std::array<int, 11> settings{problem.is_linear ? 0 : 1,
                                     chosen.points,
                                     is_first ? 0 : integers_[0],
                                     chosen.controlled,
                                     static_cast<int>(room * static_cast<double>(reals_.size())),
                                     static_cast<int>(room * static_cast<double>(integers_.size())),
                                     1,
                                     0,
                                     is_first ? 0 : 3,
                                     0,
                                     0};
        int status = 0;
        const double* const ends = problem.ends.data();
        colnew_(&equations, &order, ends, ends + 1, ends, settings.data(), controlled.data(),
                tolerances.data(), ends, integers_.data(), reals_.data(), &status, problem.f,
                problem.df, g, dg, nullptr);
        return status == 1;
    }

    static void g(const int* which, const double* z, double* out) {
        *out = z[0] - values[*which - 1];
    }
    static void dg(const int* /*which*/, const double* /*z*/, double* out) {
        out[0] = 1;
        out[1] = 0;
    }

    // Room for about 200,000 cells at k = 7.
    std::vector<double> reals_ = std::vector<double>(24'000'000);
    std::vector<int> integers_ = std::vector<int>(3'000'000);
};

}  // namespace bench
