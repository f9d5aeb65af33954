// Formulas in x and Y, and their Jacobian, as programs.
#pragma once

#include <algorithm>
#include <layerbound/expression/program.hpp>
#include <layerbound/expression/regroup.hpp>
#include <layerbound/system/problem/with_jacobian.hpp>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// `count` functions of x and Y. Input 0 is x, and input 1 + j is Y_j.
template <Scalar Real>
struct VectorFunction {
    std::size_t count;
    std::vector<JacobianEntry> entries;
    bool has_constant_slopes;  // by Y
    Program<Real> linearised;  // the values, and as output count + k the Jacobian's entries[k]
    Program<Real> values;

    VectorFunction(const std::vector<Formula>& formulas, std::size_t components)
        : VectorFunction(formulas, WithJacobian(formulas, components), components) {}

    /// Whether all functions are 0 for Y = 0.
    [[nodiscard]] bool vanishes_at_zero(const Real& x) const {
        Evaluator<Real> evaluator(values);
        evaluator.input(0) = x;
        evaluator.run();
        for (std::size_t k = 0; k < count; ++k) {
            if (!(evaluator.output(k) == Real(0))) {
                return false;
            }
        }
        return true;
    }

private:
    VectorFunction(const std::vector<Formula>& formulas, WithJacobian all, std::size_t components)
        : count(formulas.size()),
          entries(std::move(all.entries)),
          has_constant_slopes(std::none_of(all.outputs.begin() + std::ssize(formulas),
                                           all.outputs.end(), has_unknowns)),
          linearised(all.outputs, 1 + components),
          values(linearised.part(0, count)) {}
};

}  // namespace layerbound::detail
