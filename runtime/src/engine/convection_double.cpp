// The solvers in double precision.
#include "engine/typed_engine.hpp"

namespace layerbound::cli {

std::unique_ptr<Engine> double_engine(const FormulaProblem& problem) {
    return std::make_unique<TypedEngine<double>>(problem);
}

}  // namespace layerbound::cli
