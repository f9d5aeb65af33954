// Both engines in double precision.
#include "engine/convection_engine.hpp"
#include "engine/general_engine.hpp"

namespace layerbound::runtime {

std::unique_ptr<ConvectionEngine> convection_in_double(const FormulaProblem& problem, Setup setup) {
    return std::make_unique<TypedConvectionEngine<double>>(problem, std::move(setup));
}

std::unique_ptr<Engine> general_in_double(const detail::FirstOrderSystem& system, Setup setup) {
    return std::make_unique<TypedGeneralEngine<double>>(system, std::move(setup));
}

}  // namespace layerbound::runtime
