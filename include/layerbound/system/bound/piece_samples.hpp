// The trajectory, its residual, A and T at the Lobatto points of one piece. Each list of samples is
// a row of a matrix, and repeats its last sample to fill a vector of lanes.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <layerbound/approx/chebyshev.hpp>
#include <layerbound/approx/kernels.hpp>
#include <layerbound/system/bound/layout.hpp>
#include <layerbound/system/bound/sweep_levels.hpp>
#include <layerbound/system/problem/form.hpp>
#include <layerbound/system/scheme/trajectory.hpp>
#include <utility>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
class PieceSamples {
public:
    LobattoGrid<Real> grid;
    std::size_t count;
    std::size_t length;  // with the padding
    std::vector<Real> x;
    Matrix<Real> y;         // one row for each component
    Matrix<Real> residual;  // F - Y'
    Matrix<Real> jacobian;  // n * n rows, as are the next two
    Matrix<Real> rows;      // T
    Matrix<Real> defect;    // T', for the caller to make D of

    /// The residual has little beyond the trajectory's degree, and T adds little to that.
    PieceSamples(const SystemForm<Real>& form, std::size_t degree, const SweepLevel& level)
        : grid(std::max(degree * 5 / 8 + 3, level.degree + 1)),
          count(grid.size()),
          length(padded<Real>(count)),
          x(length, Real(0)),
          y(form.size, length),
          residual(y),
          jacobian(form.size * form.size, length),
          rows(jacobian),
          defect(jacobian),
          form_(form),
          evaluator_(form.slopes.linearised),
          basis_(std::max(degree, level.degree) + 1, length),
          series_(basis_.rows(), Real(0)),
          slope_(series_) {}

    void take(const Trajectory<Real>& trajectory, const PlacedSweeps<Real>& placed,
              const PieceHome& home, const Real& from, const Real& to) {
        const Real half = Real(to - from) / Real(2);
        for (std::size_t q = 0; q < count / 2; ++q) {
            const Real offset = half * Real(grid.points()[q] + Real(1));
            x[q] = from + offset;
            x[count - 1 - q] = to - offset;
        }
        std::fill(x.begin() + count, x.end(), to);
        if (!take_equations(trajectory, home)) {
            // A formula such as sin(x)/x has a limit where it has no value.
            x.front() = Real(x[0] + x[1]) / Real(2);
            std::fill(x.begin() + count - 1, x.end(), Real(Real(to + x[count - 2]) / Real(2)));
            if (!take_equations(trajectory, home)) {
                throw Blocked{NoBoundCause::undefined, "the equations are not finite between " +
                                                           form_.system.variable + " = " +
                                                           quote(from, 9) + " and " + quote(to, 9)};
            }
        }
        take_rows(placed, home);
    }

private:
    using T = Lanes<Real>;

    /// T_k at the samples, in the variable of [from, to]. It is taken from the rounded x, so that
    /// rounding moves a sample but adds nothing to its residual.
    void set_basis(const Real& from, const Real& to, std::size_t terms) {
        const T scale(Real(Real(2) / Real(to - from)));
        const T one(Real(1));
        for (std::size_t q = 0; q < length; q += lane_count<T>) {
            store_lanes(basis_[0] + q, one);
            store_lanes(basis_[1] + q,
                        T(T(load_lanes<T>(&x[q]) - in_each_lane(from)) * scale - one));
        }
        in_runs<Real>(
            length, [&]<std::size_t... V>(std::size_t q, std::index_sequence<V...>) {
                Real* row = basis_[1] + q;
                const std::size_t stride = length;
                std::array<T, sizeof...(V)> current{load_lanes<T>(row + V * lane_count<T>)...};
                std::array<T, sizeof...(V)> before{(static_cast<void>(V), one)...};
                const std::array<T, sizeof...(V)> twice{T(current[V] + current[V])...};
                for (std::size_t k = 2; k < terms; ++k) {
                    row += stride;
                    ((before[V] = twice[V] * current[V] - before[V]), ...);
                    (std::swap(before[V], current[V]), ...);
                    (store_lanes(row + V * lane_count<T>, current[V]), ...);
                }
            });
    }

    /// Sets the values of a series, and `factor` times its slopes in t.
    void evaluate(const Real* series, std::size_t terms, const Real& factor, Real* values,
                  Real* slopes) {
        while (terms > 1 && series[terms - 1] == Real(0)) {
            --terms;
        }
        differentiate_series(series, terms, slope_.data());
        for (std::size_t k = 0; k + 1 < terms; ++k) {
            slope_[k] *= factor;
        }
        combine_rows(basis_, series, terms, values);
        combine_rows(basis_, slope_.data(), terms - 1, slopes);
    }

    bool take_equations(const Trajectory<Real>& trajectory, const PieceHome& home) {
        const std::size_t n = form_.size;
        const std::size_t terms = trajectory.degree() + 1;
        const Real& node = trajectory.nodes[home.cell];
        set_basis(node, trajectory.nodes[home.cell + 1], terms);
        const Real scale = Real(-2) / trajectory.width(home.cell);
        for (std::size_t j = 0; j < n; ++j) {
            trajectory.components[j].chebyshev(home.cell, series_.data());
            evaluate(series_.data(), terms, scale, y[j], residual[j]);
        }
        const Stretch<Real>& stretch = form_.stretch_at(node);
        if (form_.has_singular_end) {  // its terms are added, and all other entries are set or 0
            std::fill_n(jacobian[0], n * n * length, Real(0));
        }
        T sum(Real(0));
        for (std::size_t q = 0; q < length; q += lane_count<T>) {
            evaluator_.input(0) = stretch.template inside<T>(load_lanes<T>(&x[q]));
            for (std::size_t j = 0; j < n; ++j) {
                evaluator_.input(1 + j) = load_lanes<T>(y[j] + q);
            }
            evaluator_.run();
            for (std::size_t j = 0; j < n; ++j) {
                const T value = load_lanes<T>(residual[j] + q) + evaluator_.output(j);
                store_lanes(residual[j] + q, value);
                sum += value;
            }
            for (std::size_t k = 0; k < form_.slopes.entries.size(); ++k) {
                const JacobianEntry& entry = form_.slopes.entries[k];
                store_lanes(jacobian[entry.row * n + entry.column] + q, evaluator_.output(n + k));
                sum += evaluator_.output(n + k);
            }
        }
        if (form_.has_singular_end) {
            add_end(form_.ends[0], trajectory, home);
            add_end(form_.ends[1], trajectory, home);
        }
        return is_finite(lane_sum(sum));
    }

    void add_end(const RoundedEnd<Real>& end, const Trajectory<Real>& trajectory,
                 const PieceHome& home) {
        if (home.cell == end.cell(trajectory.cells())) {
            end.add_on_own_cell(trajectory.components, home.cell, trajectory.width(home.cell),
                                basis_, residual);
        } else {
            end.add_to_residual(x, y, residual);
        }
        for (std::size_t q = 0; q < length && !home.apart.has(end.is_left); q += lane_count<T>) {
            end.add_to_jacobian(load_lanes<T>(&x[q]), Real(1), jacobian, form_.size, q);
        }
    }

    void take_rows(const PlacedSweeps<Real>& placed, const PieceHome& home) {
        const std::size_t n = form_.size;
        std::size_t k = 0;
        for (const std::size_t side : {from_left, from_right}) {
            const Sweep<Real>& sweep = placed.sweeps[side];
            const std::size_t step = home.steps[side];
            const Real& from = placed.edge(side, step, true);
            const Real& to = placed.edge(side, step, false);
            set_basis(from, to, sweep.terms);
            for (std::size_t entry = 0; entry < sweep.rows * n; ++entry, ++k) {
                evaluate(sweep.series(step, entry / n, entry % n).data(), sweep.terms,
                         Real(2) / Real(to - from), rows[k], defect[k]);
            }
        }
    }

    const SystemForm<Real>& form_;
    Evaluator<Real, T> evaluator_;
    Matrix<Real> basis_;
    std::vector<Real> series_;
    std::vector<Real> slope_;
};

}  // namespace layerbound::detail
