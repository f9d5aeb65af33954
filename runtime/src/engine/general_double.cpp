// The general engine in double precision.
#include "engine/general_engine.hpp"

namespace layerbound::runtime {

std::unique_ptr<Engine> general_in_double(const detail::FirstOrderSystem& system, Setup setup) {
    return std::make_unique<TypedGeneralEngine<double>>(system, std::move(setup));
}

}  // namespace layerbound::runtime
