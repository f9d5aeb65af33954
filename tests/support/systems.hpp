// Problems for the general engine from text.
#pragma once

#include <layerbound/certify.hpp>
#include <layerbound/equations.hpp>
#include <string>
#include <vector>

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
