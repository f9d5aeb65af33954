#include <boost/multiprecision/cpp_bin_float.hpp>
#include "scalar/any_scalar.hpp"

TEST_CASE("cpp_bin_float, without expression templates, is right to 45 digits") {
    test::check_scalar<boost::multiprecision::cpp_bin_float_50>("1e-45");
}
