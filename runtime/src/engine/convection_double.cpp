// The convection engine in double precision.
#include "engine/convection_engine.hpp"

namespace layerbound::runtime {

std::unique_ptr<ConvectionEngine> convection_in_double(const FormulaProblem& problem, Setup setup) {
    return std::make_unique<TypedConvectionEngine<double>>(problem, std::move(setup));
}

}  // namespace layerbound::runtime
