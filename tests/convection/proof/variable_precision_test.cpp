#include <layerbound/certify.hpp>
#include "support/errors.hpp"

using Real = boost::multiprecision::mpfr_float;

TEST_CASE("a proof in variable precision refuses numbers that are shorter than the working ones") {
    const auto problem = lb::conservative(1, 1, 0, -1).at_right(lb::u_equals(1));  // u = x
    const auto line = [&] {
        const auto mesh =
            lb::mesh_from_points<Real>(problem, {Real(0), Real(1) / 1000, Real(1) / 7, Real(1)});
        return lb::interpolate(mesh, mesh.points());
    };
    Real::default_precision(20);
    const auto short_line = line();
    Real::default_precision(60);
    CHECK_REFUSES(lb::certify(problem, short_line), lb::InvalidInput, "20 digits");
    const Real bound = lb::certify(problem, line());
    CHECK(bound < 1e-58);
    CHECK(abs(line()(Real(1) / 11) - Real(1) / 11) <= bound);
}
