// The trajectory, its residual, A and T at the Lobatto points of one piece. Each list of samples is
// a row of a matrix, so that the loops over them can run in vector lanes.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/approx/chebyshev.hpp>
#include <layerbound/system/bound/layout.hpp>
#include <layerbound/system/bound/pole_quotient.hpp>
#include <layerbound/system/bound/rungs.hpp>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
class PieceSamples {
public:
    LobattoGrid<Real> grid;
    std::size_t count;
    std::vector<Real> x;
    Matrix<Real> y;         // one row for each component
    Matrix<Real> residual;  // F - Y'
    Matrix<Real> jacobian;  // n * n rows, as are the next two
    Matrix<Real> rows;      // T
    Matrix<Real> defect;    // T', for the caller to make D of

    /// The residual has little beyond the trajectory's degree, and T adds little to that.
    PieceSamples(const SystemForm<Real>& form, std::size_t degree, const Rung& rung)
        : grid(std::max(degree * 5 / 8 + 3, rung.degree + 1)),
          count(grid.size()),
          x(count, Real(0)),
          y(form.size, count),
          residual(y),
          jacobian(form.size * form.size, count),
          rows(jacobian),
          defect(jacobian),
          form_(form),
          evaluator_(form.slopes.linearised),
          basis_(std::max(degree, rung.degree) + 1, count),
          series_(basis_.rows(), Real(0)),
          slope_(series_),
          quotient_(x) {}

    void take(const Trajectory<Real>& trajectory, const PlacedSweeps<Real>& placed,
              const PieceHome& home, const Real& from, const Real& to) {
        const Real half = Real(to - from) / Real(2);
        for (std::size_t q = 0; q < count; ++q) {
            const Real& t = grid.points()[q];
            x[q] = t < Real(0) ? Real(from + half * Real(t + Real(1)))
                               : Real(to + half * Real(t - Real(1)));
        }
        if (!take_equations(trajectory, home)) {
            // A formula such as sin(x)/x has a limit where it has no value.
            x.front() = Real(x[0] + x[1]) / Real(2);
            x.back() = Real(x[count - 1] + x[count - 2]) / Real(2);
            if (!take_equations(trajectory, home)) {
                throw Blocked{Obstacle::undefined, "the equations are not finite between " +
                                                       form_.system.variable + " = " +
                                                       quote(from, 9) + " and " + quote(to, 9)};
            }
        }
        take_rows(placed, home);
    }

private:
    /// T_k at the samples, in the variable of [from, to]. It is taken from the rounded x, so that
    /// rounding moves a sample but adds nothing to its residual.
    void set_basis(const Real& from, const Real& to, std::size_t terms) {
        const Real scale = Real(2) / Real(to - from);
        for (std::size_t q = 0; q < count; ++q) {
            basis_[0][q] = Real(1);
            basis_[1][q] = Real(x[q] - from) * scale - Real(1);
        }
        for (std::size_t k = 2; k < terms; ++k) {
            Real* const next = basis_[k];
            const Real* const t = basis_[1];
            const Real* const last = basis_[k - 1];
            const Real* const before = basis_[k - 2];
            for (std::size_t q = 0; q < count; ++q) {
                next[q] = Real(2) * t[q] * last[q] - before[q];
            }
        }
    }

    void evaluate(const Real* series, std::size_t terms, const Real& factor, Real* out) const {
        std::fill_n(out, count, Real(0));
        for (std::size_t k = terms; k-- > 0;) {
            if (!(series[k] == Real(0))) {
                add_multiple(out, basis_[k], Real(series[k] * factor), count);
            }
        }
    }

    bool take_equations(const Trajectory<Real>& trajectory, const PieceHome& home) {
        const std::size_t n = form_.size;
        const std::size_t terms = trajectory.degree() + 1;
        const Real& node = trajectory.nodes[home.cell];
        set_basis(node, trajectory.nodes[home.cell + 1], terms);
        const Real scale = Real(2) / trajectory.width(home.cell);
        for (std::size_t j = 0; j < n; ++j) {
            trajectory.components[j].chebyshev(home.cell, series_.data());
            differentiate_series(series_.data(), terms, slope_.data());
            evaluate(series_.data(), terms, Real(1), y[j]);
            evaluate(slope_.data(), terms, Real(-scale), residual[j]);
        }
        const Stretch<Real>& stretch = form_.stretch_at(node);
        std::fill_n(jacobian[0], n * n * count, Real(0));
        Real sum(0);
        for (std::size_t q = 0; q < count; ++q) {
            evaluator_.input(0) = stretch.inside(x[q]);
            for (std::size_t j = 0; j < n; ++j) {
                evaluator_.input(1 + j) = y[j][q];
            }
            evaluator_.run();
            for (std::size_t j = 0; j < n; ++j) {
                sum += residual[j][q] += evaluator_.output(j);
            }
            for (std::size_t k = 0; k < form_.slopes.entries.size(); ++k) {
                const JacobianEntry& entry = form_.slopes.entries[k];
                sum += jacobian[entry.row * n + entry.column][q] = evaluator_.output(n + k);
            }
        }
        for (const RoundedPole<Real>& pole : form_.poles) {
            add_pole(pole, trajectory, home);
        }
        return is_finite(sum);
    }

    void add_pole(const RoundedPole<Real>& pole, const Trajectory<Real>& trajectory,
                  const PieceHome& home) {
        const std::size_t j = pole.component;
        const Real& end = pole.at_left ? form_.left : form_.right;
        const bool is_end_cell = home.cell == (pole.at_left ? 0 : trajectory.cells() - 1);
        if (is_end_cell) {
            std::vector<Real> series(trajectory.degree() + 1, Real(0));
            trajectory.components[j].chebyshev(home.cell, series.data());
            series = quotient_at_end(series, pole.at_left);
            evaluate(series.data(), series.size(), Real(2) / trajectory.width(home.cell),
                     quotient_.data());
        }
        for (std::size_t q = 0; q < count; ++q) {
            residual[j][q] -=
                pole.m * (is_end_cell ? quotient_[q] : Real(y[j][q] / Real(x[q] - end)));
            if (!home.apart.has(pole.at_left)) {
                jacobian[j * (form_.size + 1)][q] -= pole.m / Real(x[q] - end);
            }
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
                const Real* const series = sweep.series(step, entry / n, entry % n).data();
                differentiate_series(series, sweep.terms, slope_.data());
                evaluate(series, sweep.terms, Real(1), rows[k]);
                evaluate(slope_.data(), sweep.terms, Real(2) / Real(to - from), defect[k]);
            }
        }
    }

    const SystemForm<Real>& form_;
    Evaluator<Real> evaluator_;
    Matrix<Real> basis_;
    std::vector<Real> series_;
    std::vector<Real> slope_;
    std::vector<Real> quotient_;
};

}  // namespace layerbound::detail
