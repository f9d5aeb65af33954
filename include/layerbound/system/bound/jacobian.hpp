// F_Y at points of a trajectory, with the terms of the ends.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/approx/kernels.hpp>
#include <layerbound/expression/program.hpp>
#include <layerbound/system/bound/sweep.hpp>
#include <layerbound/system/problem/form.hpp>
#include <layerbound/system/scheme/trajectory.hpp>
#include <vector>

namespace layerbound::detail {

/// Sets the inputs after x to the trajectory's values at points of a cell.
template <Scalar Real, class T>
void load_unknowns(Evaluator<Real, T>& evaluator, const Trajectory<Real>& y, std::size_t cell,
                   const T& x) {
    const T t = T(Real(2)) * T(T(x - T(y.nodes[cell])) / T(y.width(cell))) - T(Real(1));
    for (std::size_t j = 0; j < y.size(); ++j) {
        evaluator.input(1 + j) = y.components[j].template value<T>(cell, t);
    }
}

/// It takes a vector of points at a time.
template <Scalar Real>
class JacobianSampler {
public:
    using T = Lanes<Real>;

    explicit JacobianSampler(const SystemForm<Real>& form)
        : form_(form),
          program_(form.slopes.linearised.part(form.size, form.slopes.entries.size())),
          evaluator_(program_),
          is_nonlinear_(!form.slopes.has_constant_slopes) {}
    JacobianSampler(const JacobianSampler&) = delete;
    JacobianSampler& operator=(const JacobianSampler&) = delete;

    [[nodiscard]] bool is_nonlinear() const { return is_nonlinear_; }

    T& unknown(std::size_t j) { return evaluator_.input(1 + j); }

    /// Moves to points of a cell, with the trajectory's values there.
    void place(const Trajectory<Real>& y, std::size_t cell, const Stretch<Real>& stretch,
               const T& x) {
        x_ = x;
        evaluator_.input(0) = stretch.template inside<T>(x);
        if (is_nonlinear_) {
            load_unknowns(evaluator_, y, cell, x);
        }
    }

    /// Sets a vector at `column` in each of the n * n rows of `out` to factor F_Y. Returns 0 in the
    /// lanes where F_Y is finite, and NaN in the others.
    T sample(const EndsApart& apart, const Real& factor, Matrix<Real>& out, std::size_t column) {
        const std::size_t n = form_.size;
        const T zero(Real(0));
        evaluator_.run();
        for (std::size_t k = 0; k < n * n; ++k) {
            store_lanes(out[k] + column, zero);
        }
        T poison = zero;
        for (std::size_t k = 0; k < form_.slopes.entries.size(); ++k) {
            const JacobianEntry& entry = form_.slopes.entries[k];
            store_lanes(out[entry.row * n + entry.column] + column,
                        T(in_each_lane(factor) * evaluator_.output(k)));
            poison += evaluator_.output(k) * zero;
        }
        if (form_.has_singular_end) {
            for (const RoundedEnd<Real>& end : form_.ends) {
                if (!apart.has(end.is_left)) {
                    end.add_to_jacobian(x_, factor, out, n, column);
                }
            }
        }
        return poison;
    }

private:
    const SystemForm<Real>& form_;
    Program<Real> program_;
    Evaluator<Real, T> evaluator_;
    bool is_nonlinear_;
    T x_ = T(Real(0));
};

/// Conditions at the trajectory's end: their values, and their gradients row by row.
template <Scalar Real>
struct SampledConditions {
    std::vector<Real> values;
    std::vector<Real> gradients;

    SampledConditions(const VectorFunction<Real>& function, const std::vector<Real>& y)
        : gradients(function.count * y.size(), Real(0)) {
        Evaluator<Real> evaluator(function.linearised);
        for (std::size_t j = 0; j < y.size(); ++j) {
            evaluator.input(1 + j) = y[j];
        }
        evaluator.run();
        for (std::size_t i = 0; i < function.count; ++i) {
            values.push_back(evaluator.output(i));
        }
        for (std::size_t k = 0; k < function.entries.size(); ++k) {
            const JacobianEntry& entry = function.entries[k];
            gradients[entry.row * y.size() + entry.column] = evaluator.output(function.count + k);
        }
    }
};

template <Scalar Real>
std::vector<Real> end_values(const Trajectory<Real>& y, bool at_left) {
    std::vector<Real> values;
    for (const Pieces<Real>& pieces : y.components) {
        values.push_back(pieces.nodal[at_left ? 0 : y.cells()]);
    }
    return values;
}

}  // namespace layerbound::detail
