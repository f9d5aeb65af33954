// The functions of the table on ranges, by series with enclosed tails. Of libm they use only sqrt,
// which is correctly rounded, and frexp and ldexp, which change only an exponent.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <layerbound/expression/operations.hpp>
#include <layerbound/expression/symbolic/range.hpp>
#include <numbers>

namespace layerbound::detail::symbolic {

class RangeFunctions {
public:
    static SignRange pi() { return rounded(std::numbers::pi_v<Real>); }

    /// A function of one argument from the table. One that is not listed gives the whole line.
    /// The result means something only for a number strictly inside the function's domain.
    static SignRange of(std::size_t operation, const SignRange& a) {
        switch (operation) {
            case operation_index<op::Exp>: return exp(a);
            case operation_index<op::Expm1>: return expm1(a);
            case operation_index<op::Log>: return log(a);
            case operation_index<op::Log1p>: return log1p(a);
            case operation_index<op::Sqrt>: return sqrt(a);
            case operation_index<op::Atan>: return atan(a);
            case operation_index<op::Sinh>: return half * (expm1(a) - expm1(-a));
            case operation_index<op::Atanh>: return half * (log1p(a) - log1p(-a));
            case operation_index<op::Tanh>: return odd(tanh_at, a);
            case operation_index<op::Asinh>: return odd(asinh_at, a);
            case operation_index<op::Erf>: return odd(erf_at, a);
            case operation_index<op::Asin>: return odd(asin_at, within(a, -1, 1));
            case operation_index<op::Acos>: return rising(acos_of_minus, within(-a, -1, 1), 1);
            case operation_index<op::Acosh>: return rising(acosh_at, within(a, 1, infinity), 1);
            case operation_index<op::Cosh>: return rising(cosh_at, a.magnitude(), 1);
            case operation_index<op::Erfc>: return rising(erfc_of_minus, -a, 1);
            case operation_index<op::Abs>: return a.magnitude();
            case operation_index<op::Sin>: return wave(a, 0, a.magnitude().high < 3 ? a.sign : 0);
            case operation_index<op::Cos>: return wave(a, 1, 0);
            default: return {};
        }
    }

private:
    using Real = SignRange::Real;
    using AtPoint = SignRange (*)(Real);

    static constexpr Real infinity = SignRange::Limits::infinity();
    static constexpr SignRange half{0.5L, 0.5L, 1};
    static constexpr SignRange one{1, 1, 1};
    static constexpr SignRange two{2, 2, 1};

    // With these many terms each tail is below 2^-64, on the arguments that are stated below.
    static constexpr int exp_terms = 19;
    static constexpr int arc_terms = 25;
    static constexpr int wave_terms = 11;
    static constexpr int erf_terms = 21;
    static constexpr int erfc_levels = 280;

    static SignRange exactly(Real a) { return SignRange::exactly(a); }
    static SignRange rounded(Real a) { return SignRange::around(a, a); }
    static SignRange log_of_two() { return rounded(std::numbers::ln2_v<Real>); }

    static SignRange within(const SignRange& a, Real least, Real most) {
        return {std::clamp(a.low, least, most), std::clamp(a.high, least, most), a.sign};
    }

    static SignRange rising(AtPoint f, const SignRange& a, int sign) {
        return SignRange::around(f(a.low).low, f(a.high).high, sign);
    }

    /// A rising odd function, which is given for positive arguments.
    static SignRange odd(AtPoint f, const SignRange& a) {
        const auto at = [f](Real t) {
            if (t == 0) {
                return exactly(0);
            }
            return t < 0 ? -f(-t) : f(t);
        };
        return SignRange::around(at(a.low).low, at(a.high).high, a.sign);
    }

    /// 1 + t r(1) (1 + t r(2) (1 + ...)), where r(k) is rounded once. It needs |t r(k)| <= 1/2 for
    /// all k > terms, so that the innermost bracket is between 0 and 2.
    static SignRange series(const SignRange& t, int terms, Real (*r)(Real)) {
        SignRange sum{0, 2};
        for (int k = terms; k > 0; --k) {
            sum = one + t * rounded(r(k)) * sum;
        }
        return sum;
    }

    /// For |a| < 0.7.
    static SignRange small_expm1(const SignRange& a) {
        return a * series(a, exp_terms, [](Real k) { return 1 / (k + 1); });
    }

    /// atanh(a) if `square` is a^2, and atan(a) if it is -a^2. For |a| < 0.42.
    static SignRange small_arc(const SignRange& a, const SignRange& square) {
        return a * series(square, arc_terms, [](Real k) { return (2 * k - 1) / (2 * k + 1); });
    }

    static SignRange sqrt(const SignRange& a) {
        const SignRange inside = within(a, 0, infinity);
        return SignRange::around(std::sqrt(inside.low), std::sqrt(inside.high), a.sign);
    }

    static SignRange exp(const SignRange& a) { return rising(exp_at, a, 1); }
    static SignRange expm1(const SignRange& a) { return rising(expm1_at, a, a.sign); }
    static SignRange log(const SignRange& a) { return rising(log_at, a, 0); }
    static SignRange log1p(const SignRange& a) { return rising(log1p_at, a, a.sign); }
    static SignRange atan(const SignRange& a) { return odd(atan_at, a); }

    static SignRange exp_at(Real a) {
        if (std::abs(a) > SignRange::Limits::max_exponent) {  // e^|a| > 2^|a| overflows
            return a > 0 ? exactly(infinity) : exactly(infinity).reciprocal();
        }
        const auto twos = static_cast<int>(a / std::numbers::ln2_v<Real>);
        const SignRange rest = one + small_expm1(exactly(a) - exactly(twos) * log_of_two());
        return SignRange::around(std::ldexp(rest.low, twos), std::ldexp(rest.high, twos), 1);
    }

    static SignRange expm1_at(Real a) {
        return std::abs(a) < 0.5L ? small_expm1(exactly(a)) : exp_at(a) - one;
    }

    static SignRange log_at(Real a) {
        if (a <= 0 || a == infinity) {
            return {};
        }
        int twos = 0;
        const Real fraction = std::frexp(a, &twos);
        // The rest is in [3/4, 3/2), so nothing cancels near a = 1, and taking 1 from it is exact.
        const bool doubles = fraction < 0.75L;
        return log1p_at((doubles ? 2 * fraction : fraction) - 1) +
               exactly(doubles ? twos - 1 : twos) * log_of_two();
    }

    /// log(1 + a) = 2 atanh(a / (2 + a)).
    static SignRange log1p_at(Real a) {
        if (std::abs(a) >= 0.5L) {
            return log(one + exactly(a));
        }
        const SignRange t = exactly(a) / (two + exactly(a));
        return two * small_arc(t, t * t);
    }

    /// atan(s) = 2 atan(s / (1 + sqrt(1 + s^2))) = pi/2 - atan(1/s).
    static SignRange atan_at(Real a) {
        const SignRange s = a > 1 ? one / exactly(a) : exactly(a);
        const SignRange t = s / (one + sqrt(one + s * s));
        const SignRange angle = two * small_arc(t, -(t * t));
        return a > 1 ? half * pi() - angle : angle;
    }

    static SignRange cosh_at(Real a) {
        const SignRange growth = exp_at(a);
        return half * (growth + growth.reciprocal());
    }

    static SignRange tanh_at(Real a) { return one / (one + two / expm1(two * exactly(a))); }

    /// log(a + sqrt(1 + a^2)), in a form that neither cancels nor overflows in the square.
    static SignRange asinh_at(Real a) {
        const SignRange s = one / exactly(a);
        return log1p(exactly(a) + exactly(a) / (s + sqrt(one + s * s)));
    }

    static SignRange acosh_at(Real a) {
        const SignRange t = exactly(a) - one;
        return log1p(t + sqrt(t) * sqrt(t + two));
    }

    static SignRange asin_at(Real a) {
        const SignRange s = exactly(a);
        return two * atan(s / (one + sqrt((one - s) * (one + s))));
    }

    static SignRange acos_of_minus(Real a) {
        return two * atan(sqrt((one + exactly(a)) / (one - exactly(a))));
    }

    static SignRange bell(const SignRange& a) { return exp(-(a * a)) / sqrt(pi()); }

    /// Up to 1, erf(a) = 2 a bell(a) (1 + 2 a^2/3 (1 + 2 a^2/5 (1 + ...))).
    static SignRange erf_at(Real a) {
        if (a > 1) {
            return one - erfc_of_minus(-a);
        }
        const SignRange s = exactly(a);
        return two * s * bell(s) * series(s * s, erf_terms, [](Real k) { return 2 / (2 * k + 1); });
    }

    /// Past 1, erfc(s) = bell(s) / (s + (1/2) / (s + (2/2) / (s + ...))), and each tail exceeds s.
    static SignRange erfc_of_minus(Real a) {
        if (a >= -1) {
            return one + odd(erf_at, exactly(a));
        }
        const SignRange s = exactly(-a);
        SignRange tail{s.low, infinity, 1};
        for (int k = erfc_levels; k > 0; --k) {
            tail = s + exactly(0.5L * k) / tail;
        }
        return bell(s) / tail;
    }

    /// sin(a + shift pi/2). It is within high - low of its value at low, since its slope is <= 1.
    static SignRange wave(const SignRange& a, int shift, int sign) {
        constexpr Real farthest = 1 / (32 * SignRange::slack);  // so that |rest| < 1
        if (!(a.high - a.low < 1 && std::abs(a.low) < farthest)) {
            return SignRange::around(-1, 1, sign);
        }
        const Real quarters = 2 * a.low / std::numbers::pi_v<Real>;
        const auto turns = static_cast<long long>(quarters + (quarters < 0 ? -0.5L : 0.5L));
        const SignRange rest = exactly(a.low) - exactly(static_cast<Real>(turns)) * half * pi();
        const SignRange t = -(rest * rest);
        const long long phase = (turns % 4 + 4 + shift) % 4;
        const SignRange value =
            phase % 2 == 0
                ? rest * series(t, wave_terms, [](Real k) { return 1 / (2 * k * (2 * k + 1)); })
                : series(t, wave_terms, [](Real k) { return 1 / (2 * k * (2 * k - 1)); });
        const SignRange sum =
            (phase < 2 ? value : -value) + SignRange::around(a.low - a.high, a.high - a.low);
        return SignRange::around(sum.low, sum.high, sign);
    }
};

}  // namespace layerbound::detail::symbolic
