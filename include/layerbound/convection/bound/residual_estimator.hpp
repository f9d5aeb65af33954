// The estimated residual bound without K, pass after pass.
#pragma once

#include <cstddef>
#include <layerbound/convection/bound/assessment.hpp>
#include <layerbound/convection/bound/sampled_residual.hpp>
#include <layerbound/convection/problem/survey.hpp>
#include <layerbound/errors.hpp>
#include <utility>

namespace layerbound::detail {

[[noreturn]] inline void throw_overflow() {
    throw NeedsPrecision(
        "the solution or its bound is not finite: more precision and range are needed, or a "
        "finer mesh if c is negative");
}

template <Scalar Real>
class ResidualEstimator {
public:
    ResidualEstimator(const NormalForm<Real>& form, Survey<Real> found, std::size_t degree)
        : form_(form), found_(std::move(found)), sampler_(form, degree) {}

    /// u must meet the given boundary values, on a mesh that holds the break points.
    SplitBound<Real> operator()(const PiecewisePolynomial<Real>& u) {
        const SampledResidual<Real> sampled = sampler_(u);
        has_new_facts_ = !found_.b.covers(sampled.b_seen, form_.epsilon) ||
                         !found_.c.covers(sampled.c_seen, form_.epsilon);
        if (has_new_facts_) {
            found_ = survey(form_, sampler_.distances(u.mesh()));
        }
        for (const CellResidual<Real>& cell : sampled.residual.cells) {
            if (!is_finite(Real(cell.mean + cell.swing + cell.integral))) {
                throw_overflow();
            }
        }
        SplitBound<Real> result = assess(form_, sampled, found_.facts);
        if (!is_finite(result.bound)) {
            throw_overflow();
        }
        return result;
    }

    /// Whether the last call's samples showed values of b or c that the survey had missed.
    [[nodiscard]] bool has_new_facts() const { return has_new_facts_; }
    [[nodiscard]] const Survey<Real>& found() const { return found_; }

private:
    const NormalForm<Real>& form_;
    Survey<Real> found_;
    ResidualSampler<Real> sampler_;
    bool has_new_facts_ = false;
};

}  // namespace layerbound::detail
