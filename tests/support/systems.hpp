// The general engine in double, compiled once for all tests, and problems for it from text.
#pragma once

#include <layerbound/certify.hpp>
#include <layerbound/equations.hpp>
#include <string>
#include <vector>

namespace layerbound::detail {

extern template SystemSolution<double> solve_system(FirstOrderSystem, const SystemOptions<double>&);
extern template SystemSolution<double> solve_system_certified(FirstOrderSystem,
                                                              const SystemOptions<double>&);
extern template SolvedQuantity<double> bounded<BoundEstimator<double>>(const EquationSet&,
                                                                       const Trajectory<double>&,
                                                                       const Request&);
extern template SolvedQuantity<double> bounded<SystemProver<double>>(const EquationSet&,
                                                                     const Trajectory<double>&,
                                                                     const Request&);

}  // namespace layerbound::detail

namespace test {

struct TextProblem {
    std::string text;
    std::vector<std::string> settings{};

    /// From problems/NAME.bvp.
    static TextProblem file(const std::string& name, std::vector<std::string> settings = {});

    [[nodiscard]] layerbound::FormulaEquations equations() const;
    [[nodiscard]] layerbound::detail::FirstOrderSystem system() const;
    [[nodiscard]] layerbound::detail::SystemFamily family(const std::string& from) const;
    [[nodiscard]] layerbound::Formula formula(const std::string& formula) const;

    /// The largest gap from an exact formula, at several points of each cell.
    [[nodiscard]] double error(const layerbound::SolvedQuantity<double>& u,
                               const std::string& exact) const;
};

}  // namespace test
