// From a precision to the engine that was compiled for it.
#pragma once

#include <layerbound/runtime/options.hpp>
#include <memory>
#include <utility>
#include "engine/engine.hpp"

namespace layerbound::runtime {

/// Quad is MPFR with as many digits where the compiler has none.
inline std::unique_ptr<ConvectionEngine> convection_engine(const FormulaProblem& problem,
                                                           Precision::Type type, Setup setup) {
    if (type == Precision::Type::binary64) {
        return convection_in_double(problem, std::move(setup));
    }
#ifdef LAYERBOUND_HAS_QUAD
    if (type == Precision::Type::binary128) {
        return convection_in_quad(problem, std::move(setup));
    }
#endif
    return convection_in_mpfr(problem, std::move(setup));
}

}  // namespace layerbound::runtime
