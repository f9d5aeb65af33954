// The matrices of staggered Radau collocation, computed in the working precision.
#pragma once

#include <cstddef>
#include <layerbound/approx/chebyshev.hpp>
#include <layerbound/approx/dense.hpp>
#include <layerbound/approx/lagrange.hpp>
#include <layerbound/approx/legendre.hpp>
#include <layerbound/approx/radau_integrals.hpp>
#include <layerbound/approx/radau_points.hpp>
#include <layerbound/scalar/scalar.hpp>
#include <vector>

namespace layerbound::detail {

/// u is known by its values at the s left Radau points and at t = 1, which are its `nodes`.
/// The flux equation is imposed at the right Radau points, one for each row.
template <Scalar Real>
struct RadauTables {
    std::vector<Real> right;
    std::vector<Real> nodes;
    Matrix<Real> to_series;  // u's Chebyshev coefficients from its values
    Matrix<Real> at_nodes;   // the Chebyshev polynomials
    Matrix<Real> value;      // u at the right points
    Matrix<Real> slope;      // du/dt at the right points
    Matrix<Real> tail;       // the integral up to t = 1 of an interpolant at the left points,
                             // from each right point, and in the last row from t = -1

    RadauTables(std::size_t s, const Real& epsilon)
        : right(right_radau_points(s, epsilon)),
          nodes(s + 1, Real(1)),
          value(s, s + 1),
          slope(s, s + 1),
          tail(radau_integrals(right)) {
        for (std::size_t j = 0; j < s; ++j) {
            nodes[j] = -right[s - 1 - j];
        }
        const LagrangeBasis<Real> basis(nodes);
        at_nodes = chebyshev_values(nodes, s + 1);
        to_series = basis.chebyshev_series(vanishing_at_nodes(s), at_nodes);
        for (std::size_t i = 0; i + 1 < s; ++i) {
            basis.between_nodes(right[i], value[i], slope[i]);
        }
        basis.at_node(s, value[s - 1], slope[s - 1]);
    }

private:
    /// The Chebyshev series of 2 (t - 1) (P_s + P_(s-1)), by 2t T_k = T_(k+1) + T_|k-1|.
    static std::vector<Real> vanishing_at_nodes(std::size_t s) {
        std::vector<Real> left(s + 1, Real(0));
        add_legendre(s, left.data());
        add_legendre(s - 1, left.data());
        std::vector<Real> series(s + 2, Real(0));
        for (std::size_t k = 0; k <= s; ++k) {
            series[k + 1] += left[k];
            series[k] -= left[k] + left[k];
            series[k > 0 ? k - 1 : 1] += left[k];
        }
        return series;
    }
};

}  // namespace layerbound::detail
