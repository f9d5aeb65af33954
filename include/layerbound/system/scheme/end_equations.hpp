// The conditions at one end, linearised.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/approx/dense.hpp>
#include <layerbound/expression/program.hpp>
#include <layerbound/system/problem/form.hpp>
#include <layerbound/system/scheme/trajectory.hpp>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
class EndEquations {
public:
    Matrix<Real> gradients;
    std::vector<Real> side;

    EndEquations(const VectorFunction<Real>& conditions, std::size_t size)
        : gradients(conditions.count, size),
          side(conditions.count, Real(0)),
          conditions_(&conditions),
          evaluator_(conditions.linearised) {}

    /// Makes an end that has all n conditions keep whatever values it has, as marching needs.
    void pin() { is_pinned_ = true; }

    /// False if the gradients are not finite.
    [[nodiscard]] bool linearise(const Trajectory<Real>& y, std::size_t node) {
        if (is_pinned_) {
            for (std::size_t i = 0; i < side.size(); ++i) {
                std::fill_n(gradients[i], side.size(), Real(0));
                gradients[i][i] = Real(1);
            }
            return true;
        }
        run(y, node);
        bool is_defined = true;
        for (std::size_t k = 0; k < conditions_->entries.size(); ++k) {
            const auto [i, j] = conditions_->entries[k];
            gradients[i][j] = evaluator_.output(side.size() + k);
            is_defined = is_defined && is_finite(gradients[i][j]);
        }
        return is_defined;
    }

    /// Sets the right side to -g. False if that is not finite.
    [[nodiscard]] bool residual(const Trajectory<Real>& y, std::size_t node) {
        run(y, node);
        for (std::size_t i = 0; i < side.size(); ++i) {
            side[i] = is_pinned_ ? Real(0) : Real(-evaluator_.output(i));
        }
        return std::all_of(side.begin(), side.end(), is_finite<Real>);
    }

private:
    void run(const Trajectory<Real>& y, std::size_t node) {
        for (std::size_t j = 0; j < y.size(); ++j) {
            evaluator_.input(1 + j) = y.components[j].nodal[node];
        }
        evaluator_.run();
    }

    const VectorFunction<Real>* conditions_;
    Evaluator<Real> evaluator_;
    bool is_pinned_ = false;
};

}  // namespace layerbound::detail
