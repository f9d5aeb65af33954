// Extrapolation of the upwind scheme from k levels. Each cell has k sub-cells between its
// Chebyshev-Lobatto points, and level j cuts each sub-cell into j equal steps. The k values at each
// point are extrapolated to step 0, as a polynomial in 1/j, and interpolated with degree k.
// One level is the plain upwind scheme.
#pragma once

#include <cstddef>
#include <layerbound/approx/cell_cache.hpp>
#include <layerbound/approx/chebyshev.hpp>
#include <layerbound/convection/problem/normal_form.hpp>
#include <layerbound/convection/scheme/piecewise_polynomial.hpp>
#include <layerbound/convection/scheme/transfer.hpp>
#include <layerbound/convection/scheme/upwind_step.hpp>
#include <utility>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
class Multilevel {
public:
    Multilevel(const NormalForm<Real>& form, std::size_t levels)
        : form_(form),
          k_(levels),
          points_(lobatto_points<Real>(levels)),
          to_series_(interpolation_matrix(points_)),
          places_(levels),
          samples_(5, levels * levels + 1) {
        for (std::size_t level = 1; level <= k_; ++level) {
            for (std::size_t step = 0; step < k_ * level; ++step) {
                places_[level - 1].push_back(points_[step / level] +
                                             step_width(level, step / level) *
                                                 whole<Real>(step % level));
            }
            places_[level - 1].emplace_back(1);
        }
    }

    /// The mesh must hold the break points.
    PiecewisePolynomial<Real> operator()(const Mesh<Real>& mesh) {
        const auto& cells =
            cache_.update(mesh.distances(),
                          [this](const Real& from, const Real& to) { return reduce(from, to); });
        // The weights sum to 1, so they apply to the differences from the finest level, which are
        // small.
        const auto finest = solve_level(cells, k_);
        std::vector<Real> values(finest.size(), Real(0));
        for (std::size_t level = 1; level < k_; ++level) {
            const auto joints = solve_level(cells, level);
            const Real weight = weight_of(level);
            for (std::size_t i = 0; i < values.size(); ++i) {
                values[i] += weight * Real(joints[i].u - finest[i].u);
            }
        }
        for (std::size_t i = 0; i < values.size(); ++i) {
            values[i] += finest[i].u;
        }

        Pieces<Real> pieces{k_, {}, {}};
        Real* const rise = samples_[0];
        for (std::size_t first = 0; first + 1 < values.size(); first += k_) {
            pieces.nodal.push_back(values[first]);
            for (std::size_t j = 0; j <= k_; ++j) {
                rise[j] = values[first + j] - values[first];
            }
            for (std::size_t degree = 2; degree <= k_; ++degree) {
                pieces.bubbles.push_back(dot(to_series_[degree], rise, k_ + 1));
            }
        }
        pieces.nodal.push_back(values.back());
        return {mesh, std::move(pieces)};
    }

private:
    using Cell = std::vector<Transfer<Real>>;  // the k sub-cells of each level in turn

    [[nodiscard]] Real step_width(std::size_t level, std::size_t sub_cell) const {
        return Real(points_[sub_cell + 1] - points_[sub_cell]) / whole<Real>(level);
    }

    /// The Lagrange polynomial of the node 1/level, at 0.
    [[nodiscard]] Real weight_of(std::size_t level) const {
        Real weight(1);
        for (std::size_t other = 1; other <= k_; ++other) {
            if (other != level) {
                weight *= whole<Real>(level) / Real(whole<Real>(level) - whole<Real>(other));
            }
        }
        return weight;
    }

    [[nodiscard]] Buffer<Joint<Real>> solve_level(const std::vector<Cell>& cells,
                                                  std::size_t level) const {
        Buffer<Transfer<Real>> stretches;
        stretches.reserve(cells.size() * k_);
        for (const Cell& cell : cells) {
            const Transfer<Real>* first = &cell[(level - 1) * k_];
            stretches.insert(stretches.end(), first, first + k_);
        }
        return join<Real>(stretches, form_.outflow, form_.inflow);
    }

    Cell reduce(const Real& from, const Real& to) {
        const Real half = (to - from) / Real(2);
        Real* const x = samples_[0];
        Real* const inside = samples_[1];
        Real* const outside = samples_[2];
        Real* const c = samples_[3];
        Real* const f = samples_[4];
        Cell cell;
        cell.reserve(k_ * k_);
        for (std::size_t level = 1; level <= k_; ++level) {
            const std::size_t steps = k_ * level;
            form_.place(from, to, places_[level - 1], x);
            form_.b_inside.sample(form_.interval, x, inside, steps + 1);
            form_.b_outside.sample(form_.interval, x, outside, steps + 1);
            form_.c.sample(form_.interval, x, c, steps);
            form_.f.sample(form_.interval, x, f, steps);
            UpwindRun<Real> run;
            for (std::size_t j = 0; j < steps; ++j) {
                const Real h = half * step_width(level, j / level);
                // The rise of b_outside stands for h b', which may be unbounded.
                const Real mass =
                    Real(outside[j + 1] - outside[j]) + (j == 0 ? form_.mass_at(from) : Real(0));
                run.append({h, h * Real(inside[j + 1] + outside[j + 1]), h * c[j] + mass, h * f[j]},
                           form_.eps);
                if ((j + 1) % level == 0) {
                    cell.push_back(std::exchange(run, {}).transfer());
                }
            }
        }
        return cell;
    }

    const NormalForm<Real>& form_;
    std::size_t k_;
    std::vector<Real> points_;
    Matrix<Real> to_series_;
    std::vector<std::vector<Real>> places_;  // each level's points in [-1, 1]
    Matrix<Real> samples_;
    CellCache<Real, Cell> cache_;
};

}  // namespace layerbound::detail
