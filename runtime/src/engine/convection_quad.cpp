// The convection engine in quadruple precision.
#include <boost/multiprecision/float128.hpp>
#include "engine/convection_engine.hpp"

namespace layerbound::runtime {

std::unique_ptr<ConvectionEngine> convection_in_quad(const FormulaProblem& problem, Setup setup) {
    return std::make_unique<TypedConvectionEngine<boost::multiprecision::float128>>(
        problem, std::move(setup));
}

}  // namespace layerbound::runtime
