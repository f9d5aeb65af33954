// The convection engine with any number of digits.
#include "engine/convection_engine.hpp"

namespace layerbound::runtime {

std::unique_ptr<ConvectionEngine> convection_in_mpfr(const FormulaProblem& problem, Setup setup) {
    return std::make_unique<TypedConvectionEngine<BigFloat>>(problem, std::move(setup));
}

}  // namespace layerbound::runtime
