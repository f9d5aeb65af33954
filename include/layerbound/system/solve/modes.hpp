// What F_Y says, at one point of a trajectory, about the rates at which modes decay.
#pragma once

#include <cstddef>
#include <layerbound/approx/extrema.hpp>
#include <layerbound/approx/kernels.hpp>
#include <layerbound/system/scheme/balance.hpp>
#include <layerbound/system/scheme/matrix_sign.hpp>
#include <layerbound/system/scheme/resampler.hpp>
#include <layerbound/system/scheme/right_side.hpp>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// The form must outlive it. A pole makes no layer, and is left out.
template <Scalar Real>
class Modes {
public:
    explicit Modes(const SystemForm<Real>& form)
        : form_(&form),
          right_side_(form),
          balance_(form.size),
          sign_(form.size),
          jacobian_(form.size, form.size),
          magnitudes_(form.size, form.size),
          offsets_(padded<Real>(1), Real(0)),
          point_(form.size, Real(0)),
          values_(form.size, offsets_.size()),
          slopes_(values_),
          entries_(right_side_.entries().size(), offsets_.size()) {}

    void ease(const Real& theta) { right_side_.ease(theta); }

    /// An entry that is not finite is taken as 0.
    void look_at(const Trajectory<Real>& y, const Stretch<Real>& stretch, const Real& at) {
        std::size_t cell = y.place_of(at).cell;
        while (cell > 0 && !(y.width(cell) > Real(0))) {
            --cell;
        }
        read_values(y, cell, at, Real(0), point_.data());
        for (std::size_t j = 0; j < form_->size; ++j) {
            std::fill_n(values_[j], offsets_.size(), point_[j]);
        }
        right_side_.jacobian({stretch, at, offsets_}, values_, slopes_, entries_);
        for (std::size_t k = 0; k < form_->slopes.entries.size(); ++k) {
            const auto [i, j] = form_->slopes.entries[k];
            jacobian_[i][j] = is_finite(entries_[k][0]) ? entries_[k][0] : Real(0);
            magnitudes_[i][j] = magnitude(jacobian_[i][j]);
        }
    }

    [[nodiscard]] Real trace() const { return trace_of(jacobian_); }

    /// A bound on the eigenvalues.
    Real fastest() {
        const Real rate = balance_(magnitudes_, Real(Real(1) / form_->length()), sizes_);
        return is_finite(rate) ? rate : Real(0);
    }

    /// Brackets the rates above `slowest` at which modes decay in this direction, fastest first.
    std::vector<Range<Real>> decay_rates(int direction, const Real& slowest) {
        std::vector<Range<Real>> rates;
        Real above = fastest();
        const std::size_t total = above > slowest ? count_above(slowest, direction) : 0;
        Real rate = above * ratio<Real>(6, 7);
        for (std::size_t found = 0; found < total && above > slowest;) {
            if (const std::size_t count = count_above(rate, direction); count > found) {
                found = count;
                rates.push_back({rate, above});
            }
            above = std::exchange(rate, Real(rate * ratio<Real>(2, 3)));
        }
        return rates;
    }

    /// Whether each mode grows or decays at more than this rate.
    bool are_all_above(const Real& rate) {
        return fastest() > rate && count_above(rate, 1) + count_above(rate, -1) == form_->size;
    }

private:
    static Real trace_of(const Matrix<Real>& matrix) {
        Real sum(0);
        for (std::size_t j = 0; j < matrix.rows(); ++j) {
            sum += matrix[j][j];
        }
        return sum;
    }

    /// Each such mode takes 2 from the trace of a sign matrix.
    std::size_t count_above(const Real& rate, int direction) {
        if (!sign_.compute(jacobian_, sizes_, Real(Real(direction) / rate), Real(1))) {
            return 0;
        }
        const Real missing = whole<Real>(form_->size) - trace_of(sign_.result());
        std::size_t count = 0;
        while (count < form_->size && whole<Real>(2 * count + 1) < missing) {
            ++count;
        }
        return count;
    }

    const SystemForm<Real>* form_;
    RightSide<Real> right_side_;
    Balancer<Real> balance_;
    MatrixSign<Real> sign_;
    Matrix<Real> jacobian_;
    Matrix<Real> magnitudes_;
    std::vector<Real> offsets_;
    std::vector<Real> point_;
    Matrix<Real> values_;
    Matrix<Real> slopes_;
    Matrix<Real> entries_;
    std::vector<Real> sizes_;
};

}  // namespace layerbound::detail
