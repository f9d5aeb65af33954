// The enclosure of each entry in the table of operations. `range` holds every value over the spans
// of the arguments, which are finite. `series` is the power series of the result, cut to n terms,
// and is not finite where the operation is not analytic. An entry without a rule fails to compile.
#pragma once

#include <cstddef>
#include <layerbound/enclose/series.hpp>
#include <layerbound/enclose/span.hpp>
#include <layerbound/expression/operations.hpp>
#include <layerbound/expression/tape.hpp>

namespace layerbound::detail {

template <class Operation>
struct Rule {
    static_assert(sizeof(Operation) == 0,
                  "layerbound: this operation has no enclosure in enclose/");
};

/// cos(pi (x/pi - shift)) has its extrema where x/pi - shift is a whole number.
inline Span wave_range(const Span& a, Ball::Unary function, const Ball& shift) {
    Ball pi(0, a.low.bits());
    arb_const_pi(pi.get(), pi.bits());
    const Ball from = a.low / pi - shift;
    const Ball to = a.high / pi - shift;
    const auto passes_even = [&](long offset) {
        const Ball first = lower_end(scaled(from + Ball(offset), -1)).map(arb_ceil);
        return !(first > scaled(to + Ball(offset), -1));
    };
    const Span ends = a.through(function);
    const Ball one(1, a.low.bits());
    return {passes_even(1) || !(ends.low > -one) ? -one : ends.low,
            passes_even(0) || !(ends.high < one) ? one : ends.high};
}

// Where a domain has a closed edge, as that of a root has at 0, the range is that of the argument's
// part inside, with the part outside mirrored in: a doubt that the formula magnifies then widens
// the enclosure. Whether the argument may be outside at all is the caller's to judge.

/// How far the argument is inside a closed domain. It is negative outside.
inline Span margin(const op::Domain& domain, const Span& a) {
    const Span above = domain.low == 0 ? a : a - Span::around({Ball(domain.low)});
    return domain.high == op::Domain::no_edge
               ? above
               : least_of(above, Span::around({Ball(domain.high)}) - a);
}

/// The span, mirrored at `edge` to lie above it. It is unknown if no point is inside.
inline Span mirrored_above(const Span& a, long edge) {
    const Ball at(edge, a.low.bits());
    if (a.low >= at) {
        return a;
    }
    return a.high >= at ? Span::around({at, a.high, upper_end(scaled(at, 1) - a.low)})
                        : Span::unknown();
}

inline Span mirrored_into(const op::Domain& domain, const Span& a) {
    if (domain.high == op::Domain::no_edge) {
        return mirrored_above(a, domain.low);
    }
    const Span inside = -mirrored_above(-mirrored_above(a, domain.low), -domain.high);
    const Ball least(domain.low, a.low.bits());  // a wide span is mirrored past the other edge
    return {inside.low < least ? least : inside.low, inside.high};
}

/// From Arb's function, which must be monotone on all of its domain. Where Arb has no series for
/// it, the rule brings its own.
template <class Operation, auto Function, auto Expansion = nullptr>
struct MonotoneRule {
    static constexpr op::Domain domain = Operation::domain;
    static_assert(!domain.has_gaps);

    static Span range(const Span& a) {
        return domain.is_closed ? mirrored_into(domain, a).through(Function) : a.through(Function);
    }
    static Series series(slong n, const Series& a) {
        const bool is_inside = (domain.low == op::Domain::no_edge || a[0] > Ball(domain.low)) &&
                               (domain.high == op::Domain::no_edge || a[0] < Ball(domain.high));
        return is_inside ? a.map(Expansion, n) : Series{Ball::unknown()};
    }
};

/// g(a), from g and the series of 1 / g'(a), which must not vanish.
inline Series from_slope(slong n, const Series& a, Ball::Unary g, const Series& inverse_slope) {
    if (!(inverse_slope[0] > Ball(0))) {
        return {Ball::unknown()};
    }
    Series result = a.derivative().map(arb_poly_div_series, inverse_slope, n - 1).integral();
    result.set(0, a[0].map(g));
    return result;
}

/// (1 - a)(1 + a).
inline Series one_less_square(slong n, const Series& a) {
    const Series one{Ball(1)};
    return (one - a).map(arb_poly_mullow, one + a, n);
}

inline void ball_log10(arb_ptr result, arb_srcptr a, Bits bits) {
    arb_log_base_ui(result, a, 10, bits);
}

inline bool is_small_integer(const Ball& a) {
    return arb_is_int(a.get()) != 0 && magnitude(a) < scaled(Ball(1), 60);
}

// clang-format off
template <> struct Rule<op::Add> {
    static Span range(const Span& a, const Span& b) { return a + b; }
    static Series series(slong /*n*/, const Series& a, const Series& b) { return a + b; }
};

template <> struct Rule<op::Subtract> {
    static Span range(const Span& a, const Span& b) { return a - b; }
    static Series series(slong /*n*/, const Series& a, const Series& b) { return a - b; }
};

template <> struct Rule<op::Negate> {
    static Span range(const Span& a) { return -a; }
    static Series series(slong /*n*/, const Series& a) { return -a; }
};

template <> struct Rule<op::Multiply> {
    static Span range(const Span& a, const Span& b) { return a * b; }
    static Series series(slong n, const Series& a, const Series& b) {
        return a.map(arb_poly_mullow, b, n);
    }
};

template <> struct Rule<op::Divide> {
    static Span range(const Span& a, const Span& b) { return a / b; }
    static Series series(slong n, const Series& a, const Series& b) {
        return magnitude(b[0]) > Ball(0) ? a.map(arb_poly_div_series, b, n) : Series{Ball::unknown()};
    }
};

template <> struct Rule<op::Exp> : MonotoneRule<op::Exp, arb_exp, arb_poly_exp_series> {};
template <> struct Rule<op::Sinh> : MonotoneRule<op::Sinh, arb_sinh, arb_poly_sinh_series> {};
template <> struct Rule<op::Atan> : MonotoneRule<op::Atan, arb_atan, arb_poly_atan_series> {};
template <> struct Rule<op::Erf> : MonotoneRule<op::Erf, arb_hypgeom_erf, arb_hypgeom_erf_series> {};
template <> struct Rule<op::Erfc> : MonotoneRule<op::Erfc, arb_hypgeom_erfc, arb_hypgeom_erfc_series> {};
template <> struct Rule<op::Log> : MonotoneRule<op::Log, arb_log, arb_poly_log_series> {};
template <> struct Rule<op::Sqrt> : MonotoneRule<op::Sqrt, arb_sqrt, arb_poly_sqrt_series> {};
template <> struct Rule<op::Asin> : MonotoneRule<op::Asin, arb_asin, arb_poly_asin_series> {};
template <> struct Rule<op::Acos> : MonotoneRule<op::Acos, arb_acos, arb_poly_acos_series> {};

template <> struct Rule<op::Sin> {
    static Span range(const Span& a) { return wave_range(a, arb_sin, scaled(Ball(1), -1)); }
    static Series series(slong n, const Series& a) { return a.map(arb_poly_sin_series, n); }
};

template <> struct Rule<op::Cos> {
    static Span range(const Span& a) { return wave_range(a, arb_cos, Ball(0)); }
    static Series series(slong n, const Series& a) { return a.map(arb_poly_cos_series, n); }
};

template <> struct Rule<op::Tan> {
    static Span range(const Span& a) {
        return Rule<op::Cos>::range(a).avoids_zero() ? a.through(arb_tan) : Span::unknown();
    }
    static Series series(slong n, const Series& a) { return a.map(arb_poly_tan_series, n); }
};

template <> struct Rule<op::Cosh> {
    static Span range(const Span& a) { return absolute(a).through(arb_cosh); }
    static Series series(slong n, const Series& a) { return a.map(arb_poly_cosh_series, n); }
};

template <> struct Rule<op::Tanh> : MonotoneRule<op::Tanh, arb_tanh> {
    /// tanh a = 2 / (1 + e^(-2a)) - 1, on the side where the exponential is small.
    static Series series(slong n, const Series& a) {
        if (midpoint(a[0]) < Ball(0)) {
            return -series(n, -a);
        }
        const Series one{Ball(1)};
        const Series sum = one + Rule<op::Exp>::series(n, Ball(-2) * a);
        return Rule<op::Divide>::series(n, Series{Ball(2)}, sum) - one;
    }
};

template <> struct Rule<op::Sech> {
    static Span range(const Span& a) { return absolute(a).through(arb_sech); }
    /// sech a = 2 e^(-a) / (1 + e^(-2a)), on the side where the exponential is small.
    static Series series(slong n, const Series& a) {
        const Series decay = Rule<op::Exp>::series(n, midpoint(a[0]) < Ball(0) ? a : -a);
        const Series sum = Series{Ball(1)} + Rule<op::Multiply>::series(n, decay, decay);
        return Rule<op::Divide>::series(n, Ball(2) * decay, sum);
    }
};

template <> struct Rule<op::Expm1> : MonotoneRule<op::Expm1, arb_expm1> {
    static Series series(slong n, const Series& a) {
        Series result = Rule<op::Exp>::series(n, a);
        result.set(0, a[0].map(arb_expm1));
        return result;
    }
};

template <> struct Rule<op::Log1p> : MonotoneRule<op::Log1p, arb_log1p> {
    static Series series(slong n, const Series& a) {
        return from_slope(n, a, arb_log1p, Series{Ball(1)} + a);
    }
};

template <> struct Rule<op::Log10> : MonotoneRule<op::Log10, ball_log10> {
    static Series series(slong n, const Series& a) {
        return from_slope(n, a, ball_log10, Ball(10, a.bits()).map(arb_log) * a);
    }
};

template <> struct Rule<op::Asinh> : MonotoneRule<op::Asinh, arb_asinh> {
    static Series series(slong n, const Series& a) {
        const Series sum = Series{Ball(1)} + Rule<op::Multiply>::series(n, a, a);
        return from_slope(n, a, arb_asinh, Rule<op::Sqrt>::series(n, sum));
    }
};

template <> struct Rule<op::Acosh> : MonotoneRule<op::Acosh, arb_acosh> {
    static Series series(slong n, const Series& a) {
        return from_slope(n, a, arb_acosh, Rule<op::Sqrt>::series(n, -one_less_square(n, a)));
    }
};

template <> struct Rule<op::Atanh> : MonotoneRule<op::Atanh, arb_atanh> {
    static Series series(slong n, const Series& a) {
        return from_slope(n, a, arb_atanh, one_less_square(n, a));
    }
};

template <> struct Rule<op::Power> {
    static bool is_whole(const Span& b) { return b.low == b.high && is_small_integer(b.low); }

    static Span range(const Span& a, const Span& b) {
        if (is_whole(b)) {
            if (b.low < Ball(0) && !a.avoids_zero()) {
                return Span::unknown();
            }
            const Span base = is_small_integer(scaled(b.low, -1)) ? absolute(a) : a;
            return Span::around({corner(base.low, b.low), corner(base.high, b.low)});
        }
        // For a >= 0 the power is monotone in each argument, so the corners decide.
        const Span base = mirrored_above(a, 0);
        const Span sizes = Span::around({corner(base.low, b.low), corner(base.low, b.high),
                                         corner(base.high, b.low), corner(base.high, b.high)});
        // An exponent that may be whole gives a negative base a value, which is +-|a|^b.
        return a.low < Ball(0) && b.holds_whole_number() ? Span{-sizes.high, sizes.high} : sizes;
    }

    static Series series(slong n, const Series& a, const Series& b) {
        if (b.length() <= 1 && is_small_integer(b[0])) {
            const slong count = arf_get_si(arb_midref(b[0].get()), ARF_RND_DOWN);
            const Series base = count < 0 ? Rule<op::Divide>::series(n, Series{Ball(1)}, a) : a;
            return base.map(arb_poly_pow_ui_trunc_binexp, std::labs(count), n);
        }
        if (!(a[0] > Ball(0))) {
            return {Ball::unknown()};
        }
        return b.length() <= 1 ? a.map(arb_poly_pow_arb_series, b[0], n)
                               : a.map(arb_poly_pow_series, b, n);
    }

    static Ball corner(const Ball& a, const Ball& b) {
        if (a == Ball(0)) {
            return b >= Ball(0) ? Ball(b == Ball(0) ? 1 : 0, a.bits()) : Ball::unknown();
        }
        return is_finite(a) ? Ball::combine(arb_pow, a, b) : a;
    }
};

// A piecewise operation says which argument it equals where its first is below its second (or
// below 0, if it has only one), and where it is above. Its series is that of the argument.
template <std::size_t Below, std::size_t Above>
struct PiecewiseRule {
    static constexpr std::size_t below = Below;
    static constexpr std::size_t above = Above;
};

template <> struct Rule<op::Abs> : PiecewiseRule<0, 0> {
    static Span range(const Span& a) { return absolute(a); }
};

template <> struct Rule<op::Min> : PiecewiseRule<0, 1> {
    static Span range(const Span& a, const Span& b) { return least_of(a, b); }
};

template <> struct Rule<op::Max> : PiecewiseRule<1, 0> {
    static Span range(const Span& a, const Span& b) { return -least_of(-a, -b); }
};

template <> struct Rule<op::IfLess> : PiecewiseRule<2, 3> {
    static Span range(const Span& /*a*/, const Span& /*b*/, const Span& p, const Span& q) {
        return Span::around({p.low, p.high, q.low, q.high});
    }
};
// clang-format on

/// An operation's series, where argument(i) is that of its i-th argument. Not finite for a
/// piecewise one.
template <class Arguments>
Series operation_series(std::size_t operation, slong terms, const Arguments& argument) {
    Series result{Ball::unknown()};
    visit_operation(operation, [&]<class Operation>(Operation) {
        if constexpr (Operation::crossing == op::Crossing::smooth) {
            result = with_indices<Operation::arity>(
                [&](auto... i) { return Rule<Operation>::series(terms, argument(i)...); });
        }
    });
    return result;
}

}  // namespace layerbound::detail
