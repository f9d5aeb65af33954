// What more digits cost, and what a proof costs.
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <boost/multiprecision/float128.hpp>
#include <layerbound/certify.hpp>
#include "side_by_side.hpp"

namespace {

using namespace lb::literals;
using boost::multiprecision::cpp_bin_float_50;
using boost::multiprecision::float128;
using boost::multiprecision::mpfr_float_50;
constexpr auto problem = bench::first_problem(1e-6_exact);

/// The peer only evaluates b, c and f at the same points, which any method has to.
template <class Real>
void paper_against_evaluation(benchmark::State& state) {
    const auto mesh = lb::bakhvalov_mesh<Real>(problem, 1 << 12);
    const auto evaluate = [&] {
        Real sum = 0;
        for (std::size_t k = 0; k <= 2 * mesh.cells(); ++k) {
            const Real x = (mesh.distances()[k / 2] + mesh.distances()[(k + 1) / 2]) / 2;
            sum += (2 + x) + (1 + cos(x)) + exp(1 - x);
        }
        return sum > 0;
    };
    bench::side_by_side(
        state, [&] { return lb::extrapolate(problem, mesh).bound() > 0; }, evaluate,
        static_cast<double>(mesh.cells()));
}

void proof_against_solve(benchmark::State& state) {
    const auto solve = [] { return lb::solve<mpfr_float_50>(problem, {.tolerance = 1e-30_exact}); };
    const auto u = solve();
    bench::side_by_side(
        state, [&] { return lb::certify(problem, u) > 0; }, [&] { return solve().bound() > 0; });
}

}  // namespace

BENCHMARK_TEMPLATE(paper_against_evaluation, float128)->Iterations(9);
BENCHMARK_TEMPLATE(paper_against_evaluation, mpfr_float_50)->Iterations(9);
BENCHMARK_TEMPLATE(paper_against_evaluation, cpp_bin_float_50)->Iterations(5);
BENCHMARK(proof_against_solve)->Iterations(51);
