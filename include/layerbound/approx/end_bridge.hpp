// A quotient such as sin(x)/x has no value at an end where both its parts vanish, and loses digits
// near it. There it is replaced by its interpolant from both sides of that end. That serves the
// solvers and the estimates; a proof cancels the zeros exactly (enclose/removable.hpp).
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/approx/chebyshev.hpp>
#include <layerbound/expression/evaluate.hpp>
#include <layerbound/expression/program.hpp>
#include <layerbound/expression/regroup.hpp>
#include <optional>
#include <unordered_set>
#include <vector>

namespace layerbound::detail {

/// Whether a tree has a quotient or a power that involves x.
template <class E>
inline constexpr bool may_divide = false;

template <class Operation, class... Children>
inline constexpr bool may_divide<Node<Operation, Children...>> =
    (may_divide<Children> || ...) ||
    (OneOf<Operation, op::Divide, op::Power> && !(may_be_constant<Children> && ...));

/// A type that offers the least needed of a scalar can evaluate trees, but no formula.
template <class Real>
concept EvaluatesFormulas = std::floating_point<Real> || requires(const Real a) {
    sin(a) + tan(a) + sinh(a) + cosh(a) + tanh(a) + erf(a);
};

template <Scalar Real>
class EndBridge {
public:
    EndBridge(Real end, Real length)
        : end_(std::move(end)), length_(std::move(length)), epsilon_(machine_epsilon<Real>()) {}

    /// Whether a formula in x is 0 at the end, up to the rounding of that end.
    [[nodiscard]] bool vanishes(const Formula& formula) const {
        const Program<Real> program(formula);
        Evaluator<Real> values(program);
        const Real value = values(end_);
        const Real step = Real(16) * epsilon_ * magnitude(end_);
        return magnitude(value) <= magnitude(values(Real(end_ + step)) - value);
    }

    [[nodiscard]] std::vector<Formula> operator()(const std::vector<Formula>& formulas) const {
        std::unordered_set<const FormulaNode*> poles;  // which a sum or a product may yet cancel
        return rebuilt(
            formulas, keep_constants, [&](const Formula& part) -> std::optional<Formula> {
                const FormulaNode& node = part.node();
                if (has_unknowns(part)) {
                    return std::nullopt;
                }
                const std::optional<Formula> divisor = divisor_in_x(part);
                const auto is_pole = [&](const Formula& child) {
                    return poles.contains(&child.node());
                };
                const bool may_cancel = node.children.size() == 2 || is_operation<op::Negate>(node);
                if (!(divisor && vanishes(*divisor)) &&
                    !(may_cancel && std::ranges::any_of(node.children, is_pole))) {
                    return std::nullopt;
                }
                std::optional<Formula> result = bridged(part);
                if (!result) {
                    poles.insert(&node);
                }
                return result;
            });
    }

private:
    /// Enough for a layer as thin as 1e-60 of the interval.
    static constexpr int most_halvings = 200;

    static Formula number(const Real& value) { return to_formula(Number<Real>{{}, value, {}}); }

    /// Shrinks the stretch until the interpolant's last terms no longer fall. None of the points is
    /// the end. At a pole the terms never get small.
    [[nodiscard]] std::optional<Formula> bridged(const Formula& part) const {
        const int digits = decades(Real(Real(1) / epsilon_));
        LobattoGrid<Real> grid(static_cast<std::size_t>(digits / 2 + 4));
        const Program<Real> program(part);
        Evaluator<Real> values(program);
        std::vector<Real> samples = grid.points();
        std::vector<Real> series = samples;
        std::vector<Real> best;
        Real least = Real(1) / integer_power(Real(10), digits * 2 / 3);
        Real radius = length_;
        for (int halvings = 0; halvings < most_halvings && least > epsilon_; ++halvings) {
            radius /= Real(2);
            Real size(0);
            for (std::size_t q = 0; q < samples.size(); ++q) {
                samples[q] = values(Real(end_ + radius * grid.points()[q]));
                size += magnitude(samples[q]);
            }
            grid.to_series(samples.data(), series.data());
            const Real tail =
                Real(magnitude(series.back()) + magnitude(series[series.size() - 2])) / size;
            if (tail < least) {
                least = tail;
                best = series;
            } else if (!best.empty()) {
                radius *= Real(2);
                break;
            }
        }
        if (best.empty()) {
            return std::nullopt;
        }
        const Formula t = (variable(0) - number(end_)) / number(radius);
        Formula current;
        Formula before;
        for (std::size_t k = best.size() - 1; k > 0; --k) {
            before = std::exchange(current, 2 * t * current - before + number(best[k]));
        }
        return if_else(2 * abs(t) < 1, t * current - before + number(best[0]), part);
    }

    Real end_;
    Real length_;
    Real epsilon_;
};

/// None if no divisor vanishes at an end.
template <Scalar Real>
std::optional<std::vector<Formula>> bridged_at_ends(const std::vector<Formula>& formulas,
                                                    const Real& left, const Real& right) {
    std::optional<std::vector<Formula>> result;
    for (const Real& end : {left, right}) {
        const EndBridge<Real> bridge(end, right - left);
        if (has_divisor(formulas,
                        [&](const Formula& divisor) { return bridge.vanishes(divisor); })) {
            result = bridge(result ? *result : regrouped(formulas));
        }
    }
    return result;
}

}  // namespace layerbound::detail
