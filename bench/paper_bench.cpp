// The paper's method against plain loops and dgtsv, and how its time and memory grow.
#include <fstream>
#include <malloc.h>
#include <stdexcept>
#include <string>
#include "plain_loops.hpp"
#include "side_by_side.hpp"
#include "warm_heap.hpp"

namespace {

using namespace lb::literals;
constexpr auto problem = bench::first_problem(1e-6_exact);

double status_bytes(const std::string& key) {
    std::ifstream status("/proc/self/status");
    std::string word;
    while (status >> word && word != key) {
    }
    double kilobytes = 0;
    if (!(status >> kilobytes)) {
        throw std::runtime_error("/proc/self/status has no " + key);
    }
    return 1024 * kilobytes;
}

/// How far one solve raises the resident memory, by Linux's high-water mark.
double peak_bytes(const lb::Mesh<double>& mesh) {
    malloc_trim(0);
    std::ofstream("/proc/self/clear_refs") << 5;
    const double before = status_bytes("VmRSS:");
    benchmark::DoNotOptimize(lb::extrapolate(problem, mesh).bound());
    return status_bytes("VmHWM:") - before;
}

void against_dgtsv(benchmark::State& state) {
    const auto mesh = lb::bakhvalov_mesh<double>(problem, 1LL << state.range(0));
    const auto ours = [&] { return lb::extrapolate(problem, mesh).bound(); };
    const auto peer = [&] { return bench::plain_extrapolate(mesh.distances(), 1e-6).bound; };
    bench::side_by_side(state, ours, peer, static_cast<double>(mesh.cells()));
    state.counters["bound_ratio"] = peer() / ours();
}

/// Page faults cost the peer most, as it allocates most.
void against_dgtsv_warm_heap(benchmark::State& state) {
    bench::keep_freed_memory();
    against_dgtsv(state);
}

void growth(benchmark::State& state) {
    const auto mesh = lb::bakhvalov_mesh<double>(problem, 1LL << state.range(0));
    const auto cells = static_cast<double>(mesh.cells());
    std::vector<double> times;
    for ([[maybe_unused]] auto iteration : state) {
        times.push_back(bench::seconds([&] { return lb::extrapolate(problem, mesh).bound(); }));
    }
    state.counters["seconds_per_cell"] = bench::median(times) / cells;
    state.counters["bytes_per_cell"] = sizeof(double) + peak_bytes(mesh) / cells;
}

}  // namespace

BENCHMARK(against_dgtsv)->ArgName("log2_cells")->Arg(14)->Iterations(200);
BENCHMARK(against_dgtsv)->ArgName("log2_cells")->Arg(20)->Iterations(5);
BENCHMARK(growth)->ArgName("log2_cells")->DenseRange(20, 24, 2)->Iterations(5);
BENCHMARK(against_dgtsv_warm_heap)->ArgName("log2_cells")->Arg(14)->Iterations(1000);
BENCHMARK(against_dgtsv_warm_heap)->ArgName("log2_cells")->Arg(20)->Iterations(15);
