// The residual of a piecewise polynomial, from samples at Chebyshev-Lobatto points:
//
//     R = eps u' + b_inside u - Y,    Y' = c u - f - b_outside u'.
//
// In this form b is never differentiated, so its jumps and roots need no special care.
#pragma once

#include <cstddef>
#include <layerbound/approx/cell_cache.hpp>
#include <layerbound/approx/chebyshev.hpp>
#include <layerbound/approx/extrema.hpp>
#include <layerbound/approx/grid_peak.hpp>
#include <layerbound/convection/bound/residual_bound.hpp>
#include <layerbound/convection/problem/normal_form.hpp>
#include <layerbound/convection/scheme/piecewise_polynomial.hpp>
#include <layerbound/convection/scheme/point_rounding.hpp>
#include <optional>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// What the samples of one cell cannot show.
template <Scalar Real>
struct CellDoubt {
    Real unresolved;    // in the integral of Y', judged by the end of its series
    Real source_noise;  // what rounding may do to Y' at a point
    Real flux_noise;    // and to R
    Real c_least;
    Real u_most;
};

template <Scalar Real>
struct SampledResidual {
    Residual<Real> residual;
    std::vector<CellDoubt<Real>> doubts;
    Range<Real> b_seen;
    Range<Real> c_seen;
    Range<Real> u_seen;
    Real end_shift;
};

/// How far u moves at the inflow end because the ends are rounded.
template <Scalar Real>
Real end_shift(const NormalForm<Real>& form, const PiecewisePolynomial<Real>& u) {
    return form.length_error * magnitude(u.derivative(form.interval.inflow()));
}

template <Scalar Real>
class ResidualSampler {
public:
    ResidualSampler(const NormalForm<Real>& form, std::size_t degree)
        : form_(form), degree_(degree), grid_(degree * 3 / 4 + 3), work_(7, grid_.size() + 2) {}

    /// The mesh must hold the break points.
    SampledResidual<Real> operator()(const PiecewisePolynomial<Real>& u) {
        const auto& cells =
            cache_.update(u.mesh().distances(),
                          [this](const Real& from, const Real& to) { return sample(from, to); });
        const Buffer<Real>& nodal = u.pieces().nodal;
        SampledResidual<Real> result{
            {}, {}, cells[0].b, cells[0].c, {nodal[0], nodal[0]}, end_shift(form_, u)};
        result.residual.cells.reserve(cells.size());
        result.doubts.reserve(cells.size());
        Real y(0);
        for (std::size_t i = 0; i < cells.size(); ++i) {
            const Real width = u.mesh().distances()[i + 1] - u.mesh().distances()[i];
            u.pieces().chebyshev(i, work_[0]);
            measure(cells[i], width, y, result);
            result.b_seen.include(cells[i].b);
            result.c_seen.include(cells[i].c);
        }
        const auto at_end = [](const FluxCondition<Real>& rule, const Real& b, const Real& value) {
            return Real(Real(*rule.lambda - b) * value + rule.g);
        };
        if (form_.outflow.lambda) {
            result.residual.at_outflow =
                at_end(form_.outflow, cells[0].values[outside][0], nodal[0]);
        }
        if (form_.inflow.lambda) {
            result.residual.at_inflow =
                at_end(form_.inflow, cells.back().values[outside][grid_.size() - 1], nodal.back()) -
                y;
        }
        return result;
    }

    /// Where the samples of a mesh lie, as ascending distances.
    [[nodiscard]] std::vector<Real> distances(const Mesh<Real>& mesh) const {
        std::vector<Real> all;
        const std::vector<Real>& nodes = mesh.distances();
        for (std::size_t i = 0; i < mesh.cells(); ++i) {
            for (std::size_t j = 0; j + 1 < grid_.size(); ++j) {
                all.push_back(nodes[i] + Real(nodes[i + 1] - nodes[i]) / Real(2) *
                                             Real(Real(1) + grid_.points()[j]));
            }
        }
        std::sort(all.begin(), all.end());
        return all;
    }

private:
    enum Row { inside, outside, reaction, source };

    struct Samples {
        Matrix<Real> values;
        Range<Real> b;
        Range<Real> c;
        Real c_noise;
        Real f_noise;
    };

    Samples sample(const Real& from, const Real& to) {
        const std::size_t count = grid_.size();
        Real* const x = work_[0];
        form_.place(from, to, grid_.points(), x);
        Matrix<Real> values(4, count);
        form_.b_inside.sample(form_.interval, x, values[inside], count);
        form_.b_outside.sample(form_.interval, x, values[outside], count);
        form_.c.sample(form_.interval, x, values[reaction], count);
        form_.f.sample(form_.interval, x, values[source], count);
        const Real half = (to - from) / Real(2);
        const bool corrects = points_need_correction(form_, from, half);
        if (corrects) {
            grid_.to_series(values[source], work_[1]);
            differentiate_series(work_[1], count, work_[2]);
            grid_.to_values(work_[2], count, work_[1]);
            correct_samples(form_.interval, from, half, grid_.points(), x, work_[1],
                            values[source]);
        }
        Real* const b = work_[1];
        for (std::size_t j = 0; j < count; ++j) {
            b[j] = values[inside][j] + values[outside][j];
        }
        // A value is rounded, and so is the point at which it is taken, inside the formula too.
        const Real reach = larger(larger(magnitude(x[0]), magnitude(x[count - 1])), to);
        const auto noise = [&](const Range<Real>& range, const Real& point_epsilon) {
            const Real slope = Real(range.high - range.low) / Real(to - from);
            return Real(Real(form_.epsilon * range.size() + point_epsilon * reach * slope) /
                        Real(2));
        };
        const Range<Real> c = range_of(values[reaction]);
        const Real f_noise =
            noise(range_of(values[source]), corrects ? form_.f_epsilon : form_.epsilon);
        return {std::move(values), range_of(b), c, noise(c, form_.epsilon), f_noise};
    }

    [[nodiscard]] Range<Real> range_of(const Real* values) const {
        Range<Real> range{values[0], values[0]};
        for (std::size_t j = 1; j < grid_.size(); ++j) {
            range.include(values[j]);
        }
        return range;
    }

    Real largest_value(const Real* series, std::size_t count) {
        if constexpr (LongScalar<Real>) {
            if (!rough_peak_) {
                rough_peak_.emplace(grid_.size() / 2);
            }
            return (*rough_peak_)(series, count);
        } else {
            return grid_.largest_value(series, count);
        }
    }

    /// The series of u is in work_[0]. `y` moves from the cell's left end to its right end.
    void measure(const Samples& data, const Real& width, Real& y, SampledResidual<Real>& result) {
        const std::size_t count = grid_.size();
        const Real half = width / Real(2);
        Real* const slope_series = work_[1];
        Real* const u = work_[2];
        Real* const values = work_[3];
        Real* const series = work_[4];
        Real* const integral = work_[5];
        Real* const residual = work_[6];
        differentiate_series(work_[0], degree_ + 1, slope_series);
        grid_.to_values(work_[0], degree_ + 1, u);
        const Range<Real> u_range = range_of(u);
        result.u_seen.include(u_range);

        if (!form_.b_outside.is_zero()) {
            grid_.to_values(slope_series, degree_, series);
        }
        for (std::size_t j = 0; j < count; ++j) {
            values[j] = half * Real(data.values[reaction][j] * u[j] - data.values[source][j]);
            if (!form_.b_outside.is_zero()) {
                values[j] -= data.values[outside][j] * series[j];
            }
        }
        grid_.to_series(values, series);
        const Real source_noise = data.f_noise + data.c_noise * u_range.size();
        const Real rise_noise =
            form_.epsilon * data.b.high * Real(u_range.high - u_range.low) * whole<Real>(degree_);
        const Real tail =
            Real(2) * Real(magnitude(series[count - 1]) + magnitude(series[count - 2]));
        const Real y_rise = integrate_series(series, count, integral);

        std::fill_n(residual, count + 1, Real(0));
        if (!form_.b_inside.is_zero()) {
            for (std::size_t j = 0; j < count; ++j) {
                values[j] = data.values[inside][j] * u[j];
            }
            grid_.to_series(values, residual);
        }
        add_multiple(residual, slope_series, Real(form_.eps / half), degree_);
        for (std::size_t k = 0; k <= count; ++k) {
            residual[k] -= integral[k];
        }
        // The constant term is set aside, so that its rounding does not reach the swing.
        const Real constant = std::exchange(residual[0], Real(0));
        residual[0] = -integrate_series(residual, count + 1, integral) / Real(2);
        integrate_series(residual, count + 1, integral);
        result.residual.cells.push_back({width, Real(constant - y) - residual[0],
                                         largest_value(residual, count + 1),
                                         half * largest_value(integral, count + 2)});
        const Real slope_size = form_.eps * Real(u_range.high - u_range.low) / half;
        result.doubts.push_back(
            {positive_part(tail - Real(4) * Real(width * source_noise + rise_noise)), source_noise,
             form_.epsilon * Real(data.b.high * u_range.size() + slope_size * whole<Real>(degree_)),
             data.c.low, u_range.size()});
        y += y_rise;
    }

    const NormalForm<Real>& form_;
    std::size_t degree_;
    LobattoGrid<Real> grid_;
    std::optional<RoughGridPeak> rough_peak_;
    Matrix<Real> work_;
    CellCache<Real, Samples> cache_;
};

}  // namespace layerbound::detail
