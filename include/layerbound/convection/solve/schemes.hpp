// The schemes that the residual bound serves, behind one type.
#pragma once

#include <functional>
#include <layerbound/convection/scheme/collocation.hpp>
#include <layerbound/convection/scheme/multilevel.hpp>
#include <layerbound/convection/solve/options.hpp>

namespace layerbound::detail {

/// The mesh must hold the break points.
template <Scalar Real>
using Scheme = std::function<PiecewisePolynomial<Real>(const Mesh<Real>&)>;

template <Scalar Real>
Scheme<Real> make_scheme(const NormalForm<Real>& form, Method method, int order) {
    check_order(method, order);
    if (method == Method::collocation) {
        return Collocation<Real>(form, order);
    }
    return Multilevel<Real>(form, order);
}

}  // namespace layerbound::detail
