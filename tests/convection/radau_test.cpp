// The Radau tables against what they must do exactly for polynomials.
#include <boost/multiprecision/mpfr.hpp>
#include <cmath>
#include <cstddef>
#include <layerbound/convection/scheme/radau.hpp>
#include <vector>
#include "support/catch.hpp"
#include "support/worst.hpp"

namespace {

using namespace layerbound::detail;
using Long = boost::multiprecision::mpfr_float_50;
using Wide = boost::multiprecision::number<boost::multiprecision::mpfr_float_backend<70>,
                                           boost::multiprecision::et_off>;

template <class Real>
Wide applied(const Real* row, const std::vector<Wide>& values, std::size_t count) {
    Wide sum = 0;
    for (std::size_t j = 0; j < count; ++j) {
        sum += Wide(row[j]) * values[j];
    }
    return sum;
}

/// The largest errors on the polynomials T_n = cos(n acos t) that are given to `include`.
template <class Real>
struct Errors {
    explicit Errors(std::size_t degree) : s(degree), tables(degree, machine_epsilon<Real>()) {}

    static Wide chebyshev(std::size_t n, const Wide& t) { return cos(n * acos(t)); }

    static Wide derivative(std::size_t n, const Wide& t) {
        return t == 1 ? Wide(n * n) : n * sin(n * acos(t)) / sqrt(1 - t * t);
    }

    static Wide primitive(std::size_t n, const Wide& t) {
        if (n < 2) {
            return n == 0 ? t : t * t / 2;
        }
        return (chebyshev(n + 1, t) / (n + 1) - chebyshev(n - 1, t) / (n - 1)) / 2;
    }

    void include(std::size_t n) {
        std::vector<Wide> values;
        for (const Real& node : tables.nodes) {
            values.push_back(chebyshev(n, Wide(node)));
        }
        for (std::size_t i = 0; i <= s; ++i) {
            const Wide t = i < s ? Wide(tables.right[i]) : Wide(-1);
            series.include(abs(applied(tables.to_series[i], values, s + 1) - (i == n ? 1 : 0)));
            if (i < s) {
                value.include(abs(applied(tables.value[i], values, s + 1) - chebyshev(n, t)));
                slope.include(abs(applied(tables.slope[i], values, s + 1) - derivative(n, t)));
            }
            // Radau's rule, in the last row, is exact beyond the degree of the interpolant.
            if (n < s || (i == s && s > 1)) {
                tail.include(
                    abs(applied(tables.tail[i], values, s) - primitive(n, 1) + primitive(n, t)));
            }
        }
    }

    void check(double roundings) const {
        const Wide allowed = roundings * Wide(machine_epsilon<Real>());
        CHECK(series.value() <= allowed);
        CHECK(value.value() <= allowed);
        CHECK(slope.value() <= allowed * s * s);
        CHECK(tail.value() <= allowed);
    }

    std::size_t s;
    RadauTables<Real> tables;
    test::Worst<Wide> series;
    test::Worst<Wide> value;
    test::Worst<Wide> slope;
    test::Worst<Wide> tail;
};

}  // namespace

TEST_CASE("the tables of degree 2 are those of Radau IIA") {
    const RadauTables<double> tables(2, machine_epsilon<double>());
    CHECK(tables.right[0] == Approx(-1.0 / 3));
    CHECK(tables.tail[2][0] == Approx(0.5));
    CHECK(tables.tail[2][1] == Approx(1.5));
    CHECK(tables.tail[1][0] == 0);
}

TEMPLATE_TEST_CASE("the Radau tables are exact for polynomials of their degree", "", double, Long) {
    for (const std::size_t s : {1, 2, 3, 4, 5, 8, 13, 40}) {
        CAPTURE(s);
        Errors<TestType> errors(s);
        for (std::size_t n = 0; n <= s; ++n) {
            errors.include(n);
        }
        errors.check(4.0 * static_cast<double>(s));
    }
}

TEMPLATE_TEST_CASE("at the highest degree smooth data lose few digits", "", float, double) {
    Errors<TestType> errors(400);
    for (const std::size_t n : {0, 1, 3}) {
        errors.include(n);
    }
    errors.check(50);
}
