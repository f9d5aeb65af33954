// Large dense systems at many digits: an inverse in double, and then corrections of about 12 digits
// each. A correction is a vector of whole numbers times a power of 2, so the new residual takes
// only products of a long number and a short one. That is n^2 digits^2 work, against n^3 digits^2.
#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <layerbound/approx/dense.hpp>
#include <layerbound/approx/whole_products.hpp>
#include <layerbound/scalar/scalar.hpp>
#include <optional>
#include <span>
#include <vector>

namespace layerbound::detail {

/// With an `ldexp` and a `frexp` of its own, and not those of double by way of a conversion.
template <class Real>
concept ScalesInBinary = requires(const Real a, double rough, int exponent) {
    Real{rough};
    static_cast<double>(a);
    requires std::same_as<Value<decltype(ldexp(a, exponent))>, Real>;
    requires std::same_as<Value<decltype(frexp(a, &exponent))>, Real>;
};

template <class Real>
concept Refinable = Scalar<Real> && !std::floating_point<Real> && ScalesInBinary<Real> &&
                    (HasWholeProducts<Real> || TakesWholes<Real>);

/// The least e with |number| < 2^e.
template <Refinable Real>
int exponent_above(const Real& number) {
    int exponent = 0;
    [[maybe_unused]] const Real fraction(frexp(number, &exponent));
    return exponent;
}

/// The work on one right side.
template <Refinable Real>
class RefinedColumn {
public:
    RefinedColumn(const Matrix<Real>& system, std::size_t column, int precision_bits)
        : solution_(system.rows(), Real(0)),
          wholes_(system.rows()),
          precision_bits_(precision_bits) {
        residual_.reserve(system.rows());
        for (std::size_t i = 0; i < system.rows(); ++i) {
            residual_.push_back(system[i][column]);
        }
    }

    [[nodiscard]] bool is_done() const { return is_done_; }
    [[nodiscard]] const std::vector<Real>& solution() const { return solution_; }

    /// Adds a correction, unless it would be of too little use. The right half of `rough` is the
    /// transposed inverse.
    bool correct(const Matrix<double>& rough) {
        std::optional<int> scale;
        for (const Real& entry : residual_) {
            if (!is_finite(entry)) {
                return false;
            }
            if (!(entry == Real(0))) {
                const int own = exponent_above(entry);
                scale = std::max(scale.value_or(own), own);
            }
        }
        if (!scale) {
            is_done_ = true;
            return true;
        }
        const std::optional<int> unit = choose_wholes(rough, *scale);
        if (!unit || (unit_ && *unit_ - *unit < least_gain_bits)) {
            return false;
        }
        gained_bits_ += unit_.value_or(*unit) - *unit;
        unit_ = unit;
        is_done_ = gained_bits_ > precision_bits_;
        for (std::size_t j = 0; j < solution_.size(); ++j) {
            solution_[j] += ldexp(Real{static_cast<double>(wholes_[j])}, *unit);
        }
        return true;
    }

    /// Must follow `correct`, with the `whole_products` of each row.
    template <class Products>
    void update_residual(std::size_t i, const Products& row) {
        residual_[i] -= ldexp(row(wholes_.data(), gained_bits_), *unit_);
    }

private:
    /// About 40 is usual. With less than half of that, elimination may be as quick.
    static constexpr int least_gain_bits = 16;

    /// The correction is the wholes times 2 to the result. The residual is below 2^scale.
    std::optional<int> choose_wholes(const Matrix<double>& rough, int scale) {
        const std::size_t size = residual_.size();
        std::vector<double> change(size);
        for (std::size_t i = 0; i < size; ++i) {
            add_multiple(change.data(), rough[i] + size,
                         static_cast<double>(Real(ldexp(residual_[i], -scale))), size);
        }
        const double largest = std::abs(std::ranges::max(change, {}, magnitude<double>));
        if (!std::ranges::all_of(change, is_finite<double>) || !std::isnormal(largest)) {
            return std::nullopt;
        }
        const int unit = std::ilogb(largest) + 1 - whole_bits;
        for (std::size_t j = 0; j < size; ++j) {
            wholes_[j] = std::llround(std::ldexp(change[j], -unit));
        }
        return scale + unit;
    }

    std::vector<Real> solution_;
    std::vector<Real> residual_;
    std::vector<std::int64_t> wholes_;  // the last correction is these times 2^unit_
    std::optional<int> unit_;
    int gained_bits_ = 0;  // by which it is smaller than the first
    int precision_bits_;
    bool is_done_ = false;
};

/// The right sides become the solutions, as for `solve_in_place`, each accurate relative to its
/// largest entry. If the matrix is beyond the range or the digits of double, the result is false
/// and nothing has changed.
template <Refinable Real>
bool solve_by_refinement(Matrix<Real>& system, int precision_bits) {
    const std::size_t size = system.rows();
    Matrix<double> rough(size, 2 * size);
    std::vector<decltype(whole_products<Real>({}))> rows;
    rows.reserve(size);
    for (std::size_t i = 0; i < size; ++i) {
        for (std::size_t j = 0; j < size; ++j) {
            rough[j][i] = static_cast<double>(system[i][j]);
            if (!is_finite(rough[j][i])) {
                return false;
            }
        }
        rough[i][size + i] = 1;
        rows.push_back(whole_products<Real>({system[i], size}));
    }
    solve_in_place(rough);

    std::vector<RefinedColumn<Real>> columns;
    for (std::size_t k = size; k < system.columns(); ++k) {
        columns.emplace_back(system, k, precision_bits);
    }
    while (!std::ranges::all_of(columns, &RefinedColumn<Real>::is_done)) {
        for (RefinedColumn<Real>& column : columns) {
            if (!column.is_done() && !column.correct(rough)) {
                return false;
            }
        }
        // Row by row, since the matrix is far larger than the cache.
        for (std::size_t i = 0; i < size; ++i) {
            for (RefinedColumn<Real>& column : columns) {
                if (!column.is_done()) {
                    column.update_residual(i, rows[i]);
                }
            }
        }
    }
    for (std::size_t k = 0; k < columns.size(); ++k) {
        for (std::size_t i = 0; i < size; ++i) {
            system[i][size + k] = columns[k].solution()[i];
        }
    }
    return true;
}

/// As `solve_in_place`, by the quicker way for a few right sides.
template <Scalar Real>
void solve_to_precision(Matrix<Real>& system, [[maybe_unused]] const Real& epsilon) {
    if constexpr (Refinable<Real>) {
        // For each entry, elimination takes n / 3 long products, and refinement a short one for
        // every dozen bits. A type's own short products are several times cheaper than plain ones.
        constexpr int least_rows = HasWholeProducts<Real> ? 32 : 64;
        constexpr int most_bits_per_row = HasWholeProducts<Real> ? 20 : 10;
        const auto rows = static_cast<int>(system.rows());
        const int bits = 2 - exponent_above(epsilon);
        if (rows >= least_rows && bits <= most_bits_per_row * rows &&
            solve_by_refinement(system, bits)) {
            return;
        }
    }
    solve_in_place(system);
}

}  // namespace layerbound::detail
