#include "support/problems.hpp"
#include <stdexcept>

namespace test {

using lb::Formula;

Formula substituted(const Formula& formula, const Formula& value) {
    const lb::detail::FormulaNode& node = formula.node();
    if (!node.mentions_x || node.children.empty()) {
        return node.mentions_x ? value : formula;
    }
    std::vector<Formula> children;
    for (const Formula& child : node.children) {
        children.push_back(substituted(child, value));
    }
    return lb::detail::make_formula(node.operation, children);
}

Formula decimal(const std::string& text) {
    return lb::detail::Decimal{{}, text};
}

namespace {

template <class P>
Known with_its_values(const std::string& name, const P& problem, const Formula& exact) {
    const lb::FormulaProblem plain = lb::to_formulas(problem);
    return {name,
            lb::to_formulas(plain.at_left(lb::u_equals(substituted(exact, plain.left.position)))
                                .at_right(lb::u_equals(substituted(exact, plain.right.position)))),
            exact};
}

// Problems 2, 3, 4, 8 and 18 of Cash and Mazzia's test set.
std::vector<Known> cash_mazzia() {
    const Formula x = lb::x;
    const Formula pi = lb::pi;
    const Formula eps = 1e-6_exact;
    const Formula speed = 2 + cos(pi * x);
    const Formula source = (1 + eps * pi * pi) * cos(pi * x) + speed * pi * sin(pi * x);
    return {with_its_values("cash_mazzia_02", lb::standard(eps, -1, 0, 0),
                            (1 - exp((x - 1) / eps)) / (1 - exp(-1 / eps))),
            with_its_values("cash_mazzia_03", lb::standard(eps, speed, 1, source).on(-1, 1),
                            cos(pi * x)),
            with_its_values("cash_mazzia_04", lb::standard(eps, 1, 1 + eps, 0).on(-1, 1),
                            exp(x - 1) + exp(-(1 + eps) * (1 + x) / eps)),
            with_its_values("cash_mazzia_08", lb::standard(eps, 1, 0, 0),
                            (2 - exp(-1 / eps) - exp(-x / eps)) / (1 - exp(-1 / eps))),
            with_its_values("cash_mazzia_18", lb::standard(eps, 1, 0, 0), exp(-x / eps))};
}

Known growth() {
    const Formula eps = 1e-4_exact;
    const Formula fast = -(1 + sqrt(1 - 8 * eps)) / (2 * eps);
    const Formula slow = 2 / (eps * fast);
    return with_its_values("growth", lb::standard(eps, 1, -2, 0),
                           exp(slow * (lb::x - 1)) - exp(fast * lb::x - slow));
}

Known reactor() {
    const Formula peclet = 100'000;
    const Formula fast = peclet * (1 + sqrt(1 + 8 / peclet)) / 2;
    const Formula slow = -2 * peclet / fast;
    return {"reactor",
            lb::to_formulas(lb::standard(1 / peclet, -1, 2, 0)
                                .at_left(lb::rightward_flux_equals(1))
                                .at_right(lb::du_dx_equals(0))),
            (exp(slow * lb::x) - slow / fast * exp(slow + fast * (lb::x - 1))) /
                (1 - slow / peclet - slow / fast * (1 - fast / peclet) * exp(slow - fast))};
}

Known slope_at_inflow() {
    const Formula eps = 0.25_exact;
    return {"slope_at_inflow",
            lb::to_formulas(lb::standard(eps, 1, 0, 1).at_right(lb::du_dx_equals(0))),
            eps * exp(1 / eps) * (1 - exp(-lb::x / eps)) - lb::x};
}

Known slowing_flow() {
    const Formula x = lb::x;
    const Formula eps = 1e-8_exact;
    const Formula w = sin(3 * x) + exp(-2 * x / eps);
    const Formula source = -eps * derivative(derivative(w)) - (2 - x) * derivative(w);
    return with_its_values("slowing_flow", lb::standard(eps, 2 - x, 0, source), w);
}

Known velocity_jump() {
    const Formula x = lb::x;
    const Formula eps = 1e-5_exact;
    const Formula gap = 1 - 2 * exp(-0.4_exact / eps);
    const Formula flux = 2 / (1 + gap * exp(-1.2_exact / eps));
    return with_its_values("velocity_jump",
                           lb::conservative(eps, if_else(x < 0.4_exact, 1, 2), 0, 0),
                           if_else(x < 0.4_exact, flux * (1 - exp(-x / eps)),
                                   flux / 2 * (1 + gap * exp(-2 * (x - 0.4_exact) / eps))));
}

Known velocity_jump_standard() {
    const Formula x = lb::x;
    const Formula eps = 0.05_exact;
    const Formula gap = exp(-0.4_exact / eps);
    const Formula top = 1 - gap / 2 * (1 + exp(-1.2_exact / eps));
    return with_its_values("velocity_jump_standard",
                           lb::standard(eps, if_else(x < 0.4_exact, 1, 2), 0, 0),
                           if_else(x < 0.4_exact, 1 - exp(-x / eps),
                                   1 - gap / 2 * (1 + exp(-2 * (x - 0.4_exact) / eps))) /
                               top);
}

}  // namespace

Known narrow_source(const Formula& place, const Formula& width) {
    const Formula eps = 1e-7_exact;
    const Formula z = (lb::x - place) / width;
    const Formula source = 2 / (width * sqrt(lb::pi)) * exp(-pow(z, 2)) * (2 * eps * z / width - 1);
    return with_its_values("narrow_source", lb::standard(eps, 1, 0, source), erf(z));
}

std::vector<Known> known_problems() {
    std::vector<Known> all = cash_mazzia();
    all.insert(all.end(), {growth(), reactor(), slope_at_inflow(), slowing_flow(), velocity_jump(),
                           velocity_jump_standard()});
    return all;
}

Known known_problem(const std::string& name) {
    for (const Known& known : known_problems()) {
        if (known.name == name) {
            return known;
        }
    }
    throw std::logic_error("no known problem is called " + name);
}

}  // namespace test
