// How long each step of a sweep is tried. An error is a part of what is allowed, and a stiffness is
// about the largest eigenvalue of the step's h A / 2.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <layerbound/scalar/scalar.hpp>
#include <layerbound/system/bound/sweep_levels.hpp>
#include <optional>
#include <utility>

namespace layerbound::detail {

template <Scalar Real>
class StepWidths {
public:
    explicit StepWidths(const SweepLevel& level) : wild_(Real(100) / level.defect<Real>()) {
        Real error = integer_power(ratio<Real>(9, 10), level.degree);
        const Real gain = integer_power(ratio<Real>(7, 5), level.degree);
        for (Real& limit : longer_) {
            limit = error /= gain;
        }
    }

    void start(const Real& width) { state_ = {width}; }

    [[nodiscard]] Real next() const {
        return state_.leaps ? Real(Real(leap) * state_.width) : state_.width;
    }

    /// A sweep starts with a transient on the fastest scale. Elsewhere each further failure
    /// shortens the step more.
    void fail(const Real& taken, const Real& error, const Real& stiffness) {
        if (std::exchange(state_.leaps, false) && state_.width < taken) {
            return;
        }
        state_.width = taken / Real(error < wild_ ? 2 << std::min(state_.failures / 2, 2) : 8);
        if (state_.failures++ == 0 && !state_.last_error) {
            state_.width = smaller(state_.width, Real(taken / stiffness));
        }
    }

    /// A step that `arrives` at a stop was shorter than it might have been.
    void pass(const Real& taken, const Real& error, const Real& stiffness, bool arrives) {
        const bool is_first_try = std::exchange(state_.failures, 0) == 0;
        // Once a fast mode has died out, the error hardly depends on the step.
        state_.leaps = is_first_try && !arrives && stiffness > Real(1) && state_.last_error &&
                       error < *state_.last_error && error < ratio<Real>(1, 4);
        state_.last_error = error;
        // An error that does not depend on the step must not keep it short for good.
        const Real width = lengthened(taken, error);
        state_.stalls = width == taken && is_first_try ? state_.stalls + 1 : 0;
        state_.width = larger(arrives && is_first_try ? larger(state_.width, taken) : taken,
                              state_.stalls >= most_stalls ? Real(Real(2) * taken) : width);
    }

private:
    /// Each makes a step 1.4 times as long.
    static constexpr std::size_t most_lengthenings = 16;
    /// After this many steps of one length, a longer one is tried whatever their errors.
    static constexpr int most_stalls = 6;
    /// A leap that fails costs one try, so it may as well reach the next stop.
    static constexpr int leap = 1 << 14;

    struct State {
        Real width = Real(0);
        int failures = 0;
        int stalls = 0;
        bool leaps = false;
        std::optional<Real> last_error{};
    };

    [[nodiscard]] Real lengthened(Real width, const Real& error) const {
        for (std::size_t k = 0; k < longer_.size() && error < longer_[k]; ++k) {
            width *= ratio<Real>(7, 5);
        }
        return width;
    }

    Real wild_;                                   // an error that says nothing of the right length
    std::array<Real, most_lengthenings> longer_;  // below each, a step is lengthened once more
    State state_;
};

}  // namespace layerbound::detail
