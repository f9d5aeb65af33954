// The matrices of staggered Radau collocation, computed in the working precision.
#pragma once

#include <cstddef>
#include <layerbound/approx/chebyshev.hpp>
#include <layerbound/approx/dense.hpp>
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

    RadauTables(std::size_t s, const Real& epsilon) : right(right_radau_points(s, epsilon)) {
        for (std::size_t j = s; j-- > 0;) {
            nodes.push_back(-right[j]);
        }
        const Matrix<Real> left_to_series = interpolation_matrix(nodes);
        nodes.emplace_back(1);
        to_series = interpolation_matrix(nodes);
        at_nodes = chebyshev_values(nodes, s + 1);

        std::vector<Real> starts = right;
        starts.emplace_back(-1);
        const Matrix<Real> at_starts = chebyshev_values(starts, s + 1);
        value = Matrix<Real>(s, s + 1);
        slope = Matrix<Real>(s, s + 1);
        tail = Matrix<Real>(s + 1, s);
        std::vector<Real> series(s + 1);
        std::vector<Real> derived(s + 1);
        for (std::size_t j = 0; j <= s; ++j) {
            for (std::size_t k = 0; k <= s; ++k) {
                series[k] = to_series[k][j];
            }
            differentiate_series(series.data(), s + 1, derived.data());
            for (std::size_t i = 0; i < s; ++i) {
                value[i][j] = dot(at_starts[i], series.data(), s + 1);
                slope[i][j] = dot(at_starts[i], derived.data(), s);
            }
        }
        for (std::size_t j = 0; j < s; ++j) {
            for (std::size_t k = 0; k < s; ++k) {
                series[k] = left_to_series[k][j];
            }
            tail[s][j] = integrate_series(series.data(), s, derived.data());
            for (std::size_t i = 0; i + 1 < s; ++i) {
                tail[i][j] = tail[s][j] - dot(at_starts[i], derived.data(), s + 1);
            }
        }
    }
};

}  // namespace layerbound::detail
