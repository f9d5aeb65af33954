// The checks that every scalar type has to pass.
#pragma once

#include "support/errors.hpp"

namespace test {

template <class Real>
Real number(const char* text) {
    return lb::detail::round_decimal<Real>(text);
}

/// The paper's method, its adaptive mesh, `solve` and a lambda, all in Real.
template <class Real>
void check_scalar(const char* tolerance) {
    using lb::x;
    using lb::detail::magnitude;
    constexpr auto problem = smooth(1e-6_exact);
    const Row reference{{"problem", "smooth"}, {"eps", "1e-6"}};

    const auto u = lb::extrapolate(problem, lb::bakhvalov_mesh<Real>(problem, 128));
    const Real eta = u.bound() - u.parts().rounding;
    CHECK(magnitude(eta / number<Real>("7.13e-4") - Real(1)) < number<Real>("0.003"));
    CHECK(reference_gap<Real>(u, reference) <= u.bound());
    CHECK(lb::de_boor<Real>(problem, 128).iterations() <= 7);

    const auto v = lb::solve<Real>(problem, {.tolerance = number<Real>(tolerance)});
    CHECK(v.bound() <= number<Real>(tolerance));
    CHECK(v.mesh().cells() <= 60);
    CHECK(reference_gap<Real>(v, reference) <= v.bound());

    // u = x^2 / 10, with a tenth that a double would spoil.
    const auto source = [](auto at) { return -(at + decltype(at)(1)) / decltype(at)(5); };
    const auto quadratic = lb::standard(1, 1, 0, source).at_right(lb::u_equals(0.1_exact));
    const auto w = lb::solve<Real>(quadratic, {.tolerance = number<Real>(tolerance)});
    CHECK(w.bound() <= number<Real>(tolerance));
    CHECK(magnitude(w(number<Real>("0.3")) - number<Real>("0.009")) <= w.bound());
}

/// Where round-off spoils the paper's Bakhvalov table.
template <class Real>
void check_order_at_2_to_the_14() {
    const auto rows = lb::study<Real>(smooth(1e-6_exact), {1 << 13, 1 << 14});
    CHECK(static_cast<double>(rows[1].error) == Approx(6.51e-9).epsilon(0.001));
    CHECK(static_cast<double>(rows[0].order.value()) == Approx(2).margin(0.005));
}

}  // namespace test
