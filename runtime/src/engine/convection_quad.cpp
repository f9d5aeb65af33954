// The solvers in quadruple precision, or with as many digits from MPFR where there is none.
#ifdef LAYERBOUND_HAS_QUAD
#include <boost/multiprecision/float128.hpp>
#include "engine/typed_engine.hpp"
#else
#include "engine/engine.hpp"
#endif

namespace layerbound::cli {

std::unique_ptr<Engine> quad_engine(const FormulaProblem& problem) {
#ifdef LAYERBOUND_HAS_QUAD
    return std::make_unique<TypedEngine<boost::multiprecision::float128>>(problem);
#else
    return mpfr_engine(problem, 34);
#endif
}

}  // namespace layerbound::cli
