// Bader and Ascher's COLNEW, as Scilab exports it, with continuation in eps.
#pragma once

#include <algorithm>
#include <array>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

extern "C" {
using ColnewEquation = void(const double* x, const double* z, double* out);
using ColnewCondition = void(const int* which, const double* z, double* out);
using ColnewGuess = void(const double* x, double* z, double* highest);
void colnew_(const int* equations, const int* orders, const double* left, const double* right,
             const double* places, int* settings, const int* controlled, const double* tolerances,
             const double* fixed_points, int* integer_space, double* real_space, int* status,
             ColnewEquation* f, ColnewEquation* df, ColnewCondition* g, ColnewCondition* dg,
             ColnewGuess* guess);
void appsln_(const double* x, double* z, const double* real_space, const int* integer_space);
extern int iercol_;  // Scilab's addition: COLNEW returns as soon as a callback sets this
}

namespace bench {

// Fortran's callbacks carry no context.
inline double current_eps = 0;
inline double inverse_eps = 0;

/// The highest derivatives as f(x, z), where z lists each unknown with its lower derivatives.
struct PeerProblem {
    /// z[component] = value() at a place. The value may depend on eps.
    struct Condition {
        double place;
        int component;
        double (*value)();
    };

    ColnewEquation* f;
    ColnewEquation* df;  // the exact Jacobian, by columns
    bool is_linear;
    std::vector<Condition> conditions;  // from the left end to the right
    ColnewGuess* guess = nullptr;
    std::vector<int> orders{2};
};

/// Its work space is allocated once, outside the timing.
class Colnew {
public:
    struct Accuracy {
        double tolerance;
        bool holds_for_all;  // of z, and not only for the first unknown
    };

    struct Settings {
        int points;           // k, the collocation points in each cell
        int first_cells;      // of the even mesh that it starts from
        bool uses_guess;      // or else starts from 0
        bool controls_all;    // see Accuracy
        double first_eps;     // where continuation starts, if it is above eps
        double factor;        // by which each step lowers eps
        Accuracy on_the_way;  // of those steps
        double slack = 1;     // the last step is asked for this multiple of the tolerance
    };

    /// Says whether it reports success. It gives up after `most_calls` of f, if that is given.
    bool solve(const PeerProblem& problem, double eps, double tolerance, const Settings& chosen,
               std::optional<long> most_calls = {}) {
        current = &problem;
        iercol_ = 0;
        calls_left = most_calls.value_or(0);
        ColnewEquation* const f = most_calls ? counted_f : problem.f;
        bool is_first = true;
        double now = chosen.first_eps;
        while (is_above(now, eps)) {
            if (!step(f, now, chosen.on_the_way, chosen, std::exchange(is_first, false))) {
                return false;
            }
            now /= chosen.factor;
        }
        return step(f, eps, {chosen.slack * tolerance, chosen.controls_all}, chosen, is_first);
    }

    /// The first unknown.
    double operator()(double x) const {
        std::array<double, most_components> z{};
        appsln_(&x, z.data(), reals_.data(), integers_.data());
        return z[0];
    }

    /// What the last solve left of its `most_calls`.
    static long unused_calls() { return calls_left; }

    /// By more than the rounding of repeated divisions.
    static bool is_above(double step_eps, double eps) { return step_eps > 1.01 * eps; }

private:
    static constexpr std::size_t most_components = 8;  // the test set has up to 6
    static inline const PeerProblem* current = nullptr;
    static inline long calls_left = 0;

    /// The first starts from an even mesh, and each later one from the last solution on every
    /// second point of its mesh.
    bool step(ColnewEquation* f, double eps, Accuracy accuracy, const Settings& chosen,
              bool is_first) {
        current_eps = eps;
        inverse_eps = 1 / eps;
        const auto& conditions = current->conditions;
        std::array<double, most_components> places{};
        std::array<double, most_components> tolerances{};
        std::array<int, most_components> controlled{};
        for (std::size_t k = 0; k < conditions.size(); ++k) {
            places.at(k) = conditions[k].place;
        }
        tolerances.fill(accuracy.tolerance);
        std::iota(controlled.begin(), controlled.end(), 1);
        const int first_start = chosen.uses_guess ? 1 : 0;
        std::array<int, 11> settings{
            current->is_linear ? 0 : 1,
            chosen.points,
            is_first ? chosen.first_cells : integers_[0],
            accuracy.holds_for_all ? static_cast<int>(conditions.size()) : 1,
            static_cast<int>(reals_.size()),
            static_cast<int>(integers_.size()),
            1,
            0,
            is_first ? first_start : 3,
            0,
            0};
        const auto equations = static_cast<int>(current->orders.size());
        int status = 0;
        colnew_(&equations, current->orders.data(), &conditions.front().place,
                &conditions.back().place, places.data(), settings.data(), controlled.data(),
                tolerances.data(), places.data(), integers_.data(), reals_.data(), &status, f,
                current->df, g, dg, current->guess);
        return status == 1 && iercol_ == 0;
    }

    static void counted_f(const double* x, const double* z, double* out) {
        iercol_ = --calls_left < 0 ? 1 : 0;
        current->f(x, z, out);
    }
    static void g(const int* which, const double* z, double* out) {
        const auto& condition = current->conditions[*which - 1];
        *out = z[condition.component] - condition.value();
    }
    static void dg(const int* which, const double* /*z*/, double* out) {
        std::fill_n(out, current->conditions.size(), 0.0);
        out[current->conditions[*which - 1].component] = 1;
    }

    // Room for about 200,000 cells of one second-order equation at k = 7.
    std::vector<double> reals_ = std::vector<double>(24'000'000);
    std::vector<int> integers_ = std::vector<int>(3'000'000);
};

}  // namespace bench
