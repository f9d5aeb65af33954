// Staggered Radau collocation, which is upwinding of any order. On each cell u and the flux y have
// degree s. eps u' + b u = y holds at the right Radau points, and y' = c u - f at their mirror
// images. (The same points for both fail once the reaction is fast.) Degree 1 is the upwind scheme.
#pragma once

#include <cstddef>
#include <layerbound/approx/cell_cache.hpp>
#include <layerbound/approx/dense.hpp>
#include <layerbound/approx/iterative_refinement.hpp>
#include <layerbound/convection/problem/normal_form.hpp>
#include <layerbound/convection/scheme/piecewise_polynomial.hpp>
#include <layerbound/convection/scheme/point_rounding.hpp>
#include <layerbound/convection/scheme/radau.hpp>
#include <layerbound/convection/scheme/transfer.hpp>
#include <utility>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
class Collocation {
public:
    Collocation(const NormalForm<Real>& form, std::size_t degree)
        : form_(form),
          s_(degree),
          tables_(degree, form.epsilon),
          system_(degree, degree + 3),
          samples_(7, degree + 1) {}

    /// The mesh must hold the break points.
    PiecewisePolynomial<Real> operator()(const Mesh<Real>& mesh) {
        const std::vector<Cell>& cells =
            cache_.update(mesh.distances(),
                          [this](const Real& from, const Real& to) { return reduce(from, to); });
        Buffer<Transfer<Real>> stretches;
        stretches.reserve(cells.size());
        for (const Cell& cell : cells) {
            stretches.push_back(cell.transfer);
        }
        const auto joints = join<Real>(stretches, form_.outflow, form_.inflow);

        Pieces<Real> pieces{s_, {}, {}};
        pieces.nodal.reserve(joints.size());
        pieces.bubbles.reserve(cells.size() * (s_ - 1));
        Real* const rise = samples_[0];
        for (std::size_t i = 0; i < cells.size(); ++i) {
            pieces.nodal.push_back(joints[i].u);
            for (std::size_t j = 0; j < s_; ++j) {
                const Real* by = cells[i].rise[j];
                rise[j] = by[0] * joints[i].u + by[1] * joints[i + 1].y + by[2];
            }
            for (std::size_t k = 2; k <= s_; ++k) {
                pieces.bubbles.push_back(dot(tables_.to_series[k] + 1, rise, s_));
            }
        }
        pieces.nodal.push_back(joints.back().u);
        return {mesh, std::move(pieces)};
    }

private:
    /// The unknowns are the rises of u from its left value: in a cell much thinner than eps, the
    /// values themselves would cancel. Each is linear in u_left, y_right and 1.
    struct Cell {
        Transfer<Real> transfer;
        Matrix<Real> rise;
    };

    Cell reduce(const Real& from, const Real& to) {
        const Real half = (to - from) / Real(2);
        Real* const x = samples_[0];
        Real* const b = samples_[1];
        Real* const c = samples_[2];  // times h/2, as is f
        Real* const f = samples_[3];
        Real* const outside = samples_[4];
        form_.place(from, to, tables_.right, x);
        form_.b_inside.sample(form_.interval, x, b, s_);
        form_.b_outside.sample(form_.interval, x, outside, s_);
        form_.place(from, to, tables_.nodes, x);
        form_.c.sample(form_.interval, x, c, s_);
        form_.f.sample(form_.interval, x, f, s_);
        if (points_need_correction(form_, from, half)) {
            correct_source(from, half, x, f);
        }
        for (std::size_t j = 0; j < s_; ++j) {
            b[j] += outside[j];
            c[j] *= half;
            f[j] *= half;
        }
        if (!form_.b_outside.is_zero()) {
            add_slope_of_b(half, x, outside[s_ - 1] - form_.b_outside.at(form_.interval, x[0]), c);
        }

        const Real diffusion = form_.eps / half;
        for (std::size_t i = 0; i < s_; ++i) {
            Real* const row = system_[i];
            // Each product is formed once and in place, as a long one costs an allocation.
            Real reaction = tables_.tail[i][0] * c[0];
            for (std::size_t j = 1; j < s_; ++j) {
                row[j - 1] = tables_.tail[i][j];
                row[j - 1] *= c[j];
                reaction += row[j - 1];
            }
            row[s_ - 1] = Real(0);
            add_multiple(row, tables_.value[i] + 1, b[i], s_);
            add_multiple(row, tables_.slope[i] + 1, diffusion, s_);
            row[s_] = -b[i] - reaction;
            row[s_ + 1] = Real(1);
            row[s_ + 2] = dot(tables_.tail[i], f, s_);
        }
        solve_to_precision(system_, form_.epsilon);

        const Real* const weights = tables_.tail[s_];
        const Real* const last = system_[s_ - 1] + s_;
        Cell cell{{Real(1) + last[0], last[1], last[2], Real(1),
                   form_.mass_at(from) + dot(weights, c, s_), dot(weights, f, s_)},
                  Matrix<Real>(s_, 3)};
        for (std::size_t j = 1; j <= s_; ++j) {
            const Real* const by = system_[j - 1] + s_;
            std::copy_n(by, 3, cell.rise[j - 1]);
            if (j < s_) {
                const Real reaction = weights[j] * c[j];
                cell.transfer.loss += reaction * by[0];
                cell.transfer.y_by_y -= reaction * by[1];
                cell.transfer.y_free -= reaction * by[2];
            }
        }
        return cell;
    }

    void correct_source(const Real& from, const Real& half, const Real* x, Real* f) {
        Real* const values = samples_[5];
        Real* const slope = samples_[6];
        f[s_] = form_.f.at(form_.interval, x[s_]);
        for (std::size_t k = 0; k <= s_; ++k) {
            values[k] = dot(tables_.to_series[k], f, s_ + 1);
        }
        differentiate_series(values, s_ + 1, slope);
        for (std::size_t j = 0; j <= s_; ++j) {
            values[j] = dot(tables_.at_nodes[j], slope, s_);
        }
        correct_samples(form_.interval, from, half, tables_.nodes, x, values, f);
    }

    /// c + b'. At the cell's left end b' may be unbounded, so it takes the value there that makes
    /// the quadrature of b' exact.
    void add_slope_of_b(const Real& half, const Real* x, Real rise, Real* c) {
        Real* const slope = samples_[5];
        const Real* const weights = tables_.tail[s_];
        form_.b_outside_slope.try_sample(x + 1, slope + 1, s_ - 1);
        for (std::size_t j = 1; j < s_; ++j) {
            if (is_finite(slope[j])) {
                c[j] += half * slope[j];
                rise -= weights[j] * half * slope[j];
            }
        }
        c[0] += rise / weights[0];
    }

    const NormalForm<Real>& form_;
    std::size_t s_;
    RadauTables<Real> tables_;
    Matrix<Real> system_;
    Matrix<Real> samples_;
    CellCache<Real, Cell> cache_;
};

}  // namespace layerbound::detail
