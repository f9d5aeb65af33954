// Vector lanes for float and double. Each helper also takes a scalar, as a vector of one lane, so
// a kernel is written once for both. Only this header and lane_functions.hpp know xsimd.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <layerbound/scalar/scalar.hpp>
#include <limits>
#include <type_traits>

// GCC 12 warns, wrongly, about its own AVX-512 intrinsics.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <xsimd/xsimd.hpp>
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic pop
#endif

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "layerbound: -ffast-math removes the checks that the error bounds rely on"
#endif

namespace layerbound::detail {

#ifdef XSIMD_NO_SUPPORTED_ARCHITECTURE
template <class Real>
concept HasLanes = false;
#else
template <class Real>
concept HasLanes = std::same_as<Real, float> || std::same_as<Real, double>;
#endif

template <class T>
concept Vector = xsimd::is_batch<T>::value;

template <class Real>
struct WidestOf {
    using type = Real;
};

template <HasLanes Real>
struct WidestOf<Real> {
    using type = xsimd::batch<Real>;
};

/// The widest vector of Real that the target has, or Real itself.
template <class Real>
using Lanes = typename WidestOf<Real>::type;

template <class T>
inline constexpr std::size_t lane_count = 1;

template <Vector T>
inline constexpr std::size_t lane_count<T> = T::size;

template <class T, class Real>
decltype(auto) load_lanes(const Real* from) {
    if constexpr (Vector<T>) {
        return T::load_unaligned(from);
    } else {
        return *from;
    }
}

template <class T, class Real>
void store_lanes(Real* to, const T& value) {
    if constexpr (Vector<T>) {
        value.store_unaligned(to);
    } else {
        *to = value;
    }
}

/// The first place from `start` on where a vector T does not straddle two cache lines.
template <class T, class Real>
Real* aligned_for(Real* start) {
    if constexpr (Vector<T>) {
        const std::size_t past = reinterpret_cast<std::uintptr_t>(start) % sizeof(T);
        return start + (sizeof(T) - past) % sizeof(T) / sizeof(Real);
    } else {
        return start;
    }
}

template <class T>
auto split_lanes(const T& value) {
    if constexpr (Vector<T>) {
        std::array<typename T::value_type, T::size> lanes{};
        value.store_unaligned(lanes.data());
        return lanes;
    } else {
        return std::array<T, 1>{value};
    }
}

template <Vector T>
T magnitude(const T& value) {
    return xsimd::abs(value);
}

template <Vector T>
T larger(const T& a, const T& b) {
    return xsimd::max(a, b);
}

template <Vector T>
T smaller(const T& a, const T& b) {
    return xsimd::min(a, b);
}

/// a b + c, fused where the target can. Clang does not fuse across the operators of a vector.
template <class T>
T multiply_add(const T& a, const T& b, const T& c) {
    if constexpr (Vector<T>) {
        return xsimd::fma(a, b, c);
    } else {
        return T(a * b + c);
    }
}

template <Vector T>
void add_product(T& sum, const T& a, const T& b, T& /*scratch*/) {
    sum = multiply_add(a, b, sum);
}

template <class T>
auto largest_lane(const T& value) {
    const auto lanes = split_lanes(value);
    auto result = lanes[0];
    for (std::size_t lane = 1; lane < lanes.size(); ++lane) {
        result = larger(result, lanes[lane]);
    }
    return result;
}

template <class T>
auto lane_sum(const T& value) {
    if constexpr (Vector<T>) {
#if XSIMD_VERSION_MAJOR >= 9
        return xsimd::reduce_add(value);
#else
        return xsimd::hadd(value);
#endif
    } else {
        return value;
    }
}

/// `yes` where a < b and `no` where b <= a. A NaN in the comparison gives NaN.
template <class T>
T where_less(const T& a, const T& b, const T& yes, const T& no) {
    if constexpr (Vector<T>) {
        return xsimd::select(a < b, yes, xsimd::select(b <= a, no, a + b));
    } else {
        if (a < b) {
            return yes;
        }
        return b <= a ? no : T(a + b);
    }
}

/// The same in half the work, where neither a nor b can be NaN.
template <class T>
T where_less_of_numbers(const T& a, const T& b, const T& yes, const T& no) {
    if constexpr (Vector<T>) {
        return xsimd::select(a < b, yes, no);
    } else {
        return a < b ? yes : no;
    }
}

/// A scalar function applied to each lane, where xsimd's own is not accurate enough.
template <class T, class Function>
[[gnu::noinline]] T lane_by_lane(const T& value, Function function) {
    auto lanes = split_lanes(value);
    for (auto& lane : lanes) {
        lane = function(lane);
    }
    return load_lanes<T>(lanes.data());
}

/// False if a lane is NaN.
template <Vector T>
bool all_up_to(const T& value, typename T::value_type most) {
    return xsimd::all(value <= T(most));
}

/// xsimd's functions are used only where all lanes are within [low, high]. Far out, and for NaN,
/// some convert out of an integer's range, `exp` overflows early, and `log` fails on subnormals.
template <class T, class Function>
[[gnu::always_inline]] inline T within(const T& value, [[maybe_unused]] double low,
                                       [[maybe_unused]] double high, Function function) {
    if constexpr (Vector<T>) {
        using Real = typename T::value_type;
        if (!xsimd::all((value >= T(static_cast<Real>(low))) &
                        (value <= T(static_cast<Real>(high))))) [[unlikely]] {
            return lane_by_lane(value, function);
        }
    }
    return function(value);
}

/// sin, cos or tan. xsimd subtracts multiples of a pi/2 that has about 31 digits, which leaves too
/// few right next to a zero or a pole. A result near 0 or infinity shows those arguments.
template <class T, class Function>
[[gnu::always_inline]] inline T trigonometric(const T& angle, Function function) {
    constexpr double largest_angle = 1e6;  // from about here xsimd goes lane by lane itself
    T result = within(angle, -largest_angle, largest_angle, function);
    if constexpr (Vector<T>) {
        // Bounds |angle| / (its distance from the zero or pole), so 17 of the 31 digits are left.
        const T most_cancellation(static_cast<typename T::value_type>(1e14));
        const T size = magnitude(result);
        const T reach = magnitude(angle);
        if (xsimd::any((reach > most_cancellation * size) | (reach * size > most_cancellation)))
            [[unlikely]] {
            return lane_by_lane(angle, function);
        }
    }
    return result;
}

template <class T>
T power(const T& base, const T& exponent) {
    using std::pow;
    if constexpr (Vector<T>) {
        // xsimd's pow loses two digits and has 0^0 = 0.
        auto bases = split_lanes(base);
        const auto exponents = split_lanes(exponent);
        for (unsigned small = 2; small <= 4; ++small) {
            if (xsimd::all(exponent == T(static_cast<typename T::value_type>(small)))) {
                return integer_power(base, small);
            }
        }
        for (std::size_t lane = 0; lane < T::size; ++lane) {
            bases[lane] = pow(bases[lane], exponents[lane]);
        }
        return load_lanes<T>(bases.data());
    } else {
        return T(pow(base, exponent));
    }
}

/// out[i] = function(in[i]), a vector T at a time. Says whether every result is finite.
template <class T, class Real, class Function>
bool map_lanes(const Real* in, Real* out, std::size_t count, const Function& function) {
    constexpr std::size_t width = lane_count<T>;
    const T zero(Real(0));
    T poison = zero;
    std::size_t done = 0;
    for (; done + width <= count; done += width) {
        const T& value = function(load_lanes<T>(in + done));
        if constexpr (Vector<T>) {
            poison |= value * zero;  // keeps a NaN as a sum does, without waiting for the last one
        } else {
            poison += value * zero;
        }
        store_lanes(out + done, value);
    }
    if constexpr (Vector<T>) {
        if (done < count) {
            std::array<Real, width> padded{};
            for (std::size_t lane = 0; lane < width; ++lane) {
                padded[lane] = in[smaller(done + lane, count - 1)];
            }
            const T value = function(load_lanes<T>(padded.data()));
            poison += value * zero;
            padded = split_lanes(value);
            for (std::size_t lane = 0; done + lane < count; ++lane) {
                out[done + lane] = padded[lane];
            }
        }
    }
    return lane_sum(poison) == Real(0);
}

}  // namespace layerbound::detail
