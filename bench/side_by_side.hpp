// Times two calls in turn, so that whatever else the machine does slows both alike.
#pragma once

#include <algorithm>
#include <benchmark/benchmark.h>
#include <chrono>
#include <layerbound/layerbound.hpp>
#include <vector>

namespace lb = layerbound;

namespace bench {

template <class Eps>
constexpr auto first_problem(const Eps& eps) {
    using lb::x;
    return lb::conservative(eps, 2 + x, 1 + cos(x), exp(1 - x));
}

template <class Call>
double seconds(Call&& call) {
    const auto start = std::chrono::steady_clock::now();
    benchmark::DoNotOptimize(call());
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

inline double median(std::vector<double> times) {
    std::sort(times.begin(), times.end());
    return times[times.size() / 2];
}

/// Of calls repeated for about a fifth of a second.
template <class Call>
double median_seconds(Call&& call) {
    std::vector<double> times;
    double total = 0;
    while (total < 0.2) {
        total += times.emplace_back(seconds(call));
    }
    return median(times);
}

/// Reports the median times in seconds for each unit of work, and peer / ours. Each timed call
/// follows an untimed one of its own kind, so that neither pays for the other's use of the caches.
template <class Ours, class Peer>
void side_by_side(benchmark::State& state, Ours&& ours, Peer&& peer, double units = 1) {
    std::vector<double> our_times;
    std::vector<double> peer_times;
    for ([[maybe_unused]] auto iteration : state) {
        benchmark::DoNotOptimize(ours());
        our_times.push_back(seconds(ours));
        benchmark::DoNotOptimize(peer());
        peer_times.push_back(seconds(peer));
    }
    state.counters["ours"] = median(our_times) / units;
    state.counters["peer"] = median(peer_times) / units;
    state.counters["ratio"] = median(peer_times) / median(our_times);
}

}  // namespace bench
