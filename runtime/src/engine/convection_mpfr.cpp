// The solvers with any number of digits.
#include <boost/multiprecision/mpfr.hpp>
#include "engine/typed_engine.hpp"

namespace layerbound::cli {

std::unique_ptr<Engine> mpfr_engine(const FormulaProblem& problem, int digits) {
    namespace mp = boost::multiprecision;
    using Real = mp::number<mp::mpfr_float_backend<0>, mp::et_off>;
    Real::default_precision(static_cast<unsigned>(digits));
    return std::make_unique<TypedEngine<Real>>(problem);
}

}  // namespace layerbound::cli
