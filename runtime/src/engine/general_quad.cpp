// The general engine in quadruple precision.
#include <boost/multiprecision/float128.hpp>
#include "engine/general_engine.hpp"

namespace layerbound::runtime {

std::unique_ptr<Engine> general_in_quad(const detail::FirstOrderSystem& system, Setup setup) {
    return std::make_unique<TypedGeneralEngine<boost::multiprecision::float128>>(system,
                                                                                 std::move(setup));
}

}  // namespace layerbound::runtime
