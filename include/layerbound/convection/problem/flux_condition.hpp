// A boundary condition in terms of the normal form's flux J = eps u' + b u, where the prime is
// along the distance from the outflow end. It serves scalars and balls alike.
#pragma once

#include <optional>

namespace layerbound::detail {

/// J = lambda u + g, or u = g if there is no lambda.
template <class T>
struct FluxCondition {
    std::optional<T> lambda;
    T g;
};

/// `direction` is dx / d(distance), `b` is the normal form's at that end, and q is not 0.
template <class T>
FluxCondition<T> flux_condition(const T& p, const T& q, const T& g, bool on_flux,
                                const T& direction, const T& eps, const T& b) {
    const T scale = (on_flux ? direction : T(direction * eps)) / q;
    return {T((on_flux ? T(0) : b) - scale * p), T(scale * g)};
}

}  // namespace layerbound::detail
