// The peaks of polynomials, where they are known.
#include <boost/multiprecision/mpfr.hpp>
#include <layerbound/approx/grid_peak.hpp>
#include <vector>
#include "support/catch.hpp"

using layerbound::detail::Pieces;
using layerbound::detail::sampled_peak;

TEST_CASE("the sampled peak has all its digits, beyond the range of double too") {
    using Real = boost::multiprecision::mpfr_float_50;
    for (const char* text : {"1", "-1e-900", "1e900"}) {
        const Real size(text);
        // 0, and then size ((1 + t) / 2 + 2 - 2 t^2). At t = -1, -1/3, 1/3 that is 0, 19/9, 22/9.
        const Pieces<Real> pieces{2, {Real(0), Real(0), size}, {Real(0), Real(-size)}};
        CHECK(abs(sampled_peak(pieces) / abs(size) - Real(22) / 9) < Real("1e-48"));
    }
    CHECK(sampled_peak(Pieces<Real>{1, {Real(1), Real(-3), Real(2)}, {}}) == 3);
    CHECK(sampled_peak(Pieces<double>{2, {0, 0, 1}, {0, -1}}) == Approx(22.0 / 9));
}

TEST_CASE("the peak on a grid has the digits of double at any size, and keeps a NaN") {
    using Real = boost::multiprecision::mpfr_float_50;
    layerbound::detail::RoughGridPeak peak(2);  // at -1, -1/2, 1/2 and 1
    for (const char* text : {"0", "1", "-1e-900", "1e900"}) {
        const Real size(text);
        // T_1 - T_3 is 3/2 at t = 1/2.
        std::vector<Real> series{Real(0), size, Real(0), Real(-size)};
        CHECK(abs(peak(series.data(), 4) - abs(size) * 3 / 2) <= abs(size) * Real("1e-15"));
        series[2] = Real(0) / Real(0);
        CHECK(isnan(peak(series.data(), 4)));
    }
}
