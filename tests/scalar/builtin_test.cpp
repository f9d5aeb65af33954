#include "scalar/any_scalar.hpp"
#include "support/archetype.hpp"

namespace detail = lb::detail;

static_assert(lb::Scalar<float> && lb::Scalar<long double> && lb::Scalar<test::Archetype>);
static_assert(!lb::Scalar<int> && !lb::Scalar<lb::Formula> && !lb::Scalar<std::string>);
static_assert(!std::constructible_from<test::Archetype, double>);

TEST_CASE("float, long double and the archetype run the one code") {
    test::check_scalar<float>("1e-4");
    test::check_scalar<long double>("1e-16");
    test::check_scalar<test::Archetype>("1e-16");
}

TEST_CASE("a decimal is rounded once, to the type in use") {
    CHECK(detail::round_decimal<float>("0.1") == 0.1F);
    CHECK(detail::round_decimal<long double>("0.1") == 0.1L);
    CHECK(detail::round_decimal<double>("1'000.5e-3") == 1.0005);
    CHECK(detail::round_decimal<double>("1e-400") == 0);
    CHECK(std::isinf(detail::round_decimal<float>("1e39")));
}

TEST_CASE("a binary number survives the way through limbs") {
    for (const double value : {0.0, 1.0, -0.1, 65536.0, 65535.5, 1.7e308, 2.3e-308, 5e-324}) {
        CHECK(detail::round_dyadic<double>(detail::to_dyadic(value)) == value);
        CHECK(detail::convert<double>(detail::convert<test::Archetype>(value)) == value);
    }
    CHECK(detail::whole<test::Archetype>(-(1LL << 62) - 1) + test::Archetype(1) ==
          -detail::integer_power(test::Archetype(2), 62));
}

TEST_CASE("float refuses an eps that it cannot hold") {
    using namespace lb::literals;
    CHECK_REFUSES(lb::solve<float>(test::smooth(1e-100_exact)), lb::NeedsPrecision, "1e-100");
}

TEST_CASE("the paper's bound covers round-off where that is all of the error") {
    // u = 1 + x solves the scheme exactly, and the rounding errors on an even mesh have one sign.
    for (const float eps : {1e-5F, 0.013F, 1.0F, 77.0F}) {
        for (const int cells : {7, 1000, 4096, 300'000}) {
            for (const float c : {0.0F, 0.7F}) {
                const auto problem = lb::conservative(eps, 1.1F, c, c * (1 + lb::x) - 1.1F)
                                         .at_left(lb::u_equals(1))
                                         .at_right(lb::u_equals(2));
                const auto mesh = lb::uniform_mesh<float>(problem, cells);
                for (const bool vectorize : {true, false}) {
                    const auto u = lb::extrapolate(problem, mesh, {.vectorize = vectorize});
                    CAPTURE(eps, cells, c, vectorize);
                    CHECK(test::measured_error<double>(u, 1 + lb::x, 1) <= u.bound());
                }
            }
        }
    }
}
