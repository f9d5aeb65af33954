// Functions that a scalar type need not bring. The built-in types take them from the standard
// library, lane by lane. For all others they are built from exp, log, sqrt, atan and erf, in forms
// that do not cancel, and are good to a few roundings.
#pragma once

#include <cmath>
#include <concepts>
#include <layerbound/scalar/lanes.hpp>
#include <layerbound/scalar/scalar.hpp>

namespace layerbound::detail::math {

namespace composed {

/// Kahan's form: the rounding of e^a enters both e - 1 and log e, and cancels.
template <Scalar Real>
Real expm1(const Real& a) {
    const Real e = math::exp(a);
    if (!(magnitude(a) < Real(1))) {
        return e - Real(1);
    }
    return e == Real(1) ? a : Real(Real(e - Real(1)) * Real(a / math::log(e)));
}

template <Scalar Real>
Real log1p(const Real& a) {
    const Real sum = Real(1) + a;
    if (!(magnitude(a) < Real(1))) {
        return math::log(sum);
    }
    return sum == Real(1) ? a : Real(math::log(sum) * Real(a / Real(sum - Real(1))));
}

template <Scalar Real>
Real log10(const Real& a) {
    return math::log(a) / math::log(Real(10));
}

template <Scalar Real>
Real asin(const Real& a) {
    const Real cosine = math::sqrt(Real(Real(1) - a) * Real(Real(1) + a));
    return Real(2) * math::atan(a / Real(Real(1) + cosine));
}

template <Scalar Real>
Real acos(const Real& a) {
    if (a < Real(0)) {
        return math::pi<Real>() - composed::acos(Real(-a));
    }
    return Real(2) * math::atan(math::sqrt(Real(Real(1) - a) / Real(Real(1) + a)));
}

template <Scalar Real>
Real asinh(const Real& a) {
    if (a < Real(0)) {
        return -composed::asinh(Real(-a));
    }
    if (a > Real(2)) {  // a^2 may overflow
        const Real inverse = Real(1) / a;
        return math::log(a) + math::log(Real(1) + math::sqrt(Real(1) + inverse * inverse));
    }
    const Real square = a * a;
    return composed::log1p(Real(a + square / Real(Real(1) + math::sqrt(Real(1) + square))));
}

template <Scalar Real>
Real acosh(const Real& a) {
    return Real(2) * composed::asinh(math::sqrt(Real(a - Real(1)) / Real(2)));
}

template <Scalar Real>
Real atanh(const Real& a) {
    if (a < Real(0)) {
        return -composed::atanh(Real(-a));
    }
    return composed::log1p(Real(Real(2) * a / Real(Real(1) - a))) / Real(2);
}

/// Beyond 1, Laplace's continued fraction a + (1/2)/(a + (2/2)/(a + ...)), from the bottom up.
/// With n terms it errs by about exp(-2 a sqrt(2n)).
template <Scalar Real>
Real erfc(const Real& a) {
    if (!(a > Real(1)) || !is_finite(a)) {
        return Real(1) - math::erf(a);
    }
    const Real wanted = -math::log(machine_epsilon<Real>());
    int terms = 8;
    while (Real(a * math::sqrt(Real(2 * terms))) < wanted || Real(terms) < wanted) {
        terms *= 2;
    }
    Real fraction = a;
    for (int k = terms; k > 0; --k) {
        fraction = a + ratio<Real>(k, 2) / fraction;
    }
    return math::exp(-a * a) / Real(fraction * math::sqrt(math::pi<Real>()));
}

}  // namespace composed

#define LAYERBOUND_SPECIAL(function)                                               \
    template <class T>                                                             \
    T function(const T& a) {                                                       \
        if constexpr (Vector<T>) {                                                 \
            return lane_by_lane(a, [](auto lane) { return std::function(lane); }); \
        } else if constexpr (std::floating_point<T>) {                             \
            return std::function(a);                                               \
        } else {                                                                   \
            return composed::function(a);                                          \
        }                                                                          \
    }
LAYERBOUND_SPECIAL(expm1)
LAYERBOUND_SPECIAL(log1p)
LAYERBOUND_SPECIAL(log10)
LAYERBOUND_SPECIAL(asin)
LAYERBOUND_SPECIAL(acos)
LAYERBOUND_SPECIAL(asinh)
LAYERBOUND_SPECIAL(acosh)
LAYERBOUND_SPECIAL(atanh)
#undef LAYERBOUND_SPECIAL

namespace lookup {

using std::erfc;

/// The result must be a Real, or an implicit conversion to double would pass for it.
template <class Real>
concept HasErfc = std::same_as<Value<decltype(erfc(std::declval<const Real&>()))>, Real>;

}  // namespace lookup

/// The continued fraction is slow, so a type's own erfc comes first.
template <Scalar Real>
Real erfc(const Real& a) {
    if constexpr (lookup::HasErfc<Real>) {
        using std::erfc;
        return erfc(a);
    } else {
        return composed::erfc(a);
    }
}

}  // namespace layerbound::detail::math
