// Random problems with known solutions.
#pragma once

#include "support/dice.hpp"
#include "support/problems.hpp"

namespace test {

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
