// Removable singularities at an end e, as of sin(x)/x at 0. Each part of the formula is written as
// (x - e)^order times a power series, with the zeros that are known exactly taken out. A part of
// order >= 0 is then a polynomial near e, although its own parts may be unbounded there.
//
// If g(e) = 0, coefficient k of g / (x - e) at any point is a mean of coefficient k + 1 of g
// between e and that point. So the same shift serves the series at e and those over a ball around
// e.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/enclose/exact_zero.hpp>
#include <layerbound/enclose/step_ranges.hpp>
#include <layerbound/expression/regroup.hpp>
#include <optional>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// A step near an end, as Taylor's polynomial. Its last coefficient holds Lagrange's remainder.
struct EndPolynomial {
    std::size_t step;
    Ball end;
    Span reach;
    Series polynomial;  // in x - end
    slong degree;

    [[nodiscard]] Span range(const Span& x) const {
        return Span::around({polynomial(x.ball() - end)});
    }

    /// At x[0] + x[1] t, for x[0] within the reach.
    [[nodiscard]] Series series(const Series& x, slong terms) const {
        const Ball centre = x[0] - end;
        Series result = polynomial.map(arb_poly_taylor_shift, centre)
                            .map(arb_poly_compose_series, Series{Ball(0), x[1]}, terms);
        return terms <= degree + 1 ? std::move(result) : Series{Ball::unknown()};
    }
};

class EndExpansion {
public:
    /// The steps of a formula in x alone that have a removable singularity at this end.
    static std::vector<EndPolynomial> find(const StepRanges& steps, const Formula& end,
                                           const Ball& at, const Ball& length) {
        EndExpansion expansion(steps, end, at);
        std::vector<EndPolynomial> found;
        for (std::size_t k = 0; k < steps.size(); ++k) {
            const Part& part = expansion.parts_[k];
            if (part.is_known && part.is_singular && part.order >= 0) {
                if (std::optional<EndPolynomial> near = expansion.polynomial_of(k, length)) {
                    found.push_back(std::move(*near));
                }
            }
        }
        return found;
    }

private:
    /// No more zeros than these are taken out of a part and all that it is made of.
    static constexpr slong most_zeros = 24;

    struct Part {
        bool is_known = false;     // it is a power of x - e times an analytic function
        bool is_singular = false;  // its own operation has no value at e
        bool is_plain = true;      // and none within it
        slong order = 0;
        slong zeros = 0;  // taken out by this step
        slong lost = 0;   // terms, by all the shifts so far
    };

    EndExpansion(const StepRanges& steps, Formula end, Ball at)
        : steps_(steps), end_(std::move(end)), at_(std::move(at)), parts_(steps.size()) {
        std::vector<Series> values(steps.size());
        for (std::size_t k = 0; k < steps.size(); ++k) {
            Part& part = parts_[k];
            if (!classify(k)) {
                continue;
            }
            const Series own = unshifted(k, values, Ball(0), most_zeros + 1);
            part.is_known = is_finite(own.size());
            while (part.is_known && part.lost < most_zeros && !steps.node(k).is_constant() &&
                   is_zero(k, own[part.zeros])) {
                ++part.zeros;
                ++part.order;
                ++part.lost;
            }
            values[k] = shifted(own, part.zeros);
        }
    }

    static Series shifted(const Series& series, slong count) {
        Series result;
        for (slong k = series.length(); k-- > count;) {
            result.set(k - count, series[k]);
        }
        return result;
    }

    [[nodiscard]] const Part& argument(std::size_t k, std::size_t i) const {
        return parts_[steps_.arguments(k)[i]];
    }

    [[nodiscard]] std::optional<long long> whole_exponent(std::size_t k) const {
        const FormulaNode& node = steps_.node(k);
        const auto exponent =
            is_operation<op::Power>(node) ? integer_value(node.children[1]) : std::nullopt;
        return exponent && std::llabs(*exponent) <= most_zeros ? exponent : std::nullopt;
    }

    /// Sets the order that the step has from its arguments, and says whether it has one.
    bool classify(std::size_t k) {
        const FormulaNode& node = steps_.node(k);
        Part& part = parts_[k];
        if (node.is_constant() || node.children.empty()) {
            return true;
        }
        for (std::size_t i = 0; i < node.children.size(); ++i) {
            const Part& own = argument(k, i);
            if (!own.is_known) {
                return false;
            }
            part.lost = std::max(part.lost, own.lost);
            part.is_singular = part.is_singular || own.order < 0;
            part.is_plain = part.is_plain && own.is_plain;
        }
        const slong a = argument(k, 0).order;
        const slong b = argument(k, node.children.size() - 1).order;
        if (is_operation<op::Multiply>(node)) {
            part.order = a + b;
        } else if (is_operation<op::Divide>(node)) {
            part.order = a - b;
            part.is_singular = part.is_singular || b > 0;
        } else if (const std::optional<long long> exponent = whole_exponent(k)) {
            part.order = a * *exponent;
            part.is_singular = part.is_singular || part.order < 0;
        } else if (is_operation<op::Add>(node) || is_operation<op::Subtract>(node) ||
                   is_operation<op::Negate>(node)) {
            part.order = std::min(a, b);
        } else if (part.is_singular) {
            return false;
        }
        part.is_plain = part.is_plain && !part.is_singular;
        return std::labs(part.order) <= most_zeros;
    }

    /// `offset` holds x - e.
    static Series raised(const Series& series, const Ball& offset, slong order, slong terms) {
        return series.map(arb_poly_mullow,
                          Series{offset, Ball(1)}.map(arb_poly_pow_ui_trunc_binexp, order, terms),
                          terms);
    }

    /// The step over (x - e) to the order that its arguments give it.
    [[nodiscard]] Series unshifted(std::size_t k, const std::vector<Series>& values,
                                   const Ball& offset, slong terms) const {
        const FormulaNode& node = steps_.node(k);
        if (node.is_constant() || node.children.empty()) {
            return node.is_constant() ? Series{steps_[k].report.span.ball()}
                                      : Series{at_ + offset, Ball(1)};
        }
        const bool adds_orders =
            is_operation<op::Multiply>(node) || is_operation<op::Divide>(node) || whole_exponent(k);
        const auto value = [&](std::size_t i) {
            const slong excess = argument(k, i).order - (parts_[k].order - parts_[k].zeros);
            return raised(values[steps_.arguments(k)[i]], offset, adds_orders ? 0 : excess, terms);
        };
        return operation_series(node.operation, terms, value);
    }

    /// Of the step's next coefficient. Arb shows that sin(0) is 0, and exact algebra that sin(pi)
    /// is.
    [[nodiscard]] bool is_zero(std::size_t k, const Ball& coefficient) const {
        const Part& part = parts_[k];
        return coefficient == Ball(0) || (!(magnitude(coefficient) > Ball(0)) && part.is_plain &&
                                          vanishes_exactly(steps_.part(k), part.order, end_));
    }

    [[nodiscard]] Series series_of(std::size_t last, const Ball& offset, slong terms) const {
        std::vector<bool> is_needed(last + 1, false);
        is_needed[last] = true;
        for (std::size_t k = last + 1; k-- > 0;) {
            const FormulaNode& node = steps_.node(k);
            for (std::size_t i = 0; is_needed[k] && !node.is_constant() && i < node.children.size();
                 ++i) {
                is_needed[steps_.arguments(k)[i]] = true;
            }
        }
        std::vector<Series> values(last + 1);
        for (std::size_t k = 0; k <= last; ++k) {
            if (is_needed[k]) {
                Series own = unshifted(k, values, offset, terms + parts_[last].lost);
                if (!is_finite(own.size())) {
                    return own;
                }
                values[k] = shifted(own, parts_[k].zeros);
            }
        }
        return raised(values[last], offset, parts_[last].order, terms);
    }

    /// On the longest reach whose remainder is lost in the working precision.
    [[nodiscard]] std::optional<EndPolynomial> polynomial_of(std::size_t k,
                                                             const Ball& length) const {
        const Bits bits = at_.bits();
        const slong degree = bits / 2;
        Series polynomial = series_of(k, Ball(0), degree);
        for (long halvings = 2; halvings < 4 * bits && is_finite(polynomial.size());
             halvings += 1 + halvings / 4) {
            const Ball radius = scaled(midpoint(length), -halvings);
            const Series wide = series_of(k, widened(Ball(0, bits), radius), degree + 1);
            const Ball last = is_finite(wide.size()) ? wide[degree] : Ball::unknown();
            const Ball remainder = size_of(last) * Ball::combine(arb_pow, radius, Ball(degree));
            if (remainder <= scaled(polynomial.restricted(-radius, radius).size(), -bits)) {
                polynomial.set(degree, last);
                const Span reach{upper_end(at_ - radius), lower_end(at_ + radius)};
                return EndPolynomial{k, at_, reach, std::move(polynomial), degree};
            }
        }
        return std::nullopt;
    }

    const StepRanges& steps_;
    Formula end_;
    Ball at_;
    std::vector<Part> parts_;
};

}  // namespace layerbound::detail
