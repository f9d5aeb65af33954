// exp, sin and cos for scalars and lanes. Sampling them is much of the paper's method, so vectors
// of double have kernels of their own, with no division and no conversion to integers, which only
// AVX-512 has for 64 bits.
//
// The argument is reduced as by Cody and Waite. The polynomials interpolate at Chebyshev points of
// the reduced range, and are off by less than 2e-17 of the result before rounding.
#pragma once

#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <layerbound/scalar/lanes.hpp>
#include <limits>
#include <numbers>

namespace layerbound::detail {

template <class T>
concept DoubleVector = Vector<T> && std::same_as<typename T::value_type, double>;

namespace lane_kernel {

template <DoubleVector T>
using Bits = xsimd::batch<std::uint64_t, typename T::arch_type>;

inline constexpr int fraction_bits = std::numeric_limits<double>::digits - 1;
inline constexpr int sign_bit = 63;

/// The whole number nearest to a product, which must be below 2^51.
template <DoubleVector T>
struct Nearest {
    T value;
    Bits<T> low_bits;  // only the lowest 51 are the number's

    [[gnu::always_inline]] Nearest(const T& a, double b) {
        const T shift(0x1.8p52);  // doubles of this size are 1 apart
        const T shifted = xsimd::fma(a, T(b), shift);
        // The sum is positive. `magnitude` keeps -fassociative-math from cancelling the shift.
        value = magnitude(shifted) - shift;
        low_bits = std::bit_cast<Bits<T>>(shifted);
    }
};

template <std::size_t Exponent, class T>
[[gnu::always_inline]] inline T by_squaring(const T& t) {
    if constexpr (Exponent == 1) {
        return t;
    } else {
        return by_squaring<Exponent / 2>(T(t * t));
    }
}

/// By Estrin's scheme, whose chain of dependent steps is far shorter than Horner's.
template <std::size_t Count, class T>
[[gnu::always_inline]] inline T polynomial(const double* ascending, const T& t) {
    if constexpr (Count == 1) {
        return T(*ascending);
    } else {
        constexpr std::size_t low = std::bit_floor(Count - 1);
        return xsimd::fma(polynomial<Count - low>(ascending + low, t), by_squaring<low>(t),
                          polynomial<low>(ascending, t));
    }
}

/// For results that are normal numbers.
template <DoubleVector T>
[[gnu::always_inline]] inline T exp(const T& a) {
    // The first part has 33 bits, so its multiples are exact.
    constexpr std::array ln_two{0x1.62e42fefp-1, 0x1.473de6af278edp-34};
    // (exp(r) - 1 - r) / r^2 for |r| <= ln(2) / 2
    constexpr std::array rest{0.5000000000000001,     0.16666666666666669,
                              0.04166666666662413,    0.008333333333330062,
                              0.0013888888917213717,  0.00019841269863053618,
                              2.4801521295954376e-05, 2.7557268459997064e-06,
                              2.7620088445409746e-07, 2.510038549551032e-08};
    const Nearest<T> doublings(a, std::numbers::log2e);
    const T r =
        xsimd::fma(doublings.value, T(-ln_two[1]), xsimd::fma(doublings.value, T(-ln_two[0]), a));
    const T reduced = T(1) + xsimd::fma(T(r * r), polynomial<rest.size()>(rest.data(), r), r);
    return std::bit_cast<T>(std::bit_cast<Bits<T>>(reduced) +
                            (doublings.low_bits << fraction_bits));
}

/// For |r| <= pi/4.
template <DoubleVector T>
[[gnu::always_inline]] inline T small_sin(const T& r) {
    // (sin(r) - r) / r^3, in powers of r^2
    constexpr std::array rest{-0.16666666666666666,    0.008333333333330946,
                              -0.0001984126983675497,  2.755731610068303e-06,
                              -2.5051131455427946e-08, 1.591810123027412e-10};
    const T square = r * r;
    return xsimd::fma(T(r * square), polynomial<rest.size()>(rest.data(), square), r);
}

template <DoubleVector T>
[[gnu::always_inline]] inline T small_cos(const T& r) {
    // (cos(r) - 1 + r^2/2) / r^4, in powers of r^2
    constexpr std::array rest{0.041666666666666664,   -0.0013888888888887395,
                              2.4801587298763433e-05, -2.7557317270560326e-07,
                              2.0876146024689747e-09, -1.1382614868556325e-11};
    const T square = r * r;
    return xsimd::fma(
        square, xsimd::fma(square, polynomial<rest.size()>(rest.data(), square), T(-0.5)), T(1));
}

/// Below this, an angle has fewer than 2^20 quarter turns.
inline constexpr double largest_angle = 1e6;

/// sin(angle + Ahead pi/2), for 0 <= angle <= largest_angle.
template <std::uint64_t Ahead, DoubleVector T>
[[gnu::always_inline]] inline T wave(const T& angle) {
    // The first two parts have 33 bits, so their multiples are exact. The 119 bits of all three
    // leave 50 even at the doubles that are nearest to a zero.
    constexpr std::array half_pi{0x1.921fb544p+0, 0x1.0b4611a6p-34, 0x1.3198a2e037073p-69};
    const Nearest<T> quarters(angle, 2 * std::numbers::inv_pi);
    T r = xsimd::fma(quarters.value, T(-half_pi[0]), angle);
    r = xsimd::fma(quarters.value, T(-half_pi[1]), r);
    r = xsimd::fma(quarters.value, T(-half_pi[2]), r);
    const Bits<T> quadrant = quarters.low_bits + Bits<T>(Ahead);
    // The lowest bit goes into an exponent, since SSE2 cannot compare integers of 64 bits.
    const auto odd = std::bit_cast<T>((quadrant << sign_bit) >> 1) > T(0);
    const T sign = std::bit_cast<T>((quadrant >> 1) << sign_bit);
    // Neighbouring points mostly share a quadrant, and then one polynomial serves them all.
    if (!xsimd::any(odd)) {
        return small_sin(r) ^ sign;
    }
    const T cosine = small_cos(r);
    return (xsimd::all(odd) ? cosine : xsimd::select(odd, cosine, small_sin(r))) ^ sign;
}

}  // namespace lane_kernel

template <class T>
[[gnu::always_inline]] inline T exp_in_lanes(const T& a) {
    constexpr double largest = 80;  // the result is a normal number in float too
    const auto general = [](const auto& t) { return math::exp(t); };
    if constexpr (DoubleVector<T>) {
        return all_up_to(magnitude(a), largest) ? lane_kernel::exp(a) : lane_by_lane(a, general);
    } else {
        return within(a, -largest, largest, general);
    }
}

template <class T>
[[gnu::always_inline]] inline T sin_in_lanes(const T& a) {
    const auto general = [](const auto& t) { return math::sin(t); };
    if constexpr (DoubleVector<T>) {
        const T size = magnitude(a);
        return all_up_to(size, lane_kernel::largest_angle) ? lane_kernel::wave<0>(size) ^ (a ^ size)
                                                           : lane_by_lane(a, general);
    } else {
        return trigonometric(a, general);
    }
}

template <class T>
[[gnu::always_inline]] inline T cos_in_lanes(const T& a) {
    const auto general = [](const auto& t) { return math::cos(t); };
    if constexpr (DoubleVector<T>) {
        const T size = magnitude(a);
        return all_up_to(size, lane_kernel::largest_angle) ? lane_kernel::wave<1>(size)
                                                           : lane_by_lane(a, general);
    } else {
        return trigonometric(a, general);
    }
}

}  // namespace layerbound::detail
