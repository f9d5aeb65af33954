// The s + 1 Gauss points of a cell, and the values there of the polynomials that collocation of
// degree s needs. All is computed in the working precision.
#pragma once

#include <cstddef>
#include <layerbound/approx/chebyshev.hpp>
#include <layerbound/approx/dense.hpp>
#include <layerbound/approx/kernels.hpp>
#include <layerbound/approx/legendre.hpp>
#include <layerbound/scalar/scalar.hpp>
#include <utility>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
struct GaussTables {
    std::size_t degree;
    std::vector<Real> points;      // in (-1, 1), ascending
    std::vector<Real> weights;     // their sum is 1
    std::vector<Real> from_left;   // (1 + t) / 2
    std::vector<Real> from_right;  // (1 - t) / 2
    std::vector<Real> top;         // P_s
    std::vector<Real> below_top;   // P_(s-1)
    Matrix<Real> bubble;           // T_k - T_(k mod 2) for k = 2 .. s, a padded row for each point
    Matrix<Real> bubble_slope;     // their d/dt

    explicit GaussTables(std::size_t s)
        : degree(s),
          points(s + 1, Real(0)),
          bubble(s + 1, padded<Real>(s - 1)),
          bubble_slope(bubble) {
        const LegendrePair<Real> highest_two(s);
        const LegendrePair<Real> next_two(s + 1);
        const Real epsilon = machine_epsilon<Real>();
        for (std::size_t j = 0; 2 * j < s; ++j) {
            points[s - j] = root(j, next_two, epsilon);
            points[j] = -points[s - j];
        }
        for (std::vector<Real>* list : {&weights, &from_left, &from_right, &top, &below_top}) {
            list->reserve(s + 1);
        }
        const Matrix<Real> chebyshev = chebyshev_values(points, s + 1);
        for (std::size_t q = 0; q <= s; ++q) {
            const Real& t = points[q];
            const auto [below, highest] = highest_two(t);
            const Real slope = whole<Real>(s + 1) * highest;  // (1 - t^2) P_(s+1)'
            from_left.emplace_back(Real(Real(1) + t) / Real(2));
            from_right.emplace_back(Real(Real(1) - t) / Real(2));
            weights.emplace_back(Real(4) * from_left[q] * from_right[q] / Real(slope * slope));
            top.push_back(highest);
            below_top.push_back(below);
            Real before(1);  // T_k' = k U_(k-1)
            Real current = Real(2) * t;
            for (std::size_t k = 2; k <= s; ++k) {
                bubble[q][k - 2] = chebyshev[q][k] - chebyshev[q][k % 2];
                bubble_slope[q][k - 2] = whole<Real>(k) * current - whole<Real>(k % 2);
                before = Real(2) * t * current - before;
                std::swap(before, current);
            }
        }
    }

private:
    /// The root of P_(s+1) that has j others above it, by Newton's method.
    [[nodiscard]] Real root(std::size_t j, const LegendrePair<Real>& legendre,
                            const Real& epsilon) const {
        const std::size_t count = degree + 1;
        const Real close = math::sqrt(epsilon) / whole<Real>(4 * count);  // the next step is noise
        Real t = math::cos(math::pi<Real>() * whole<Real>(4 * j + 3) / whole<Real>(4 * count + 2));
        for (Real change(1); magnitude(change) > close; t -= change) {
            const auto [below, highest] = legendre(t);
            change = Real(Real(1) - t * t) * highest /
                     Real(whole<Real>(count) * Real(below - t * highest));
        }
        return t;
    }
};

}  // namespace layerbound::detail
