// The least and the largest of some computed numbers. It pays for no rounding, so it proves
// nothing.
#pragma once

#include <array>
#include <cstddef>
#include <layerbound/scalar/lanes.hpp>

namespace layerbound::detail {

template <Scalar Real>
struct Range {
    Real low;
    Real high;

    void include(const Real& value) {
        if (value < low) {
            low = value;
        } else if (value > high) {
            high = value;
        }
    }

    void include(const Range& other) {
        include(other.low);
        include(other.high);
    }

    [[nodiscard]] Real size() const { return larger(magnitude(low), magnitude(high)); }

    /// Up to a thousandth of each end, and up to `noise` times the size.
    [[nodiscard]] bool covers(const Range& other, const Real& noise) const {
        const Real floor = Real(16) * noise * size();
        return other.low >= low - magnitude(low) / Real(1000) - floor &&
               other.high <= high + magnitude(high) / Real(1000) + floor;
    }
};

/// `Groups` vectors T at a time, which hides their latency. The values must fill whole groups.
template <class T, std::size_t Groups = 1, Scalar Real>
Range<Real> range_in_lanes(const Real* values, std::size_t count) {
    std::array<T, Groups> low;
    low.fill(T(values[0]));
    std::array<T, Groups> high = low;
    for (std::size_t first = 0; first < count; first += Groups * lane_count<T>) {
#pragma GCC unroll 4
        for (std::size_t group = 0; group < Groups; ++group) {
            const T& next = load_lanes<T>(values + first + group * lane_count<T>);
            low[group] = smaller(low[group], next);
            high[group] = larger(high[group], next);
        }
    }
    for (std::size_t group = 1; group < Groups; ++group) {
        low[0] = smaller(low[0], low[group]);
        high[0] = larger(high[0], high[group]);
    }
    return {-largest_lane(T(-low[0])), largest_lane(high[0])};
}

}  // namespace layerbound::detail
