// The levels of the sweeps: how small their defect is asked to be.
#pragma once

#include <array>
#include <cstddef>
#include <layerbound/scalar/scalar.hpp>
#include <layerbound/system/bound/result.hpp>

namespace layerbound::detail {

struct SweepLevel {
    int digits;          // the defect is 10^-digits of its terms
    std::size_t degree;  // which keeps the steps about as long on each level

    template <Scalar Real>
    [[nodiscard]] Real defect() const {
        return Real(1) / integer_power(Real(10), digits);
    }

    /// A hundred roundings must fit below the level.
    template <Scalar Real>
    [[nodiscard]] bool suits(const Real& epsilon) const {
        return Real(Real(100) * epsilon) < defect<Real>();
    }
};

/// A problem that the last level cannot tell from a singular one is taken for singular.
inline constexpr std::array<SweepLevel, 8> sweep_levels{
    {{2, 4}, {4, 6}, {7, 9}, {10, 12}, {13, 15}, {20, 20}, {30, 28}, {45, 40}}};

}  // namespace layerbound::detail
