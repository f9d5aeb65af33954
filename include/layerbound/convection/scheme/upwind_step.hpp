// One cell of the upwind scheme, for scalars and lanes:
//
//     eps (u_right - u_left) / h + b_right u_right = y_right,
//     y_right - y_left = h (c_left u_left - f_left).
//
// Nothing divides by h, so a cell of width 0 changes nothing and can pad a vector.
#pragma once

#include <layerbound/convection/scheme/transfer.hpp>
#include <layerbound/scalar/lanes.hpp>

namespace layerbound::detail {

template <class T>
struct UpwindStep {
    T h;
    T hb;  // at the right end; c and f are at the left end
    T hc;
    T hf;

    struct Factors {
        T keep;       // 1 / (1 + slope h c)
        T pass;       // what a change of u_left does to u_right
        T reach;      // h / stiffness
        T keep_lack;  // 1 - keep, without the cancellation
        T pass_lack;
    };

    /// With u_left = slope y_left + offset. One division serves them all.
    [[nodiscard]] Factors factors(const T& eps, const T& slope) const {
        const T stiffness = eps + hb;
        const T absorbed = slope * hc;
        const T load = T(1) + absorbed;
        const T inverse = T(1) / T(load * stiffness);
        const T keep = inverse * stiffness;
        const T keep_lack = keep * absorbed;
        return {keep, T(inverse * eps), T(inverse * T(load * h)), keep_lack,
                T(inverse * hb + keep_lack)};
    }
};

/// Consecutive steps, reduced to one transfer. In a layer each step multiplies u and y by almost 1,
/// and the roundings of those factors would add up. So their distances from 1 are summed beside
/// them.
template <class T>
class UpwindRun {
public:
    void append(const UpwindStep<T>& step, const T& eps) {
        const auto by = step.factors(eps, all_.u_by_y);
        y_lack_ += all_.y_by_y * by.keep_lack;
        u_lack_ += all_.u_by_u * by.pass_lack;
        all_.y_by_y *= by.keep;
        all_.loss += all_.y_by_y * T(step.hc * all_.u_by_u);
        all_.y_free += all_.y_by_y * T(step.hf - step.hc * all_.u_free);
        all_.u_by_u *= by.pass;
        all_.u_free = by.pass * T(all_.u_by_y * step.hf + all_.u_free);
        all_.u_by_y = by.pass * all_.u_by_y + by.reach;
    }

    [[nodiscard]] Transfer<T> transfer() const {
        Transfer<T> result = all_;
        result.u_by_u = where_less(u_lack_, all_.u_by_u, T(T(1) - u_lack_), all_.u_by_u);
        result.y_by_y = where_less(y_lack_, all_.y_by_y, T(T(1) - y_lack_), all_.y_by_y);
        return result;
    }

private:
    Transfer<T> all_ = Transfer<T>::identity();
    T u_lack_ = T(0);
    T y_lack_ = T(0);
};

}  // namespace layerbound::detail
