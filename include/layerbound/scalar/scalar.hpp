// What a number type must offer, and the small helpers that generic code builds on it.
// The helpers accept expression templates and always return plain values.
#pragma once

#include <cmath>
#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <limits>
#include <ostream>
#include <type_traits>

namespace layerbound {

/// A binary floating-point type. Its `sqrt`, `exp`, `log`, `cos` and `atan`, and any other function
/// that a coefficient uses, are found in `std` or by argument-dependent lookup. Piecewise data and
/// formulas need every function of the table.
template <class Real>
concept Scalar =
    !std::integral<Real> && requires(Real a, const Real b, const Real c, std::ostream& out) {
    Real(b + c);
    Real(b - c);
    Real(b * c);
    Real(b / c);
    Real(-b);
    a += b;
    a -= b;
    a *= b;
    a /= b;
    { b < c } -> std::convertible_to<bool>;
    { b <= c } -> std::convertible_to<bool>;
    { b > c } -> std::convertible_to<bool>;
    { b >= c } -> std::convertible_to<bool>;
    { b == c } -> std::convertible_to<bool>;
    out << b;
}
&&std::semiregular<Real>&& std::constructible_from<Real, int>;

namespace detail {

template <class T>
concept ExpressionTemplate = requires {
    typename T::result_type;
    typename T::tag_type;
};

template <class T>
struct ValueOf {
    using type = T;
};

template <ExpressionTemplate T>
struct ValueOf<T> {
    using type = typename T::result_type;
};

/// The number that T stands for: T itself, unless it is an unevaluated Boost expression.
template <class T>
using Value = typename ValueOf<std::remove_cvref_t<T>>::type;

template <class T>
Value<T> magnitude(const T& number) {
    if constexpr (std::floating_point<T>) {
        return std::abs(number);
    } else {
        Value<T> value(number);
        if (value < Value<T>(0)) {
            value = -value;
        }
        return value;
    }
}

template <class A, class B>
Value<A> larger(const A& a, const B& b) {
    return a < b ? Value<A>(b) : Value<A>(a);
}

template <class A, class B>
Value<A> smaller(const A& a, const B& b) {
    return b < a ? Value<A>(b) : Value<A>(a);
}

template <class T>
Value<T> positive_part(const T& number) {
    return larger(number, Value<T>(0));
}

/// A scalar is its own upper end, so that a bound is written once for scalars and enclosures.
template <Scalar Real>
Real upper_end(const Real& number) {
    return number;
}

template <class Real>
Real clamped(const Real& value, const Real& low, const Real& high) {
    return smaller(larger(value, low), high);
}

template <class Real>
bool is_finite(const Real& value) {
    return Real(value * Real(0)) == Real(0);
}

template <class Real>
bool is_nan(const Real& value) {
    return !(value <= Real(0)) && !(value > Real(0));
}

/// An integer of any width, from a type that is only known to take `int`.
template <class Real, std::integral Whole>
Real whole(Whole number) {
    if constexpr (std::floating_point<Real>) {
        return static_cast<Real>(number);
    } else {
        constexpr int radix = 1 << 30;
        const Real low(static_cast<int>(number % radix));
        return number / radix == 0 ? low : Real(whole<Real>(number / radix) * Real(radix) + low);
    }
}

template <class Real>
Real ratio(int numerator, int denominator) {
    return Real(numerator) / Real(denominator);
}

template <class T>
T integer_power(T base, unsigned long long exponent) {
    T result(1);
    for (; exponent != 0; exponent /= 2) {
        if (exponent % 2 == 1) {
            result *= base;
        }
        if (exponent > 1) {
            base *= T(base);
        }
    }
    return result;
}

/// The gap between 1 and the next number. Variable-precision types have to be measured.
template <Scalar Real>
Real machine_epsilon() {
    if constexpr (std::numeric_limits<Real>::is_specialized) {
        return std::numeric_limits<Real>::epsilon();
    } else {
        Real gap(1);
        // Long strides first, since there may be thousands of bits.
        for (const int stride : {1 << 30, 2}) {
            const Real factor = Real(1) / Real(stride);
            while (Real(Real(1) + Real(gap * factor)) > Real(1)) {
                gap *= factor;
            }
        }
        return gap;
    }
}

/// The least n >= 0 with value <= 10^n, or `most` if that is smaller.
template <Scalar Real>
int decades(Real value, int most = 100'000) {
    int count = 0;
    for (; value > Real(1) && count < most; ++count) {
        value /= Real(10);
    }
    return count;
}

/// sum += a * b, without the temporary that costs a multiprecision type an allocation.
template <class Real>
void add_product(Real& sum, const Real& a, const Real& b, [[maybe_unused]] Real& scratch) {
    if constexpr (std::floating_point<Real>) {
        sum += a * b;
    } else {
        scratch = a;
        scratch *= b;
        sum += scratch;
    }
}

// The library's own `sin` builds expressions and hides the standard one, so numbers go through
// here.
namespace math {

#define LAYERBOUND_FORWARD(function)                   \
    template <class T>                                 \
    Value<T> function(const T& argument) {             \
        using std::function;                           \
        return Value<T>(function(Value<T>(argument))); \
    }

LAYERBOUND_FORWARD(exp)
LAYERBOUND_FORWARD(log)
LAYERBOUND_FORWARD(sqrt)
LAYERBOUND_FORWARD(sin)
LAYERBOUND_FORWARD(cos)
LAYERBOUND_FORWARD(tan)
LAYERBOUND_FORWARD(sinh)
LAYERBOUND_FORWARD(cosh)
LAYERBOUND_FORWARD(tanh)
LAYERBOUND_FORWARD(atan)
LAYERBOUND_FORWARD(erf)

#undef LAYERBOUND_FORWARD

template <class Real>
Real pi() {
    return Real(4) * math::atan(Real(1));
}

}  // namespace math
}  // namespace detail
}  // namespace layerbound
