// What `enclose` and `true_error` take and give, for both engines.
#pragma once

#include <boost/multiprecision/mpfr.hpp>
#include <layerbound/enclose/largest_gap.hpp>
#include <layerbound/expression/setting.hpp>
#include <limits>
#include <optional>
#include <type_traits>

namespace layerbound {

template <Scalar Real>
struct Enclosure {
    Real lower;
    Real upper;
};

template <Scalar Real>
struct TrueErrorOptions {
    /// The result has at_most <= at_least (1 + accuracy) + floor.
    Setting<Real> accuracy = detail::ratio<Real>(1, 100);
    std::optional<Setting<Real>> floor{};  // the type's epsilon times max |u| / 100, unless given
};

template <Scalar Real>
struct TrueError {
    Real at_least;
    Real at_most;
    Real worst_x;  // where the error is at least `at_least`, rounded
};

namespace detail {

template <class Real, int Digits = std::numeric_limits<Real>::digits10>
using ReferenceFor = std::conditional_t<
    std::numeric_limits<Real>::is_specialized,
    boost::multiprecision::number<
        boost::multiprecision::mpfr_float_backend<(Digits <= 20 ? 50 : Digits % 1'000'000 + 35)>,
        boost::multiprecision::et_off>,
    Real>;

struct GaugeSettings {
    Ball size;
    Ball accuracy;
    Ball floor;
};

template <Scalar Real>
GaugeSettings gauge_settings(const TrueErrorOptions<Real>& options, const Real& u_most) {
    const Ball accuracy = exact_ball(options.accuracy.value(), 64);
    const Ball epsilon = exact_ball(machine_epsilon<Real>(), 64);
    const Ball size = u_most > Real(0) ? exact_ball(u_most, 64) : epsilon;
    const Ball floor =
        options.floor ? exact_ball(options.floor->value(), 64) : epsilon * size / Ball(100);
    if (!(accuracy > scaled(epsilon, 5)) || !(floor > Ball(0))) {
        throw InvalidInput("the accuracy is " + quote(accuracy, 6) + " and the floor is " +
                           quote(floor, 6) +
                           "; the floor must be positive, and the accuracy above 32 epsilon");
    }
    return {size, accuracy, floor};
}

template <Scalar Real>
TrueError<Real> rounded_peak(const Peak& peak, const Real& left, const Real& right) {
    return {round_down<Real>(peak.at_least), round_up<Real>(peak.at_most),
            clamped(round_up<Real>(peak.x), left, right)};
}

}  // namespace detail
}  // namespace layerbound
