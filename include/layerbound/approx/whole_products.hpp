// The products of a row of long numbers with many vectors of short whole numbers.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <layerbound/scalar/scalar.hpp>
#include <span>

namespace layerbound::detail {

/// No whole number is above 2 to this power. That is more than a solve in double gets right, and
/// leaves room in 128 bits for the sum of 2^15 products with a limb.
inline constexpr int whole_bits = 48;

/// A type may bring a quicker `WholeProducts` of its own.
template <class Real>
concept HasWholeProducts = requires {
    typename Real::WholeProducts;
};

/// The braces rule out a type that would take a whole number by way of `int`.
template <class Real>
concept TakesWholes = requires(Real a, std::int64_t whole) {
    Real{whole};
    a *= whole;
};

/// It refers to the row.
template <Scalar Real>
class PlainWholeProducts {
public:
    explicit PlainWholeProducts(std::span<const Real> row) : row_(row) {}

    /// The sum of row[j] wholes[j]. The caller has no use for the row's lowest `spare_bits`.
    Real operator()(const std::int64_t* wholes, [[maybe_unused]] int spare_bits) const {
        Real sum(0);
        Real scratch(0);
        for (std::size_t j = 0; j < row_.size(); ++j) {
            scratch = row_[j];
            scratch *= wholes[j];
            sum += scratch;
        }
        return sum;
    }

private:
    std::span<const Real> row_;
};

template <Scalar Real>
auto whole_products(std::span<const Real> row) {
    if constexpr (HasWholeProducts<Real>) {
        return typename Real::WholeProducts(row);
    } else {
        return PlainWholeProducts<Real>(row);
    }
}

}  // namespace layerbound::detail
