// The smooth operations on models. A function of c + s v, with |v| <= 1, is its Taylor polynomial
// in v with a bound on the tail. Arb gives the function's values. A result is finite only if the
// argument stays strictly inside the function's domain.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <layerbound/enclose/model.hpp>
#include <layerbound/enclose/rules.hpp>
#include <vector>

namespace layerbound::detail {

/// How good a model should be. It decides the remainder's size, and never its truth.
struct Fineness {
    std::size_t terms;  // of each product
    long bits;          // the relative accuracy at which a Taylor series is cut off
};

/// Holds the storage that the functions work in, so that they allocate nothing in `double`.
template <AnyBall Number>
class ModelFunctions {
    using M = Model<Number>;

public:
    Fineness fineness{};

    [[nodiscard]] M times(const M& a, const M& b) const { return product(a, b, fineness.terms); }

    /// An operation in its last argument, for all values of the earlier ones within their balls.
    template <class Operation, std::same_as<Ball>... Earlier>
    M apply(Operation operation, const M& a, const Earlier&... earlier) {
        if (!is_finite(a) || !(is_finite(earlier) && ...)) {
            return M::unknown();
        }
        M result = expand(operation, a, earlier...);
        // Where the series converges slowly or not at all, the plain range may be narrower.
        if (!is_narrow(result)) {
            const auto plain = number_from<Number>(
                range<Operation>(Span::around({earlier})..., Span::around({as_ball(a.range())})));
            if (is_finite(plain) && !(result.remainder() < radius(plain))) {
                return M(plain);
            }
        }
        return result;
    }

    M whole_power(const M& a, long exponent) {
        M base = exponent < 0 ? reciprocal(a) : a;
        M result = is_finite(base) ? M(Number(1)) : base;
        bool is_first = true;
        for (long left = std::labs(exponent); left != 0; left /= 2) {
            if (left % 2 == 1) {
                result = std::exchange(is_first, false) ? base : times(result, base);
            }
            if (left > 1) {
                base = times(base, base);
            }
        }
        return result;
    }

    M reciprocal(const M& a) {
        const Number values = a.range();
        if (!(magnitude(values) > Number(0)) || (a.terms() == 1 && is_narrow(a))) {
            return M(Number(1) / values);
        }
        return narrower(binomial(a, Number(-1), Number(1) / a[0]), Number(1) / lower_end(values),
                        Number(1) / upper_end(values));
    }

    /// For a > 0.
    M power(const M& a, const Number& exponent) {
        const Number values = a.range();
        if (!(values > Number(0))) {
            return M::unknown();
        }
        const auto at = [&](const Number& base) {
            return number_from<Number>(Ball::combine(arb_pow, as_ball(base), as_ball(exponent)));
        };
        M result = binomial(a, exponent, at(a[0]));
        return is_narrow(result)
                   ? result
                   : narrower(std::move(result), at(lower_end(values)), at(upper_end(values)));
    }

private:
    /// Past this half width of its argument, a series loses more to cancellation than it gains.
    static constexpr long widest_argument = 16;

    [[nodiscard]] long most_order() const { return 2 * fineness.bits + 8; }

    static bool is_narrow(const M& a) { return scaled(a.remainder(), 3) <= a.size(); }

    /// The s of a = c + s v. It is taken once, so that the series and v have the same.
    const Number& measure(const M& a) { return half_ = radius(a.range()); }

    /// For a monotone function, with its values at the ends of the argument's range.
    static M narrower(M model, const Number& first, const Number& last) {
        const Number plain = hull(first, last);
        return model.remainder() < radius(plain) ? std::move(model) : M(plain);
    }

    template <class Operation, std::same_as<Span>... Later>
    static Ball range(const Span& first, const Later&... later) {
        if (!(first.finite() && ... && later.finite()) ||
            (Operation::domain.is_closed && !(margin(Operation::domain, first).low > Ball(0)))) {
            return Ball::unknown();
        }
        const Span values = Rule<Operation>::range(first, later...);
        return values.finite() ? values.ball() : Ball::unknown();
    }

    /// Lagrange: the tail is the next term, with its coefficient taken somewhere in the range.
    template <class Operation, std::same_as<Ball>... Earlier>
    M expand(Operation /*operation*/, const M& a, const Earlier&... earlier) {
        const Ball centre = as_ball(a[0]);
        const Ball half = as_ball(measure(a));
        for (slong order = 4 + fineness.bits / 4;; order *= 2) {
            const Series wide = Rule<Operation>::series(order + 1, Series{earlier}...,
                                                        {widened(centre, half), half});
            const Ball little = scaled(wide.size(), -fineness.bits);
            if (!is_finite(little)) {
                return M::unknown();
            }
            slong count = order;
            for (; count > 1 && size_of(wide[count - 1]) <= little;) {
                --count;
            }
            const bool converges = size_of(wide[order]) < size_of(wide[order / 2]);
            if (count < order || !converges || 2 * order > most_order()) {
                const Series narrow =
                    Rule<Operation>::series(count, Series{earlier}..., {centre, half});
                taylor_.clear();
                for (slong k = 0; k < count; ++k) {
                    taylor_.push_back(number_from<Number>(narrow[k]));
                }
                return summed(a, number_from<Number>(wide[count]));
            }
        }
    }

    M expand(op::Exp /*operation*/, const M& a) {
        const Number value = exp(a[0]);
        return cyclic(a, value, value, 1);
    }
    M expand(op::Sin /*operation*/, const M& a) {
        return cyclic(a, through_arb(arb_sin, a[0]), through_arb(arb_cos, a[0]), -1);
    }
    M expand(op::Cos /*operation*/, const M& a) {
        return cyclic(a, through_arb(arb_cos, a[0]), -through_arb(arb_sin, a[0]), -1);
    }
    M expand(op::Sinh /*operation*/, const M& a) {
        return cyclic(a, through_arb(arb_sinh, a[0]), through_arb(arb_cosh, a[0]), 1);
    }
    M expand(op::Cosh /*operation*/, const M& a) {
        return cyclic(a, through_arb(arb_cosh, a[0]), through_arb(arb_sinh, a[0]), 1);
    }
    M expand(op::Sqrt /*operation*/, const M& a) {
        return a.range() > Number(0) ? binomial(a, scaled(Number(1), -1), sqrt(a[0]))
                                     : M::unknown();
    }

    /// log(c + s v) = log c - the sum of (-q v)^k / k, with q = s / c.
    M expand(op::Log /*operation*/, const M& a) {
        if (!(a.range() > Number(0))) {
            return M::unknown();
        }
        const Number ratio = measure(a) / a[0];
        taylor_.assign(1, through_arb(arb_log, a[0]));
        const Number little = scaled(magnitude(taylor_[0]) + ratio, -fineness.bits);
        Number term = ratio;
        for (long k = 1; k < most_order() && !(magnitude(term) <= little); ++k) {
            taylor_.push_back(term / Number(k));
            term *= -ratio;
        }
        return summed(a, geometric_tail(term, ratio));
    }

    /// For f'' = sign f. The terms from k on sum to at most max(|f|, |f'|) times those of exp(s).
    M cyclic(const M& a, const Number& value, const Number& slope, long sign) {
        const Number& half = measure(a);
        if (!(half < Number(widest_argument))) {
            return M::unknown();
        }
        const Number most = larger(size_of(value), size_of(slope));
        // A function that is small where its slope is not, as sin is at 0, keeps its digits.
        const Number little = scaled(midpoint(smaller(half, Number(1))), -fineness.bits);
        taylor_.clear();
        Number factor(1);
        long k = 0;
        do {
            const Number& derivative = k % 2 == 0 ? value : slope;
            taylor_.push_back(sign < 0 && k % 4 >= 2 ? -derivative * factor : derivative * factor);
            factor = factor * half / Number(++k);
        } while (k < most_order() + 3 * widest_argument && !(midpoint(factor) <= little));
        return summed(a, most * geometric_tail(factor, half / Number(k + 1)));
    }

    /// (c + s v)^p, from c^p. Each term is the one before times (p - k) / (k + 1) s / c, and from
    /// any k on the size of the first factor is at most that at k, or 1.
    M binomial(const M& a, const Number& exponent, const Number& value) {
        const Number ratio = measure(a) / a[0];
        const Number little = scaled(Number(1), -fineness.bits);
        const auto step = [&](const Number& from, long k) {
            return from * (exponent - Number(k)) / Number(k + 1);
        };
        taylor_.clear();
        Number factor(1);
        long k = 0;
        do {
            taylor_.push_back(value * factor);
            factor = step(factor * ratio, k++);
        } while (k < most_order() && !(magnitude(factor) <= little));
        const Number most = larger(size_of(ratio), size_of(step(ratio, k)));
        return summed(a, value * geometric_tail(factor, most));
    }

    static Number geometric_tail(const Number& first, const Number& ratio) {
        const Number gap = Number(1) - size_of(ratio);
        return gap > Number(0) ? size_of(first) / gap : Number::unknown();
    }

    /// The polynomial `taylor_` at v = (a - c) / s, in about 2 sqrt(order) products (Paterson and
    /// Stockmeyer).
    M summed(const M& a, const Number& tail) {
        if (!is_finite(tail) || taylor_.size() == 1 || half_ == Number(0)) {
            return M(widened(taylor_[0], tail));
        }
        const auto stride = static_cast<std::size_t>(std::ceil(std::sqrt(taylor_.size())));
        powers_.resize(std::max(powers_.size(), stride + 1));
        powers_[0] = M(Number(1));
        powers_[1] = (Number(1) / half_) * (a - M(a[0]));
        for (std::size_t k = 2; k <= stride; ++k) {
            powers_[k] = times(powers_[k / 2], powers_[k - k / 2]);
        }
        M sum;
        for (std::size_t k = taylor_.size(); k-- > 0;) {
            sum.add(taylor_[k], powers_[k % stride]);
            if (k % stride == 0 && k > 0) {
                sum = times(sum, powers_[stride]);
            }
        }
        return widened(std::move(sum), tail);
    }

    Number half_;
    std::vector<Number> taylor_;
    std::vector<M> powers_;
};

}  // namespace layerbound::detail
