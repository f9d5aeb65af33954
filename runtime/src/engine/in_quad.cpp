// Both engines in quadruple precision.
#include <boost/multiprecision/float128.hpp>
#include "engine/convection_engine.hpp"
#include "engine/general_engine.hpp"

namespace layerbound::runtime {

std::unique_ptr<ConvectionEngine> convection_in_quad(const FormulaProblem& problem, Setup setup) {
    return std::make_unique<TypedConvectionEngine<boost::multiprecision::float128>>(
        problem, std::move(setup));
}

std::unique_ptr<Engine> general_in_quad(const detail::FirstOrderSystem& system, Setup setup) {
    return std::make_unique<TypedGeneralEngine<boost::multiprecision::float128>>(system,
                                                                                 std::move(setup));
}

}  // namespace layerbound::runtime
