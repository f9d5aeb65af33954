// A stretch of the mesh, reduced to a relation between its two ends, and the sweep that joins such
// stretches. "Left" is the side toward the outflow end, and y is the discrete flux.
//
// For c >= 0 the upwind scheme's u_by_u, u_by_y, y_by_y and loss are all positive, and the sweep
// only adds and multiplies them. Plain LU cancels terms of size eps/h instead.
#pragma once

#include <cstddef>
#include <layerbound/convection/problem/flux_condition.hpp>
#include <layerbound/scalar/buffer.hpp>
#include <layerbound/scalar/scalar.hpp>
#include <span>

namespace layerbound::detail {

/// u_right = u_by_u u_left + u_by_y y_right + u_free
/// y_left  = y_by_y y_right - loss u_left + y_free
template <class T>
struct Transfer {
    T u_by_u;
    T u_by_y;
    T u_free;
    T y_by_y;
    T loss;
    T y_free;

    static Transfer identity() { return {T(1), T(0), T(0), T(1), T(0), T(0)}; }

    /// Extends the stretch by the one on its right.
    void append(const Transfer& next) {
        const T keep = T(1) / T(T(1) + u_by_y * next.loss);
        y_by_y *= keep;
        loss += y_by_y * next.loss * u_by_u;
        y_free += y_by_y * T(next.y_free - next.loss * u_free);
        y_by_y *= next.y_by_y;
        const T pass = next.u_by_u * keep;
        u_free = pass * T(u_by_y * next.y_free + u_free) + next.u_free;
        u_by_y = pass * u_by_y * next.y_by_y + next.u_by_y;
        u_by_u *= pass;
    }
};

/// A point between two stretches, where u = slope y + offset sums up all that lies to its left.
template <Scalar Real>
struct Joint {
    Real slope;
    Real offset;
    Real keep;
    Real y;
    Real u;
};

/// u at the outflow end, under the condition J = lambda u + g there.
template <Scalar Real>
Real outflow_value(std::span<const Transfer<Real>> stretches, const FluxCondition<Real>& outflow,
                   const FluxCondition<Real>& inflow) {
    auto all = Transfer<Real>::identity();
    for (const Transfer<Real>& stretch : stretches) {
        all.append(stretch);
    }
    // The inflow condition is on_u u + on_y y = g.
    const Real on_u = inflow.lambda ? Real(-*inflow.lambda) : Real(1);
    const Real on_y = on_u * all.u_by_y + Real(inflow.lambda ? 1 : 0);
    return Real(all.y_by_y * Real(inflow.g - on_u * all.u_free) +
                on_y * Real(all.y_free - outflow.g)) /
           Real(on_y * Real(*outflow.lambda + all.loss) + all.y_by_y * on_u * all.u_by_u);
}

template <Scalar Real>
Buffer<Joint<Real>> join(std::span<const Transfer<Real>> stretches,
                         const FluxCondition<Real>& outflow, const FluxCondition<Real>& inflow) {
    Buffer<Joint<Real>> joints(stretches.size() + 1);
    Real slope(0);
    Real offset = outflow.lambda ? outflow_value(stretches, outflow, inflow) : outflow.g;
    for (std::size_t i = 0; i < stretches.size(); ++i) {
        const Transfer<Real>& next = stretches[i];
        const Real keep = Real(1) / Real(Real(1) + slope * next.loss);
        joints[i].slope = slope;
        joints[i].offset = offset;
        joints[i].keep = keep;
        offset = next.u_by_u * Real(slope * next.y_free + offset) * keep + next.u_free;
        slope = next.u_by_u * next.y_by_y * slope * keep + next.u_by_y;
    }
    Real y = inflow.lambda ? Real(Real(*inflow.lambda * offset + inflow.g) /
                                  Real(Real(1) - *inflow.lambda * slope))
                           : Real(Real(inflow.g - offset) / slope);
    joints.back() = {slope, offset, Real(1), y,
                     inflow.lambda ? Real(slope * y + offset) : inflow.g};
    for (std::size_t i = stretches.size(); i-- > 0;) {
        const Transfer<Real>& next = stretches[i];
        Joint<Real>& joint = joints[i];
        y = joint.keep * Real(next.y_by_y * y + Real(next.y_free - next.loss * joint.offset));
        joint.y = y;
        joint.u = joint.slope * y + joint.offset;
    }
    return joints;
}

}  // namespace layerbound::detail
