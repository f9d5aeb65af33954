// Both engines with any number of digits.
#include "engine/convection_engine.hpp"
#include "engine/general_engine.hpp"

namespace layerbound::runtime {

std::unique_ptr<ConvectionEngine> convection_in_mpfr(const FormulaProblem& problem, Setup setup) {
    return std::make_unique<TypedConvectionEngine<BigFloat>>(problem, std::move(setup));
}

std::unique_ptr<Engine> general_in_mpfr(const detail::FirstOrderSystem& system, Setup setup) {
    return std::make_unique<TypedGeneralEngine<BigFloat>>(system, std::move(setup));
}

}  // namespace layerbound::runtime
