// Prints CSV for work_precision.py: reference values, then the time and true error of layerbound
// and of COLNEW for each eps and tolerance.
#include <cstdio>
#include <layerbound/certify.hpp>
#include <string>
#include "best_peer.hpp"
#include "peer_problems.hpp"

namespace {

using bench::Reference;

/// At points that are dense in the layer and outside it.
Reference reference_for(double eps) {
    const auto exact = lb::solve<long double>(bench::first_problem(eps), {.tolerance = 1e-17});
    Reference reference;
    for (int k = 0; k < 2000; ++k) {
        reference.x.push_back(k < 1000 ? eps * k / 51.7 : (k - 999) / 1000.3);
        reference.u.push_back(static_cast<double>(exact(reference.x.back())));
    }
    return reference;
}

struct Run {
    double seconds;
    double error;
    std::string note;
};

void print(const char* solver, double eps, double tolerance, const Run& run) {
    std::printf("%s,%g,%g,%g,%g,%s\n", solver, eps, tolerance, run.seconds, run.error,
                run.note.c_str());
}

Run best_colnew(bench::Colnew& colnew, const Reference& reference, double eps, double tolerance) {
    const auto best =
        bench::best_settings(colnew, bench::paper_for_peer, reference, eps, tolerance);
    if (!best) {
        return {NAN, NAN, "failed"};
    }
    return {bench::median_seconds(
                [&] { return colnew.solve(bench::paper_for_peer, eps, tolerance, *best); }),
            reference.error(colnew), bench::text_of(*best)};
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
        const Reference reference = reference_for(eps);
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
