// F and F_Y as the scheme sees them: with the terms of the poles, and eased by theta. They are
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
        for (const RoundedPole<Real>& pole : form.poles) {
            entries_.push_back({pole.component, pole.component});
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
    }

    /// It sets the slopes too.
    void jacobian(const SamplePoints<Real>& points, const Matrix<Real>& y, Matrix<Real>& slopes,
                  Matrix<Real>& out) {
        for (std::size_t q = 0; q < y.columns(); q += lane_count<T>) {
            run(linearised_, points, y, q, slopes);
            std::size_t k = 0;
            for (; k < form_->slopes.entries.size(); ++k) {
                store_lanes(out[k] + q,
                            T(linearised_.output(form_->size + k) * factors_[entries_[k].row]));
            }
            for (const RoundedPole<Real>& pole : form_->poles) {
                store_lanes(out[k++] + q, pole_rate(pole, points, q));
            }
        }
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
        for (const RoundedPole<Real>& pole : form_->poles) {
            Real* const slope = slopes[pole.component] + q;
            store_lanes(slope, T(load_lanes<T>(slope) + pole_rate(pole, points, q) *
                                                            load_lanes<T>(y[pole.component] + q)));
        }
    }

    /// -m / (x - end). Forming x first would lose the digits of a small distance.
    [[nodiscard]] T pole_rate(const RoundedPole<Real>& pole, const SamplePoints<Real>& points,
                              std::size_t q) const {
        const Real distance = (pole.at_left ? form_->left : form_->right) - points.from;
        return T(pole.m) / T(T(distance) - load_lanes<T>(&points.offsets[q]));
    }

    const SystemForm<Real>* form_;
    Evaluator<Real, T> values_;
    Evaluator<Real, T> linearised_;
    std::vector<JacobianEntry> entries_;
    std::vector<T> factors_;
};

}  // namespace layerbound::detail
