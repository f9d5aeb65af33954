// F_Y at points of a trajectory, with the terms of the poles.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/expression/program.hpp>
#include <layerbound/system/problem/form.hpp>
#include <layerbound/system/scheme/trajectory.hpp>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
Program<Real> jacobian_program(const VectorFunction<Real>& function) {
    const Program<Real>& all = function.linearised;
    return {all.inputs(),
            all.registers(),
            all.instructions(),
            {all.outputs().begin() + function.count, all.outputs().end()}};
}

template <Scalar Real>
bool reads_unknowns(const Program<Real>& program) {
    const auto is_unknown = [&](std::size_t place) {
        return 0 < place && place < program.inputs();
    };
    return std::ranges::any_of(program.outputs(), is_unknown) ||
           std::ranges::any_of(program.instructions(), [&](const Instruction& step) {
               return std::ranges::any_of(step.arguments, is_unknown);
           });
}

/// The ends whose poles a piece treats apart, so that they are no part of its A.
struct PoleEnds {
    bool left = false;
    bool right = false;

    [[nodiscard]] bool has(bool at_left) const { return at_left ? left : right; }
};

template <Scalar Real>
class JacobianSampler {
public:
    explicit JacobianSampler(const SystemForm<Real>& form)
        : form_(form),
          program_(jacobian_program(form.slopes)),
          evaluator_(program_),
          is_nonlinear_(reads_unknowns(program_)) {}
    JacobianSampler(const JacobianSampler&) = delete;
    JacobianSampler& operator=(const JacobianSampler&) = delete;

    [[nodiscard]] bool is_nonlinear() const { return is_nonlinear_; }

    Real& unknown(std::size_t j) { return evaluator_.input(1 + j); }

    /// Moves to a point of a cell, with the trajectory's values there.
    void place(const Trajectory<Real>& y, std::size_t cell, const Stretch<Real>& stretch,
               const Real& x) {
        x_ = x;
        evaluator_.input(0) = stretch.inside(x);
        if (is_nonlinear_) {
            const Real t = Real(2) * Real(Real(x - y.nodes[cell]) / y.width(cell)) - Real(1);
            for (std::size_t j = 0; j < form_.size; ++j) {
                unknown(j) = y.components[j].value(cell, t);
            }
        }
    }

    /// Sets the n * n numbers of `out`, and says whether they are finite.
    bool sample(const PoleEnds& apart, Real* out) {
        const std::size_t n = form_.size;
        evaluator_.run();
        std::fill_n(out, n * n, Real(0));
        bool all_finite = true;
        for (std::size_t k = 0; k < form_.slopes.entries.size(); ++k) {
            const JacobianEntry& entry = form_.slopes.entries[k];
            out[entry.row * n + entry.column] = evaluator_.output(k);
            all_finite = all_finite && is_finite(evaluator_.output(k));
        }
        for (const RoundedPole<Real>& pole : form_.poles) {
            if (!apart.has(pole.at_left)) {
                out[pole.component * (n + 1)] -=
                    pole.m / Real(x_ - (pole.at_left ? form_.left : form_.right));
            }
        }
        return all_finite;
    }

private:
    const SystemForm<Real>& form_;
    Program<Real> program_;
    Evaluator<Real> evaluator_;
    bool is_nonlinear_;
    Real x_{0};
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
