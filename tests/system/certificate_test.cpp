// The verifier trusts nothing in a certificate: a changed one gives a true bound or a refusal.
#include <cmath>
#include <functional>
#include <vector>
#include "support/catch.hpp"
#include "support/dice.hpp"
#include "support/systems.hpp"

namespace lb = layerbound;
using lb::detail::ExactNumbers;
using lb::detail::SystemCertificate;

namespace {

struct Known {
    const char* text;
    const char* exact;
};

const std::vector<Known> known{
    {"1e-4*u'' = u; u(0) = 1; u(1) = exp(-100)", "exp(-100*x)"},
    {"u'' = 2*u^3; u(0) = 1; u(1) = 1/2", "1/(1 + x)"},
    {"u'' + 2/x*u' = 6 + u - x^2; u'(0) = 0; u(1) = 1", "x^2"},
    {"k = if(x < 0.4, 1, 2); (k*u')' = 0; u(0) = 0; u(1) = 1.4", "min(2*x, x + 0.4)"}};

struct Solved {
    test::TextProblem problem;
    lb::EquationsSolution<double> solution;

    explicit Solved(const char* text)
        : problem{text}, solution(lb::solve_certified<double>(problem.equations())) {}

    [[nodiscard]] SystemCertificate certificate() const {
        return *certificate_of(whole_of(solution));
    }

    [[nodiscard]] lb::SolvedQuantity<double> verified(SystemCertificate changed) const {
        return {lb::detail::verified_solution<double>(whole_of(solution).form().system,
                                                      std::move(changed), {0}),
                0, "u"};
    }
};

void edit(ExactNumbers& numbers, const std::function<void(std::vector<double>&)>& change) {
    std::vector<double> values = numbers.rounded_up<double>();
    change(values);
    numbers = ExactNumbers(std::move(values));
}

}  // namespace

TEST_CASE("a certificate gives its bound again, in either kind of ball") {
    for (const auto& [text, exact] : known) {
        INFO(text);
        const Solved solved(text);
        SystemCertificate certificate = solved.certificate();
        const lb::SolvedQuantity<double> again = solved.verified(certificate);
        CHECK(again.bound() == solved.solution.bound());
        CHECK(whole_of(again).is_unique_everywhere() == solved.solution.is_unique_everywhere());
        certificate.is_in_doubles = false;
        CHECK(solved.problem.error(again, exact) <= solved.verified(certificate).bound());
    }
}

TEST_CASE("a certificate that lacks what the proof assumes is refused") {
    const Solved solved(known[0].text);
    const auto drop = [](std::vector<double>& list) { list.erase(list.begin() + 1); };
    const auto swap = [](std::vector<double>& list) { std::swap(list[1], list[2]); };
    const auto spoil = [](std::vector<double>& list) { list[1] = NAN; };
    const std::vector<std::function<void(SystemCertificate&)>> changes{
        [&](SystemCertificate& c) { edit(c.nodes, swap); },
        [&](SystemCertificate& c) { edit(c.nodes, drop); },
        [&](SystemCertificate& c) { edit(c.cuts, swap); },
        [&](SystemCertificate& c) { edit(c.cuts, spoil); },
        [&](SystemCertificate& c) { edit(c.sweeps[1].places, swap); },
        [&](SystemCertificate& c) { edit(c.sweeps[0].coefficients, spoil); },
        [&](SystemCertificate& c) { edit(c.sweeps[0].turns, drop); },
        [&](SystemCertificate& c) { edit(c.components[1].bubbles, drop); },
        [](SystemCertificate& c) { c.cuts = {}, c.needs_arb = {false}; },
        [](SystemCertificate& c) { c.needs_arb.pop_back(); },
        [](SystemCertificate& c) { c.components.pop_back(); },
        [](SystemCertificate& c) { c.sweeps[0].pivots[0] = 2; },
        [](SystemCertificate& c) { c.sweeps[0].rows = 2; },
        [](SystemCertificate& c) { c.sweeps[1] = c.sweeps[0]; },
        [](SystemCertificate& c) { c.degree = 0; },
        [](SystemCertificate& c) { c.defect_digits = -1; }};
    for (std::size_t k = 0; k < changes.size(); ++k) {
        CAPTURE(k);
        SystemCertificate certificate = solved.certificate();
        changes[k](certificate);
        CHECK_THROWS_AS(solved.verified(certificate), lb::Error);
    }

    // Neither the arithmetic nor the size of a number is taken on trust.
    SystemCertificate odd = solved.certificate();
    const lb::detail::FirstOrderSystem& system = whole_of(solved.solution).form().system;
    odd.arithmetic.tiny = lb::detail::Ball(-1000);
    CHECK_THROWS_AS(verify(system, odd), lb::InvalidInput);
    odd = solved.certificate();
    std::vector<lb::detail::Ball> cuts{scaled(lb::detail::Ball(1), -(1L << 50))};
    for (std::size_t k = 0; k < odd.cuts.size(); ++k) {
        cuts.push_back(odd.cuts.at(k, 128));
    }
    odd.cuts = ExactNumbers(std::move(cuts));
    odd.needs_arb.push_back(false);
    CHECK_THROWS_AS(verify(system, odd), lb::NoProof);

    // Nor does it prove anything of a problem without a solution.
    const test::TextProblem resonant{"u'' + pi^2*u = 1; u(0) = 0; u(1) = 0"};
    const Solved near("u'' + 9*u = 1; u(0) = 0; u(1) = 0");
    CHECK_THROWS_AS(verify(resonant.system(), near.certificate()), lb::NoProof);
}

TEST_CASE("changed numbers give a true bound or none") {
    test::Dice dice(1);
    int proven = 0;
    for (const auto& [text, exact] : known) {
        const Solved solved(text);
        for (int round = 0; round < 60; ++round) {
            CAPTURE(text, round);
            SystemCertificate c = solved.certificate();
            const std::vector<ExactNumbers*> lists{
                &c.components[0].nodal,    &c.components[0].bubbles,  &c.components[1].nodal,
                &c.sweeps[0].coefficients, &c.sweeps[1].coefficients, &c.sweeps[0].turns,
                &c.sweeps[1].turns,        &c.sweeps[0].scales};
            for (const std::size_t which : {std::size_t{0}, round % lists.size()}) {
                edit(*lists[which], [&](std::vector<double>& list) {
                    list[dice.below(static_cast<int>(list.size()))] += dice.decades(-9, -3);
                });
            }
            c.end_pieces[round % 2] += round % 5 == 0 ? 1 : 0;
            try {
                const lb::SolvedQuantity<double> u = solved.verified(c);
                CHECK(solved.problem.error(u, exact) <= u.bound());
                ++proven;
            } catch (const lb::NoProof&) {
                continue;
            }
        }
    }
    CHECK(proven > 120);
}
