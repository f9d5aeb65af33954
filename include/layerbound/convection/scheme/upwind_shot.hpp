// The equations of upwind_step.hpp, marched from the left end of a run, where u and y are known:
//
//     y_right = y_left + h (c_left u_left - f_left),
//     u_right = u_left + h (y_right - b_right u_left) / (eps + h b_right).
//
// That is half the work of the sweep, and no step waits for a division. But the reaction feeds
// errors back, so it serves only runs that `can_shoot` accepts, as on most fine meshes.
#pragma once

#include <layerbound/approx/extrema.hpp>
#include <layerbound/convection/scheme/transfer.hpp>
#include <layerbound/scalar/lanes.hpp>

namespace layerbound::detail {

/// Whether shooting is as accurate as the sweep, in runs up to this length.
template <Scalar Real>
bool can_shoot(const Real& eps, const Real& length, const Range<Real>& b, const Range<Real>& c) {
    // A change of y moves u by at most min(length / eps, 1 / b) times as much, which moves y by at
    // most length |c| times that. Up to this product, an error grows by less than 7% in a run.
    const Real most_feedback = ratio<Real>(1, 16);
    // Where b rises, u falls, and a step would find the small value as a difference of large ones.
    const Real most_spread = ratio<Real>(3, 2);
    return b.low > Real(0) && Real(b.high / most_spread) <= b.low &&
           is_finite(Real(eps + length * b.high)) &&
           Real(length * c.size()) < Real(most_feedback * larger(Real(eps / length), b.low));
}

template <class T>
struct ShotStep {
    T hc;
    T hf;
    T hc_less_b;
    T reach;  // h / (eps + h b)
};

/// How far u and y have moved from their start. Steps add to these changes, and not to u and y,
/// whose roundings would be far larger and could all have one sign.
template <class T>
struct Shot {
    T u_change = T(0);
    T y_change = T(0);

    /// Without the source. `u` is the value before the step.
    void advance_unforced(const ShotStep<T>& step, const T& u, const T& y_start) {
        const T drive = multiply_add(step.hc_less_b, u, T(y_start + y_change));
        y_change = multiply_add(step.hc, u, y_change);
        u_change = multiply_add(step.reach, drive, u_change);  // last, since `u` may refer to it
    }

    void advance(const ShotStep<T>& step, const T& u, const T& y_start) {
        y_change -= step.hf;
        advance_unforced(step, u, y_start);
    }
};

/// A shot from a joint, which gives the values within a run.
template <class T>
struct ShotFrom {
    T u_start;
    T y_start;
    Shot<T> shot;

    /// Returns u before the step.
    T take(const ShotStep<T>& step) {
        T u = u_start + shot.u_change;
        shot.advance(step, u, y_start);
        return u;
    }
};

/// Consecutive steps, reduced to one transfer by three shots: from u = 1, from y = 1, and from 0
/// with the source.
template <class T>
class ShotRun {
public:
    void append(const ShotStep<T>& step) {
        const T zero = -T(0);  // compilers drop the addition of this one
        from_u_.advance_unforced(step, T(T(1) + from_u_.u_change), zero);
        from_y_.advance_unforced(step, from_y_.u_change, T(1));
        forced_.advance(step, forced_.u_change, zero);
    }

    /// The two factors near 1 are each rounded once, at the end.
    [[nodiscard]] Transfer<T> transfer() const {
        const T keep = T(1) / T(T(1) + from_y_.y_change);
        const T loss = keep * from_u_.y_change;
        const T y_free = -T(keep * forced_.y_change);
        return {.u_by_u = T(T(1) + T(from_u_.u_change - from_y_.u_change * loss)),
                .u_by_y = T(keep * from_y_.u_change),
                .u_free = T(forced_.u_change + from_y_.u_change * y_free),
                .y_by_y = T(T(1) - keep * from_y_.y_change),
                .loss = loss,
                .y_free = y_free};
    }

private:
    Shot<T> from_u_;
    Shot<T> from_y_;
    Shot<T> forced_;
};

}  // namespace layerbound::detail
