// What the verifier finds: a bound, and the parts of it that tell a solver where to refine.
#pragma once

#include <cstddef>
#include <layerbound/convection/bound/residual_bound.hpp>
#include <layerbound/enclose/ball.hpp>
#include <vector>

namespace layerbound::detail {

struct ResidualProof {
    Ball bound;  // without K, for the curve once it meets the boundary values
    Ball gap;    // by how much it misses them
    Residual<Ball> residual;
    ResidualTerms<Ball> terms;
    std::vector<std::size_t> owners;      // the curve's cell for each cell of the residual
    std::vector<std::vector<Ball>> cuts;  // for each of the curve's cells, places in (-1, 1)
};

struct ConvectionVerdict {
    Ball bound;     // on the error of u, exact or as the certificate's arithmetic computes it
    Ball rounding;  // the part of it that no mesh can remove
    Ball growth;    // K
    Ball eps;
    Stability<Ball> constants;
    ResidualProof proof;
};

}  // namespace layerbound::detail
