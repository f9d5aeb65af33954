// Random problems with known solutions. LAYERBOUND_CASES and LAYERBOUND_SEED choose which are run.
#pragma once

#include <cmath>
#include <cstdlib>
#include <random>
#include "support/problems.hpp"

namespace test {

inline long from_environment(const char* name, long otherwise) {
    const char* text = std::getenv(name);
    return text != nullptr ? std::stol(text) : otherwise;
}

/// It uses the engine's raw output, so that a seed means the same case with every standard library.
class Dice {
public:
    explicit Dice(long seed) : engine_(seed) {}

    int below(int count) { return static_cast<int>(engine_() % count); }
    bool one_in(int count) { return below(count) == 0; }
    double between(double low, double high) {
        return low + (high - low) * std::ldexp(static_cast<double>(engine_() >> 11), -53);
    }
    double decades(double low, double high) { return std::pow(10.0, between(low, high)); }

private:
    std::mt19937_64 engine_;
};

struct Traits {
    bool layer_in_data;  // f has a layer, which a mesh has to resolve
    bool rough;          // spikes, kinks and jumps
    bool values_given;
    double least_eps;  // as a power of 10
};

Known manufactured(Dice& dice, const Traits& traits);

/// Uniform, layer-adapted or random.
template <class Real>
lb::Mesh<Real> random_mesh(Dice& dice, const lb::FormulaProblem& problem, int cells) {
    switch (dice.below(4)) {
        case 0: return lb::uniform_mesh<Real>(problem, cells);
        case 1: return lb::shishkin_mesh<Real>(problem, cells);
        case 2: return lb::bakhvalov_mesh<Real>(problem, cells);
        default: break;
    }
    std::vector<Real> points = lb::uniform_mesh<Real>(problem, cells).points();
    const Real step = points[1] - points[0];
    for (int i = 1; i < cells; ++i) {
        points[i] += step * static_cast<Real>(dice.between(-0.49, 0.49));
    }
    return lb::mesh_from_points(problem, points);
}

}  // namespace test
