// Newton's method on one mesh, damped by the natural monotonicity test: a step is taken if the next
// correction, with the same factors, is smaller. That does not depend on how the equations are
// scaled. The method is NLEQ-ERR of P. Deuflhard, Newton Methods for Nonlinear Problems.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/system/scheme/collocation.hpp>
#include <layerbound/system/solve/step_norm.hpp>
#include <layerbound/system/solve/work.hpp>
#include <optional>
#include <utility>

namespace layerbound::detail {

enum class NewtonEnd { converged, diverged, undefined, singular };

/// When to give up. Continuation does so early, since a shorter stride is cheaper than a struggle.
struct Patience {
    int iterations;
    int least_damping;  // its inverse
};

/// The equations and the work must outlive it.
template <Scalar Real>
class Newton {
public:
    Newton(SystemCollocation<Real>& equations, Work& work)
        : equations_(&equations), work_(&work), norm_(equations.form().system) {}

    /// Iterates until the relative error is about `goal`, or round-off.
    NewtonEnd operator()(Trajectory<Real>& y, const Real& goal, const Patience& patience) {
        goal_ = goal;
        least_damping_ = ratio<Real>(1, patience.least_damping);
        damping_ = Real(1);
        Renewal renewal = Renewal::nothing;
        for (int iteration = 0; iteration < patience.iterations; ++iteration) {
            if (const std::optional<NewtonEnd> failure = first_step(y, renewal)) {
                if (!std::exchange(is_stale_, false)) {
                    return *failure;
                }
            } else if (const std::optional<NewtonEnd> end = advance(y)) {
                return *end;
            }
            // Sigma jumps with the trajectory, so it is frozen before the end.
            const bool is_near = size_ < ratio<Real>(1, 100) || iteration >= sigma_iterations;
            renewal = is_near ? Renewal::jacobian : Renewal::jacobian_and_sigma;
        }
        return NewtonEnd::diverged;
    }

    /// The part of `y` that round-off decides. Near 1, the type is too short for the problem.
    Real uncertainty(const Trajectory<Real>& y) {
        if (first_step(y, Renewal::jacobian)) {
            return Real(1);
        }
        equations_->respond_to_rounding(y, next_);
        return norm_.least_part(next_);
    }

private:
    static constexpr int sigma_iterations = 8;
    /// A correction that grows more than this is no round-off.
    static constexpr int wild = 16;

    std::optional<NewtonEnd> first_step(const Trajectory<Real>& y, Renewal renewal) {
        work_->spend<Real>(y.cells(), y.size() * (y.degree() + 1));
        const Defect defect = equations_->linearise(y, renewal);
        is_stale_ = equations_->has_old_factors();
        if (defect != Defect::none) {
            return defect == Defect::undefined ? NewtonEnd::undefined : NewtonEnd::singular;
        }
        if (!equations_->correct(y, step_)) {
            return NewtonEnd::undefined;
        }
        norm_.weigh(y, step_);
        size_ = norm_(step_);
        knows_noise_ = false;
        return is_finite(size_) ? std::nullopt : std::optional(NewtonEnd::singular);
    }

    /// Steps with the present factors for as long as that pays. Empty if it needs new ones.
    std::optional<NewtonEnd> advance(Trajectory<Real>& y) {
        for (bool is_exact = !is_stale_; size_ > goal_; is_exact = false) {
            std::optional<Real> contraction = try_step(y);
            if (contraction && may_be_noise(*contraction)) {
                discount_noise(y);
                if (size_ <= goal_) {
                    break;
                }
                contraction = norm_(next_) / size_;
            }
            if (!passes(contraction)) {
                if (!is_exact) {
                    return std::nullopt;
                }
                // Cancellation within F can stop it above the noise that is counted.
                if (size_ < math::sqrt(equations_->form().epsilon)) {
                    return NewtonEnd::converged;
                }
                return shorten(y, contraction);
            }
            std::swap(y, trial_);
            if (damping_ < Real(1)) {
                damping_ = smaller(Real(Real(4) * damping_), Real(1));
                return std::nullopt;
            }
            std::swap(step_, next_);
            size_ *= *contraction;
            if (drop_vanishing(y) || !is_worth_keeping(*contraction, y)) {
                return std::nullopt;
            }
            if (Real(size_ * *contraction) <= goal_) {
                break;
            }
        }
        y.add(step_, Real(1));
        return NewtonEnd::converged;
    }

    /// The size of the next correction over this one's. Empty if F is undefined there.
    std::optional<Real> try_step(const Trajectory<Real>& y) {
        trial_ = y;
        trial_.add(step_, damping_);
        if (!equations_->correct(trial_, next_)) {
            return std::nullopt;
        }
        const Real contraction = norm_(next_) / size_;
        return is_finite(contraction) ? std::optional(contraction) : std::nullopt;
    }

    [[nodiscard]] bool passes(const std::optional<Real>& contraction) const {
        return contraction && *contraction <= Real(Real(1) - damping_ / Real(4));
    }

    [[nodiscard]] bool may_be_noise(const Real& contraction) const {
        return !knows_noise_ && damping_ == Real(1) && contraction > ratio<Real>(1, 2) &&
               contraction < Real(wild);
    }

    void discount_noise(const Trajectory<Real>& y) {
        knows_noise_ = true;
        if (!equations_->correct(y, noise_)) {
            return;
        }
        equations_->respond_to_rounding(y, noise_);
        // Where round-off decides every component, any trajectory would pass for a solution.
        if (norm_.least_part(noise_) < ratio<Real>(1, 1000)) {
            norm_.discount(noise_, goal_);
            size_ = norm_(step_);
        }
    }

    /// Finds a damping that passes and takes that step, or says why there is none.
    std::optional<NewtonEnd> shorten(Trajectory<Real>& y, std::optional<Real> contraction) {
        while (!passes(contraction)) {
            Real best = damping_ / Real(4);
            if (contraction) {
                // The deviation from the linear model is quadratic in the damping.
                next_.add(step_, Real(damping_ - Real(1)));
                best = size_ * damping_ * damping_ / Real(Real(2) * norm_(next_));
            }
            damping_ = clamped(best, Real(damping_ / Real(10)), Real(damping_ / Real(2)));
            if (!(damping_ >= least_damping_)) {
                return contraction ? NewtonEnd::diverged : NewtonEnd::undefined;
            }
            contraction = try_step(y);
        }
        std::swap(y, trial_);
        damping_ *= Real(2);
        return std::nullopt;
    }

    /// Whether a few more steps at this rate reach the goal. New factors cost about that many.
    [[nodiscard]] bool is_worth_keeping(const Real& contraction, const Trajectory<Real>& y) const {
        const std::size_t steps = std::max<std::size_t>(3, y.size() * y.degree() / 6);
        return contraction < ratio<Real>(1, 4) &&
               Real(size_ * integer_power(contraction, steps)) <= goal_;
    }

    /// A component on its way to 0 has steps of its own size for ever, so it is put there.
    bool drop_vanishing(Trajectory<Real>& y) const {
        constexpr int collapse = 1'000'000;
        bool has_dropped = false;
        for (std::size_t j = 0; j < y.size(); ++j) {
            const Real largest = y.extent(j);
            if (largest > Real(0) && Real(Real(collapse) * largest) < norm_.largest(j)) {
                std::ranges::fill(y.components[j].nodal, Real(0));
                std::ranges::fill(y.components[j].bubbles, Real(0));
                has_dropped = true;
            }
        }
        return has_dropped;
    }

    SystemCollocation<Real>* equations_;
    Work* work_;
    StepNorm<Real> norm_;
    Trajectory<Real> step_;
    Trajectory<Real> next_;  // the correction at the trial
    Trajectory<Real> trial_;
    Trajectory<Real> noise_;
    Real goal_ = Real(0);
    Real least_damping_ = Real(0);
    Real damping_ = Real(1);
    Real size_ = Real(0);    // of the step
    bool is_stale_ = false;  // some factors are from an earlier trajectory
    bool knows_noise_ = false;
};

}  // namespace layerbound::detail
