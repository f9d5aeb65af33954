// Chebyshev series on [-1, 1]: values, derivatives, integrals, and the transform to and from
// values at the Chebyshev-Lobatto points.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <layerbound/approx/dense.hpp>
#include <layerbound/approx/kernels.hpp>
#include <layerbound/scalar/scalar.hpp>
#include <layerbound/scalar/shared_tables.hpp>
#include <memory>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// T_0(t) .. T_(count - 1)(t) in row i, for t = points[i].
template <Scalar Real>
Matrix<Real> chebyshev_values(const std::vector<Real>& points, std::size_t count) {
    Matrix<Real> values(points.size(), count);
    for (std::size_t i = 0; i < points.size(); ++i) {
        Real* row = values[i];
        for (std::size_t k = 0; k < count; ++k) {
            row[k] = k > 1 ? Real(Real(2) * points[i] * row[k - 1] - row[k - 2])
                           : (k == 1 ? points[i] : Real(1));
        }
    }
    return values;
}

/// The matrix that takes values at the points to the coefficients of their interpolant.
template <Scalar Real>
Matrix<Real> interpolation_matrix(const std::vector<Real>& points) {
    const std::size_t size = points.size();
    const Matrix<Real> values = chebyshev_values(points, size);
    Matrix<Real> system(size, 2 * size);
    for (std::size_t i = 0; i < size; ++i) {
        std::copy_n(values[i], size, system[i]);
        system[i][size + i] = Real(1);
    }
    solve_in_place(system);
    Matrix<Real> inverse(size, size);
    for (std::size_t i = 0; i < size; ++i) {
        std::copy_n(system[i] + size, size, inverse[i]);
    }
    return inverse;
}

/// `out` gets count coefficients too, the last of them 0.
template <Scalar Real>
void differentiate_series(const Real* series, std::size_t count, Real* out) {
    out[count - 1] = Real(0);
    for (std::size_t k = count - 1; k > 0; --k) {
        out[k - 1] = whole<Real>(2 * k) * series[k];
        if (k + 1 < count) {
            out[k - 1] += out[k + 1];
        }
    }
    out[0] /= Real(2);
}

/// The integral from -1, in count + 1 coefficients. Returns its value at 1.
template <Scalar Real>
Real integrate_series(const Real* series, std::size_t count, Real* out) {
    Real even(0);
    Real odd(0);
    for (std::size_t k = count; k > 0; --k) {
        out[k] = series[k - 1];
        if (k == 1) {
            out[k] += series[0];
        }
        if (k + 1 < count) {
            out[k] -= series[k + 1];
        }
        out[k] /= whole<Real>(2 * k);
        (k % 2 == 0 ? even : odd) += out[k];
    }
    out[0] = odd - even;
    return Real(2) * odd;
}

/// -cos(pi j / cells) for j = 0 .. cells, exactly symmetric.
template <Scalar Real>
std::vector<Real> lobatto_points(std::size_t cells) {
    std::vector<Real> points(cells + 1, Real(0));
    const Real angle = math::pi<Real>() / whole<Real>(cells);
    for (std::size_t j = 0; 2 * j < cells; ++j) {
        points[cells - j] = math::cos(angle * whole<Real>(j));
        points[j] = -points[cells - j];
    }
    return points;
}

/// T_0 .. T_(2 pairs + 1), each as a padded row of values from the right to the middle.
template <Scalar Real>
struct LobattoTables {
    std::vector<Real> points;
    Matrix<Real> values;

    explicit LobattoTables(std::size_t pairs)
        : points(lobatto_points<Real>(2 * pairs - 1)), values(2 * pairs + 2, padded<Real>(pairs)) {
        // T_k at the j-th point from the right is cos(pi j k / cells).
        const std::size_t cells = points.size() - 1;
        for (std::size_t k = 0; k < values.rows(); ++k) {
            for (std::size_t j = 0, turn = 0; j < pairs; ++j) {
                values[k][j] = points[turn > cells ? turn - cells : cells - turn];
                for (turn += k; turn >= 2 * cells;) {
                    turn -= 2 * cells;
                }
            }
        }
    }
};

/// An even number of Lobatto points. Symmetry halves the work of each transform.
template <Scalar Real>
class LobattoGrid {
public:
    explicit LobattoGrid(std::size_t pairs)
        : tables_(shared_tables<LobattoTables, Real>(pairs)),
          halves_(3, tables_->values.columns()) {}

    [[nodiscard]] std::size_t size() const { return points().size(); }
    [[nodiscard]] const std::vector<Real>& points() const { return tables_->points; }

    /// The series may have up to size() + 2 coefficients.
    void to_values(const Real* series, std::size_t count, Real* values) {
        const std::size_t pairs = size() / 2;
        split(series, count);
        for (std::size_t j = 0; j < pairs; ++j) {
            values[size() - 1 - j] = halves_[0][j] + halves_[1][j];
            values[j] = halves_[0][j] - halves_[1][j];
        }
    }

    /// The largest magnitude among those values, or NaN if one is not finite.
    [[nodiscard]] Real largest_value(const Real* series, std::size_t count) {
        split(series, count);
        LargestOfLanes<Real> most;
        for (std::size_t j = 0; j < halves_.columns(); j += lane_count<T>) {
            most.include(magnitude(load_lanes<T>(halves_[0] + j)) +
                         magnitude(load_lanes<T>(halves_[1] + j)));
        }
        return most.value();
    }

    void to_series(const Real* values, Real* series) {
        const std::size_t pairs = size() / 2;
        if (transposed_[0].rows() == 0) {
            transpose();
        }
        const Real scale = Real(2) / whole<Real>(size() - 1);
        // Without its constant part the rounding of the table does not reach the higher terms.
        const Real base = values[pairs];
        for (std::size_t j = 0; j < pairs; ++j) {
            halves_[0][j] = Real(values[size() - 1 - j] - base) + Real(values[j] - base);
            halves_[1][j] = values[size() - 1 - j] - values[j];
        }
        for (std::size_t part = 0; part < 2; ++part) {
            halves_[part][0] /= Real(2);
            combine_rows(transposed_[part], halves_[part], pairs, halves_[2]);
            for (std::size_t k = 0; k < pairs; ++k) {
                series[2 * k + part] = scale * halves_[2][k];
            }
        }
        series[0] = series[0] / Real(2) + base;
        series[size() - 1] /= Real(2);
    }

private:
    using T = Lanes<Real>;

    /// Sets the even and the odd part of a series, at the points from the right to the middle.
    void split(const Real* series, std::size_t count) {
        const Matrix<Real>& table = tables_->values;
        in_runs<Real>(
            table.columns(), [&]<std::size_t... V>(std::size_t j, std::index_sequence<V...> run) {
                for (std::size_t part = 0; part < 2; ++part) {
                    const auto sums = combined<2>(table[part] + j, table.columns(), series + part,
                                                  count - std::min(count, part), run);
                    (store_lanes(halves_[part] + j + V * lane_count<T>, sums[V]), ...);
                }
            });
    }

    void transpose() {
        const std::size_t pairs = size() / 2;
        transposed_.fill(Matrix<Real>(pairs, halves_.columns()));
        for (std::size_t k = 0; k < size(); ++k) {
            for (std::size_t j = 0; j < pairs; ++j) {
                transposed_[k % 2][j][k / 2] = tables_->values[k][j];
            }
        }
    }

    std::shared_ptr<const LobattoTables<Real>> tables_;
    Matrix<Real> halves_;                     // scratch: the even part, the odd part, and sums
    std::array<Matrix<Real>, 2> transposed_;  // the even and the odd rows, once they are needed
};

}  // namespace layerbound::detail
