// Refinement in Boost's types. tests/runtime/ has the same for the runtime's own.
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <boost/multiprecision/mpfr.hpp>
#include "support/archetype.hpp"
#include "support/dense_system.hpp"

namespace mp = boost::multiprecision;

static_assert(layerbound::detail::Refinable<mp::mpfr_float>);
static_assert(!layerbound::detail::Refinable<double>);
static_assert(!layerbound::detail::Refinable<test::Archetype>);

TEMPLATE_TEST_CASE("refinement solves to the working precision, or leaves it to elimination", "",
                   mp::mpfr_float_100, mp::cpp_bin_float_50) {
    test::check_refinement<TestType>();
}
