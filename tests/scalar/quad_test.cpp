#include <boost/multiprecision/float128.hpp>
#include "scalar/any_scalar.hpp"

using Quad = boost::multiprecision::float128;
using namespace lb::literals;

TEST_CASE("float128 runs the one code") {
    test::check_scalar<Quad>("1e-30");
}

TEST_CASE("in quad the Bakhvalov error keeps order 2 at 2^14 cells") {
    const auto rows = lb::study<Quad>(test::smooth(1e-6_exact), {1 << 13, 1 << 14});
    CHECK(static_cast<double>(rows[1].error) == Approx(6.51e-9).epsilon(0.001));
    CHECK(static_cast<double>(rows[0].order.value()) == Approx(2).margin(0.005));
}
