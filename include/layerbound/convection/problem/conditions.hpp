// Boundary conditions. u' is always du/dx, at both ends: never a normal derivative.
#pragma once

#include <concepts>
#include <layerbound/expression/constant.hpp>
#include <layerbound/expression/nodes.hpp>
#include <layerbound/expression/operators.hpp>

namespace layerbound {
namespace detail {

/// p u + q u' = g, or p u + q (eps u' + b u) = g if `on_flux`.
template <class P, class Q, class G>
struct Condition {
    P p;
    Q q;
    G g;
    bool on_flux = false;
};

template <class T>
inline constexpr bool is_condition = false;

template <class P, class Q, class G>
inline constexpr bool is_condition<Condition<P, Q, G>> = true;

template <class P, class Q, class G>
constexpr auto make_condition(const P& p, const Q& q, const G& g, bool on_flux) {
    return Condition<decltype(as_constant(p)), decltype(as_constant(q)), decltype(as_constant(g))>{
        as_constant(p), as_constant(q), as_constant(g), on_flux};
}

}  // namespace detail

/// What `u_equals` and its siblings return.
template <class T>
concept BoundaryCondition = detail::is_condition<std::remove_cvref_t<T>>;

/// Dirichlet: u = g.
template <Operand G>
constexpr auto u_equals(const G& g) {
    return detail::make_condition(detail::One{}, detail::Zero{}, g, false);
}

/// Neumann: du/dx = g.
template <Operand G>
constexpr auto du_dx_equals(const G& g) {
    return detail::make_condition(detail::Zero{}, detail::One{}, g, false);
}

/// Robin: p u + q du/dx = g.
template <Operand P, Operand Q, Operand G>
constexpr auto robin(const P& p, const Q& q, const G& g) {
    return detail::make_condition(p, q, g, false);
}

/// The total flux toward smaller x: eps du/dx + b u = g.
template <Operand G>
constexpr auto leftward_flux_equals(const G& g) {
    return detail::make_condition(detail::Zero{}, detail::One{}, g, true);
}

/// The total flux toward larger x: -(eps du/dx + b u) = g.
template <Operand G>
constexpr auto rightward_flux_equals(const G& g) {
    return detail::make_condition(detail::Zero{}, -1, g, true);
}

}  // namespace layerbound
