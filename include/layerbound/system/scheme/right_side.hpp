// F and F_Y as the scheme sees them: with the terms of the poles, and eased by theta.
#pragma once

#include <cstddef>
#include <layerbound/approx/dense.hpp>
#include <layerbound/expression/program.hpp>
#include <layerbound/system/problem/form.hpp>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// The form must outlive it.
template <Scalar Real>
class RightSide {
public:
    explicit RightSide(const SystemForm<Real>& form)
        : form_(&form),
          values_(form.slopes.values),
          linearised_(form.slopes.linearised),
          entries_(form.slopes.entries),
          factors_(form.size, Real(1)) {
        for (const RoundedPole<Real>& pole : form.poles) {
            entries_.push_back({pole.component, pole.component});
        }
    }

    /// Multiplies the highest derivatives' formulas by theta, as if eps were eps / theta.
    void ease(const Real& theta) {
        for (std::size_t j = 0; j < form_->size; ++j) {
            factors_[j] = form_->system.components[j].is_eased ? theta : Real(1);
        }
    }

    /// The places that `jacobian` fills. Two may be the same, and then they add up.
    [[nodiscard]] const std::vector<JacobianEntry>& entries() const { return entries_; }

    /// F at x = from + offset, which is in this stretch.
    void slopes(const Stretch<Real>& stretch, const Real& from, const Real& offset, const Real* y,
                Real* out) {
        run(values_, stretch, from, offset, y);
        for (std::size_t j = 0; j < form_->size; ++j) {
            out[j] = values_.output(j);
            out[j] *= factors_[j];
        }
        for (const RoundedPole<Real>& pole : form_->poles) {
            out[pole.component] += pole_rate(pole, from, offset) * y[pole.component];
        }
    }

    void jacobian(const Stretch<Real>& stretch, const Real& from, const Real& offset, const Real* y,
                  Real* out) {
        run(linearised_, stretch, from, offset, y);
        std::size_t k = 0;
        for (; k < form_->slopes.entries.size(); ++k) {
            out[k] = linearised_.output(form_->size + k);
            out[k] *= factors_[entries_[k].row];
        }
        for (const RoundedPole<Real>& pole : form_->poles) {
            out[k++] = pole_rate(pole, from, offset);
        }
    }

private:
    void run(Evaluator<Real>& evaluator, const Stretch<Real>& stretch, const Real& from,
             const Real& offset, const Real* y) const {
        evaluator.input(0) = stretch.inside(Real(from + offset));
        for (std::size_t j = 0; j < form_->size; ++j) {
            evaluator.input(1 + j) = y[j];
        }
        evaluator.run();
    }

    /// -m / (x - end). Forming x first would lose the digits of a small distance.
    [[nodiscard]] Real pole_rate(const RoundedPole<Real>& pole, const Real& from,
                                 const Real& offset) const {
        return pole.m / Real(Real((pole.at_left ? form_->left : form_->right) - from) - offset);
    }

    const SystemForm<Real>* form_;
    Evaluator<Real> values_;
    Evaluator<Real> linearised_;
    std::vector<JacobianEntry> entries_;
    std::vector<Real> factors_;
};

}  // namespace layerbound::detail
