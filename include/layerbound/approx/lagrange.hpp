// The Lagrange polynomials of n nodes in barycentric form, which gives each value, slope or
// Chebyshev coefficient in a few operations. The nodes must crowd toward -1 and 1 as Gauss's do.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/approx/dense.hpp>
#include <layerbound/scalar/scalar.hpp>
#include <utility>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
class LagrangeBasis {
public:
    /// At least two, in order.
    explicit LagrangeBasis(std::vector<Real> nodes)
        : nodes_(std::move(nodes)), weights_(size(), Real(1)) {
        // Over all nodes the product is moderate, but over a run of neighbours it is not. Taking
        // every eighth keeps that of 400 nodes within the range of float.
        constexpr std::size_t stride = 8;
        for (std::size_t first = 0; first < stride; ++first) {
            for (std::size_t k = first; k < size(); k += stride) {
                for (std::size_t j = 0; j < size(); ++j) {
                    const Real gap = nodes_[j] - nodes_[k];
                    weights_[j] *= j == k ? Real(1) : Real(gap + gap);
                }
            }
        }
        for (Real& weight : weights_) {
            weight = Real(1) / weight;
        }
    }

    [[nodiscard]] std::size_t size() const { return nodes_.size(); }

    /// The value and the slope of each polynomial at t, which is not a node.
    void between_nodes(const Real& t, Real* values, Real* slopes) const {
        Real* const poles = slopes;
        Real sum(0);
        for (std::size_t j = 0; j < size(); ++j) {
            poles[j] = Real(1) / Real(t - nodes_[j]);
            values[j] = weights_[j] * poles[j];
            sum += values[j];
        }
        const Real scale = Real(1) / sum;
        for (std::size_t j = 0; j < size(); ++j) {
            values[j] *= scale;
        }
        const Real mean_pole = dot(values, poles, size());
        for (std::size_t j = 0; j < size(); ++j) {
            slopes[j] = values[j] * Real(mean_pole - poles[j]);
        }
    }

    /// The same at node i.
    void at_node(std::size_t i, Real* values, Real* slopes) const {
        std::fill_n(values, size(), Real(0));
        values[i] = Real(1);
        slopes[i] = Real(0);
        for (std::size_t j = 0; j < size(); ++j) {
            if (j != i) {
                slopes[j] = weights_[j] / Real(weights_[i] * Real(nodes_[i] - nodes_[j]));
                slopes[i] -= slopes[j];
            }
        }
    }

    /// Column j holds the Chebyshev series of polynomial j. `vanishing` is that of a polynomial of
    /// degree n whose roots round to the nodes, and `at_nodes` has T_0 .. T_(n-1) at each node.
    [[nodiscard]] Matrix<Real> chebyshev_series(const std::vector<Real>& vanishing,
                                                const Matrix<Real>& at_nodes) const {
        Matrix<Real> series = quotients(vanishing);
        // The columns err by up to n^2 roundings. Once they are scaled so that their sum is 1,
        // those errors meet only the differences of neighbouring values, as in `between_nodes`.
        std::vector<Real> excess(size(), Real(0));
        for (std::size_t k = 0; k < size(); ++k) {
            for (std::size_t j = 0; j < size(); ++j) {
                excess[k] += series[k][j];
            }
        }
        excess[0] -= Real(1);
        for (std::size_t j = 0; j < size(); ++j) {
            const Real error = dot(at_nodes[j], excess.data(), size());
            for (std::size_t k = 0; k < size(); ++k) {
                series[k][j] -= error * series[k][j];
            }
        }
        return series;
    }

private:
    /// Clenshaw's recurrence divides by t - node j. The weight then gives the value 1 there.
    [[nodiscard]] Matrix<Real> quotients(const std::vector<Real>& vanishing) const {
        const std::size_t n = size();
        Matrix<Real> series(n, n);
        for (std::size_t k = n; k-- > 0;) {
            const Real term = Real(2) * vanishing[k + 1] / vanishing[n];
            for (std::size_t j = 0; j < n; ++j) {
                series[k][j] = term * weights_[j];
                if (k + 1 < n) {
                    series[k][j] += Real(nodes_[j] + nodes_[j]) * series[k + 1][j];
                }
                if (k + 2 < n) {
                    series[k][j] -= series[k + 2][j];
                }
            }
        }
        for (std::size_t j = 0; j < n; ++j) {
            series[0][j] /= Real(2);
        }
        return series;
    }

    std::vector<Real> nodes_;
    std::vector<Real> weights_;  // 1 / the product of 2 (node j - node k) over all other k
};

}  // namespace layerbound::detail
