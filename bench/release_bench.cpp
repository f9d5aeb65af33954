// The paper's method against that of an earlier release, built with the same flags.
#include "release_peer.hpp"
#include "side_by_side.hpp"
#include "warm_heap.hpp"

namespace {

using namespace lb::literals;
constexpr auto problem = bench::first_problem(1e-6_exact);

void against_release(benchmark::State& state) {
    const long long cells = 1LL << state.range(0);
    const auto mesh = lb::bakhvalov_mesh<double>(problem, cells);
    const auto ours = [&] { return lb::extrapolate(problem, mesh).bound(); };
    const auto peer = released_extrapolation(cells);
    bench::side_by_side(state, ours, peer, static_cast<double>(cells));
    state.counters["bound_ratio"] = peer() / ours();
}

void against_release_warm_heap(benchmark::State& state) {
    bench::keep_freed_memory();
    against_release(state);
}

}  // namespace

BENCHMARK(against_release)->ArgName("log2_cells")->Arg(14)->Iterations(300);
BENCHMARK(against_release)->ArgName("log2_cells")->Arg(20)->Iterations(11);
BENCHMARK(against_release_warm_heap)->ArgName("log2_cells")->Arg(14)->Iterations(300);
BENCHMARK(against_release_warm_heap)->ArgName("log2_cells")->Arg(20)->Iterations(11);
