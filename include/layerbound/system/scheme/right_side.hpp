// F and F_Y as the scheme sees them: with the terms of the ends, and eased by theta. They are
// computed at many points at once. A matrix has a row for each function and a padded column for
// each point.
#pragma once

#include <cstddef>
#include <layerbound/approx/dense.hpp>
#include <layerbound/expression/program.hpp>
#include <layerbound/scalar/lanes.hpp>
#include <layerbound/system/problem/form.hpp>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// The points x = from + offsets[q], in one stretch.
template <Scalar Real>
struct SamplePoints {
    const Stretch<Real>& stretch;
    const Real& from;
    const std::vector<Real>& offsets;
};

/// The form must outlive it.
template <Scalar Real>
class RightSide {
public:
    explicit RightSide(const SystemForm<Real>& form)
        : form_(&form),
          values_(form.slopes.values),
          linearised_(form.slopes.linearised),
          entries_(form.slopes.entries),
          factors_(form.size, T(Real(1))) {
        for (const RoundedEnd<Real>& end : form.ends) {
            for (const std::size_t j : end.pinned) {
                entries_.push_back({j, j});
            }
        }
    }

    /// Multiplies the highest derivatives' formulas by theta, as if eps were eps / theta.
    void ease(const Real& theta) {
        for (std::size_t j = 0; j < form_->size; ++j) {
            factors_[j] = T(form_->system.components[j].is_eased ? theta : Real(1));
        }
    }

    /// The places that `jacobian` fills. Two may be the same, and then they add up.
    [[nodiscard]] const std::vector<JacobianEntry>& entries() const { return entries_; }

    void slopes(const SamplePoints<Real>& points, const Matrix<Real>& y, Matrix<Real>& out) {
        for (std::size_t q = 0; q < y.columns(); q += lane_count<T>) {
            run(values_, points, y, q, out);
        }
        add_ends(points, y, out, nullptr);
    }

    /// It sets the slopes too.
    void jacobian(const SamplePoints<Real>& points, const Matrix<Real>& y, Matrix<Real>& slopes,
                  Matrix<Real>& out) {
        for (std::size_t q = 0; q < y.columns(); q += lane_count<T>) {
            run(linearised_, points, y, q, slopes);
            for (std::size_t k = 0; k < form_->slopes.entries.size(); ++k) {
                store_lanes(out[k] + q,
                            T(linearised_.output(form_->size + k) * factors_[entries_[k].row]));
            }
        }
        add_ends(points, y, slopes, &out);
    }

private:
    using T = Lanes<Real>;

    void run(Evaluator<Real, T>& evaluator, const SamplePoints<Real>& points, const Matrix<Real>& y,
             std::size_t q, Matrix<Real>& slopes) const {
        const T at = T(points.from) + load_lanes<T>(&points.offsets[q]);
        evaluator.input(0) = points.stretch.template inside<T>(at);
        for (std::size_t j = 0; j < form_->size; ++j) {
            evaluator.input(1 + j) = load_lanes<T>(y[j] + q);
        }
        evaluator.run();
        for (std::size_t j = 0; j < form_->size; ++j) {
            store_lanes(slopes[j] + q, T(evaluator.output(j) * factors_[j]));
        }
    }

    void add_ends(const SamplePoints<Real>& points, const Matrix<Real>& y, Matrix<Real>& slopes,
                  Matrix<Real>* rates) const {
        if (form_->has_singular_end) {
            std::size_t row = form_->slopes.entries.size();
            for (const RoundedEnd<Real>& end : form_->ends) {
                end.add_to_slopes(points.from, points.offsets, y, slopes, rates, row);
                row += end.pinned.size();
            }
        }
    }

    const SystemForm<Real>* form_;
    Evaluator<Real, T> values_;
    Evaluator<Real, T> linearised_;
    std::vector<JacobianEntry> entries_;
    std::vector<T> factors_;
};

}  // namespace layerbound::detail
