// A certificate gives its bound again, and an edited one gives a true bound or a refusal.
#include <algorithm>
#include <cmath>
#include <layerbound/certify.hpp>
#include <limits>
#include <vector>
#include "support/errors.hpp"

namespace {

using Certificate = lb::detail::ConvectionCertificate;
using lb::detail::certificate_of, lb::detail::ExactNumbers, lb::detail::verified_solution;

struct Solved {
    lb::FormulaProblem problem;
    lb::Formula exact;
};

/// -eps u'' - b u' = 1, with the layer at the left end if b = 1 and at the right if b = -1.
Solved with_layer(int b) {
    const lb::Formula s = b > 0 ? lb::Formula(lb::x) : lb::Formula(1 - lb::x);
    return {lb::to_formulas(lb::standard(0x1p-6, b, 0, 1)),
            (1 - exp(-64 * s)) / (1 - exp(lb::Formula(-64))) - s};
}

/// A slope at the inflow end and c = 0, for which no closed form gives K.
Solved with_barrier() {
    const lb::Formula t = lb::x;
    return {lb::to_formulas(lb::standard(0.25, 1, 0, 1).at_right(lb::du_dx_equals(0))),
            (exp(lb::Formula(4)) - exp(4 - 4 * t)) / 4 - t};
}

/// u = |x - 1/2|^3 - 1/8, whose source has a kink.
Solved with_kink() {
    const lb::Formula t = lb::x - 0.5;
    return {lb::to_formulas(lb::standard(0.125, 1, 0, -0.75 * abs(t) - 3 * t * abs(t))),
            t * t * abs(t) - 0.125};
}

template <class Real = double>
lb::Solution<Real> proven(const Solved& known, double tolerance = 1e-8) {
    return lb::solve_certified<Real>(known.problem, {.tolerance = tolerance});
}

template <class Edit>
void edit(ExactNumbers& numbers, const Edit& change) {
    std::vector<double> list = numbers.rounded_up<double>();
    change(list);
    numbers = ExactNumbers(list);
}

template <class Real>
void check_round_trip(const Solved& known, const lb::Solution<Real>& u) {
    const auto again = verified_solution<Real>(known.problem, certificate_of(u));
    CHECK(again.is_certified());
    CHECK(again.bound() == u.bound());
    CHECK(again.mesh().distances() == u.mesh().distances());
    CHECK(again.pieces().nodal == u.pieces().nodal);
    CHECK(again.pieces().bubbles == u.pieces().bubbles);
    CHECK(again.shares().size() == u.mesh().cells());
    CHECK(verified_solution<Real>(known.problem, certificate_of(again)).bound() == u.bound());
}

}  // namespace

TEST_CASE("a certificate gives the same solution and the same bound", "[certificate]") {
    for (const Solved& known : {with_layer(1), with_layer(-1), with_barrier(), with_kink()}) {
        const auto u = proven(known);
        check_round_trip(known, u);
        check_round_trip(known, lb::with_proof(known.problem, u));
        check_round_trip(known, proven<float>(known, 1e-2));
    }
    CHECK(certificate_of(proven(with_layer(1))).is_in_doubles);
    CHECK_FALSE(certificate_of(proven(with_kink())).is_in_doubles);
    CHECK_FALSE(certificate_of(proven(with_kink())).barrier);
    CHECK(certificate_of(proven(with_barrier())).barrier);
    check_round_trip(with_barrier(),
                     proven<lb::detail::ReferenceFor<double>>(with_barrier(), 1e-25));
}

TEST_CASE("a missed tolerance has a certificate, and an estimate has none", "[certificate]") {
    const Solved known = with_layer(-1);
    try {
        proven(known, 1e-30);
        FAIL("double cannot reach 1e-30");
    } catch (const lb::ToleranceNotMet<double>& missed) {
        check_round_trip(known, missed.best());
    }
    CHECK_REFUSES(certificate_of(lb::solve<double>(known.problem)), lb::InvalidInput, "estimated");
}

TEST_CASE("a solution takes its arithmetic from its type", "[certificate]") {
    const Solved known = with_layer(1);
    const auto u = proven(known);
    Certificate claimed = certificate_of(u);
    claimed.arithmetic.epsilon = lb::detail::Ball(0);
    CHECK(verified_solution<double>(known.problem, claimed).bound() == u.bound());
    CHECK_REFUSES(verified_solution<float>(known.problem, claimed), lb::InvalidInput, "24 bits");
    for (const long exponent : {0L, -1'000'000L}) {
        claimed.arithmetic.epsilon = scaled(lb::detail::Ball(1), exponent);
        CHECK_REFUSES(verify(known.problem, claimed), lb::InvalidInput, "arithmetic");
    }

    auto pieces = proven<float>(known, 1e-2).pieces();
    pieces.bubbles.back() = -std::numeric_limits<float>::denorm_min();
    check_round_trip(known,
                     lb::with_proof(known.problem, lb::PiecewisePolynomial<float>(
                                                       proven<float>(known, 1e-2).mesh(), pieces)));
}

TEST_CASE("a malformed certificate is refused", "[certificate]") {
    const Solved known = with_layer(-1);
    Certificate sound = certificate_of(proven(known));
    sound.is_in_doubles = GENERATE(true, false);
    const auto with = [&](const auto& change) {
        Certificate changed = sound;
        change(changed);
        return verified_solution<double>(known.problem, changed);
    };
    using List = std::vector<double>;
    const auto with_nodes = [&](const auto& change) {
        return with([&](Certificate& c) { edit(c.u.distances, change); });
    };
    using lb::InvalidInput, lb::NoProof;
    CHECK_REFUSES(with_nodes([](List& d) { std::swap(d[1], d[2]); }), InvalidInput, "ascend");
    CHECK_REFUSES(with_nodes([](List& d) { d[1] = d[2]; }), InvalidInput, "ascend");
    CHECK_REFUSES(with_nodes([](List& d) { d[0] = -0.5; }), InvalidInput, "distance -0.5");
    CHECK_REFUSES(with_nodes([](List& d) { d.back() = 2; }), NoProof, "do not span");
    CHECK_REFUSES(with_nodes([](List& d) { d.pop_back(); }), InvalidInput, "do not make cells");
    CHECK_REFUSES(with_nodes([](List& d) { d.clear(); }), InvalidInput, "0 nodes");
    CHECK_REFUSES(with_nodes([](List& d) { d[1] = std::nan(""); }), InvalidInput, "not finite");
    CHECK_REFUSES(with([](Certificate& c) { edit(c.u.bubbles, [](List& a) { a[0] = HUGE_VAL; }); }),
                  InvalidInput, "not finite");
    CHECK_REFUSES(with([](Certificate& c) { edit(c.u.bubbles, [](List& a) { a[0] = 1e308; }); }),
                  InvalidInput, "would overflow");
    CHECK_REFUSES(with([](Certificate& c) { ++c.u.degree; }), InvalidInput, "do not make cells");
    CHECK_REFUSES(with([](Certificate& c) { c.u.degree = 0; }), InvalidInput, "degree 0");
    CHECK_REFUSES(with([](Certificate& c) { c.u.degree = 401; }), InvalidInput, "degree 401");
    CHECK_REFUSES(with([](Certificate& c) { c.ends = {}; }), InvalidInput, "two finite ends");
    CHECK_REFUSES(with([](Certificate& c) {
                      c.ends = ExactNumbers(List{1, 0});
                  }),
                  InvalidInput, "1 and 0");
    CHECK_REFUSES(with([](Certificate& c) {
                      c.ends = ExactNumbers(List{0, 1.03125});
                  }),
                  InvalidInput, "spans [0, 1.03125]");
    CHECK_REFUSES(with([](Certificate& c) { c.outflow_is_right = false; }), NoProof, "left end");
}

TEST_CASE("a barrier that shows nothing gives no bound", "[certificate]") {
    const Solved known = with_barrier();
    const Certificate sound = certificate_of(proven(known));
    for (const double factor : {-1.0, 0.0, 0.01}) {
        Certificate changed = sound;
        edit(changed.barrier->nodal, [factor](std::vector<double>& values) {
            std::ranges::for_each(values, [factor](double& value) { value *= factor; });
        });
        CHECK_REFUSES(verify(known.problem, changed), lb::NoProof, "stability constant");
    }
    Certificate changed = sound;
    changed.barrier->nodal = {};
    CHECK_REFUSES(verify(known.problem, changed), lb::InvalidInput, "the barrier has");
    changed.barrier.reset();
    changed.is_in_doubles = true;
    CHECK_REFUSES(verify(known.problem, changed), lb::NoProof, "stability constant");
}

TEST_CASE("the bound of an edited certificate covers its true error", "[certificate]") {
    for (const Solved& known : {with_layer(1), with_layer(-1), with_barrier(), with_kink()}) {
        const Certificate sound = certificate_of(proven(known));
        for (const auto part :
             {&lb::detail::PolynomialData::distances, &lb::detail::PolynomialData::nodal,
              &lb::detail::PolynomialData::bubbles}) {
            for (int trial = 0; trial < 4; ++trial) {
                Certificate changed = sound;
                changed.is_in_doubles = trial % 2 == 0;
                edit(changed.u.*part, [trial](std::vector<double>& list) {
                    (trial < 2 ? list[1] : list.back()) += 1e-4;
                });
                const auto u = verified_solution<double>(known.problem, changed);
                const auto error = test::measured_error<long double>(u, known.exact);
                CHECK(error > 1e-7);
                CHECK(error <= u.bound());
            }
        }
    }
}
