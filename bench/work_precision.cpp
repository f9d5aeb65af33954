// Prints CSV for work_precision.py: reference values, then the time and true error of layerbound
// and of COLNEW for each eps and tolerance.
#include <cmath>
#include <cstdio>
#include <layerbound/certify.hpp>
#include <optional>
#include <string>
#include "../tests/support/worst.hpp"
#include "colnew.hpp"
#include "side_by_side.hpp"

namespace {

/// Far better than any tolerance below, at points that are dense in the layer and outside it.
struct Reference {
    std::vector<double> x;
    std::vector<double> u;

    explicit Reference(double eps) {
        const auto exact = lb::solve<long double>(bench::first_problem(eps), {.tolerance = 1e-17});
        for (int k = 0; k < 2000; ++k) {
            x.push_back(k < 1000 ? eps * k / 51.7 : (k - 999) / 1000.3);
            u.push_back(static_cast<double>(exact(x.back())));
        }
    }

    template <class Solution>
    [[nodiscard]] double error(const Solution& solution) const {
        test::Worst<double> worst;
        for (std::size_t k = 0; k < x.size(); ++k) {
            worst.include(std::abs(solution(x[k]) - u[k]));
        }
        return worst.value();
    }
};

struct Run {
    double seconds;
    double error;
    std::string note;
};

void print(const char* solver, double eps, double tolerance, const Run& run) {
    std::printf("%s,%g,%g,%g,%g,%s\n", solver, eps, tolerance, run.seconds, run.error,
                run.note.c_str());
}

/// The fastest settings that meet the tolerance, or else those that claim to and come closest.
Run best_colnew(bench::Colnew& colnew, const Reference& reference, double eps, double tolerance) {
    std::optional<bench::Colnew::Settings> best;
    Run run{0, 0, "failed: out of space"};
    for (int points = 7; points >= 3; --points) {
        for (const int controlled : {1, 2}) {
            bool solved = false;
            const auto solve = [&] {
                return solved = colnew.solve(eps, tolerance, {points, controlled});
            };
            double time = bench::seconds(solve);
            for (int again = 0; again < 20 && time < 0.01; ++again) {
                time = std::min(time, bench::seconds(solve));
            }
            if (!solved || !std::isfinite(reference.error(colnew))) {
                continue;
            }
            const double error = std::max(reference.error(colnew), tolerance);
            if (!best || std::pair(error, time) < std::pair(run.error, run.seconds)) {
                best = {points, controlled};
                run = {time, error, "k = " + std::to_string(points)};
            }
        }
    }
    if (best) {
        run.seconds = bench::median_seconds([&] { return colnew.solve(eps, tolerance, *best); });
        run.error = reference.error(colnew);
    }
    return run;
}

template <class Solve>
Run ours(const Reference& reference, const Solve& solve) {
    return {bench::median_seconds([&] { return solve().bound(); }), reference.error(solve()),
            std::to_string(solve().mesh().cells()) + " cells"};
}

}  // namespace

int main() try {
    bench::Colnew colnew;
    for (const double eps : {1e-2, 1e-4, 1e-6, 1e-8, 1e-10}) {
        const Reference reference(eps);
        for (std::size_t k = 0; k < reference.x.size(); ++k) {
            std::printf("reference,%g,%.17g,%.17g\n", eps, reference.x[k], reference.u[k]);
        }
        const auto problem = bench::first_problem(eps);
        for (const double tolerance : {1e-4, 1e-6, 1e-8, 1e-10, 1e-12}) {
            print("COLNEW", eps, tolerance, best_colnew(colnew, reference, eps, tolerance));
            print("solve", eps, tolerance, ours(reference, [&] {
                      return lb::solve<double>(problem, {.tolerance = tolerance});
                  }));
            print("solve_certified", eps, tolerance, ours(reference, [&] {
                      return lb::solve_certified<double>(problem, {.tolerance = tolerance});
                  }));
        }
    }
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
