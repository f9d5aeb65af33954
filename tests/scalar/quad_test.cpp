#include <boost/multiprecision/float128.hpp>
#include "scalar/any_scalar.hpp"

using Quad = boost::multiprecision::float128;

TEST_CASE("float128 runs the one code") {
    test::check_scalar<Quad>("1e-30");
}

TEST_CASE("in quad the Bakhvalov error keeps order 2 at 2^14 cells") {
    test::check_order_at_2_to_the_14<Quad>();
}
