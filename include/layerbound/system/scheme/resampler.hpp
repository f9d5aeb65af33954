// Trajectories of one degree from functions and from other trajectories, by interpolation at each
// cell's Chebyshev-Lobatto points.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/approx/chebyshev.hpp>
#include <layerbound/approx/dense.hpp>
#include <layerbound/system/scheme/trajectory.hpp>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// Y at from + offset, where `cell` is at or before that point's cell, and is moved there. The sum
/// is never formed, since a thin cell far from 0 has few numbers in it.
template <Scalar Real>
void read_values(const Trajectory<Real>& y, std::size_t& cell, const Real& from, const Real& offset,
                 Real* values) {
    while (cell + 1 < y.cells() && Real(y.nodes[cell + 1] - from) < offset) {
        ++cell;
    }
    const Real part = Real(Real(from - y.nodes[cell]) + offset) / y.width(cell);
    const Real t = clamped(Real(Real(2) * part - Real(1)), Real(-1), Real(1));
    for (std::size_t j = 0; j < y.size(); ++j) {
        values[j] = y.components[j].value(cell, t);
    }
}

template <Scalar Real>
class Resampler {
public:
    Resampler(std::size_t size, std::size_t degree)
        : s_(degree),
          to_bubbles_(degree - 1, degree + 1),
          at_point_(size, Real(0)),
          values_(size, degree + 1) {
        const std::vector<Real> points = lobatto_points<Real>(s_);
        parts_.reserve(s_ + 1);
        for (std::size_t q = 0; q <= s_; ++q) {
            parts_.emplace_back(Real(Real(1) + points[q]) / Real(2));
            for (std::size_t k = 2; k <= s_; ++k) {
                // T_k at point q is cos(pi k (s - q) / s), which is one of the points.
                const std::size_t turn = k * (s_ - q) % (2 * s_);
                const std::size_t halvings =
                    std::size_t{q % s_ == 0 ? 2U : 1U} * (k == s_ ? 2U : 1U);
                to_bubbles_[k - 2][q] = Real(2) * points[turn > s_ ? turn - s_ : s_ - turn] /
                                        whole<Real>(s_ * halvings);
            }
        }
    }

    [[nodiscard]] std::size_t degree() const { return s_; }

    /// Fills a cell of `out`. sample(from, offset, values) gives Y at from + offset, in ascending
    /// order.
    template <class Sample>
    void fit(Trajectory<Real>& out, std::size_t cell, Sample&& sample) {
        const Real width = out.width(cell);
        for (std::size_t q = 0; q <= s_; ++q) {
            sample(out.nodes[cell], Real(width * parts_[q]), at_point_.data());
            for (std::size_t j = 0; j < out.size(); ++j) {
                values_[j][q] = at_point_[j];
            }
        }
        for (std::size_t j = 0; j < out.size(); ++j) {
            Pieces<Real>& pieces = out.components[j];
            pieces.nodal[cell] = values_[j][0];
            pieces.nodal[cell + 1] = values_[j][s_];
            for (std::size_t k = 0; k + 1 < s_; ++k) {
                pieces.bubbles[cell * (s_ - 1) + k] = dot(to_bubbles_[k], values_[j], s_ + 1);
            }
        }
    }

    /// Fills a cell of `out` from `y`, whose cell `first` holds its start.
    void fit(Trajectory<Real>& out, std::size_t cell, const Trajectory<Real>& y,
             std::size_t first) {
        if (y.nodes[first] == out.nodes[cell] && y.nodes[first + 1] == out.nodes[cell + 1] &&
            y.degree() <= s_) {
            copy_cell(y, first, out, cell);
            return;
        }
        fit(out, cell, [&](const Real& from, const Real& offset, Real* values) {
            read_values(y, first, from, offset, values);
        });
    }

    /// `y` on other nodes with the same ends.
    [[nodiscard]] Trajectory<Real> moved(const Trajectory<Real>& y, std::vector<Real> nodes) {
        auto out = Trajectory<Real>::zero(std::move(nodes), y.size(), s_);
        for (std::size_t cell = 0, first = 0; cell < out.cells(); ++cell) {
            while (first + 1 < y.cells() && y.nodes[first + 1] <= out.nodes[cell]) {
                ++first;
            }
            fit(out, cell, y, first);
        }
        return out;
    }

private:
    void copy_cell(const Trajectory<Real>& y, std::size_t first, Trajectory<Real>& out,
                   std::size_t cell) const {
        for (std::size_t j = 0; j < y.size(); ++j) {
            Pieces<Real>& pieces = out.components[j];
            pieces.nodal[cell] = y.components[j].nodal[first];
            pieces.nodal[cell + 1] = y.components[j].nodal[first + 1];
            Real* const bubbles = &pieces.bubbles[cell * (s_ - 1)];
            const auto given = y.components[j].bubbles_of(first);
            std::fill(std::copy(given.begin(), given.end(), bubbles), bubbles + (s_ - 1), Real(0));
        }
    }

    std::size_t s_;
    std::vector<Real> parts_;  // of a cell's width, at which the points lie
    Matrix<Real> to_bubbles_;
    std::vector<Real> at_point_;
    Matrix<Real> values_;
};

}  // namespace layerbound::detail
