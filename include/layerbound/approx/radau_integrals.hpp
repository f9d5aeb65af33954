// The integrals of the Lagrange polynomials of the left Radau points, from each right Radau point.
//
// Radau's rule with the weights w is exact for the products of two such polynomials. So that of the
// left point -a is w(a) times the sum of (k + 1/2) P_k(-a) P_k over k < s. Its integral from b to 1
// telescopes, and since P_s(b) = P_(s-1)(b), it is
//
//     w(a) / 2  (1 + (-1)^s P_(s-1)(a) P_(s-1)(b) + the sum of P_m(a) D_m(b) + D_m(a) P_m(b)).
//
// The sum is over odd m < s, with D_m = P_(m+1) - P_(m-1), in which P_s counts as 0. Symmetry
// leaves s^3 / 4 products, and they are the only part of the Radau tables that takes more than s^2.
#pragma once

#include <cstddef>
#include <layerbound/approx/dense.hpp>
#include <layerbound/approx/legendre.hpp>
#include <layerbound/scalar/scalar.hpp>
#include <vector>

namespace layerbound::detail {

/// Column j is for the j-th left point, ascending. Row i holds the integrals from right[i] to 1,
/// and one more row those from -1, which are the weights.
template <Scalar Real>
Matrix<Real> radau_integrals(const std::vector<Real>& right) {
    const std::size_t s = right.size();
    const LegendrePair<Real> legendre(s);
    Matrix<Real> p(s, s);
    Matrix<Real> integrals(s + 1, s);
    Matrix<Real> d(s, s / 2);
    std::vector<Real> own(s, Real(0));  // the sum of P_m(a) D_m(a)
    for (std::size_t a = 0; a < s; ++a) {
        legendre(right[a], p[a]);
        // Christoffel's form of the weight is the one that the rounding of the point disturbs
        // least.
        Real squares(0);
        for (std::size_t k = 0; k < s; ++k) {
            squares += whole<Real>(2 * k + 1) * p[a][k] * p[a][k];
        }
        integrals[s][s - 1 - a] = Real(2) / squares;
        for (std::size_t m = 1; m < s; m += 2) {
            d[a][m / 2] = (m + 1 < s ? p[a][m + 1] : Real(0)) - p[a][m - 1];
            own[a] += p[a][m] * d[a][m / 2];
        }
    }
    Real p_gap(0);
    Real d_gap(0);
    for (std::size_t a = 0; a < s; ++a) {
        for (std::size_t b = 0; b <= a && b + 1 < s; ++b) {
            // P(a) D(b) + D(a) P(b) = P(a) D(a) + P(b) D(b) - (P(a) - P(b)) (D(a) - D(b))
            Real sum = own[a] + own[b];
            for (std::size_t m = 1; m < s; m += 2) {
                p_gap = p[a][m];
                p_gap -= p[b][m];
                d_gap = d[a][m / 2];
                d_gap -= d[b][m / 2];
                p_gap *= d_gap;
                sum -= p_gap;
            }
            const Real last = p[a][s - 1] * p[b][s - 1];
            sum += s % 2 == 0 ? last : Real(-last);
            const Real part = Real(Real(1) + sum) / Real(2);
            integrals[b][s - 1 - a] = integrals[s][s - 1 - a] * part;
            if (a + 1 < s) {
                integrals[a][s - 1 - b] = integrals[s][s - 1 - b] * part;
            }
        }
    }
    return integrals;
}

}  // namespace layerbound::detail
