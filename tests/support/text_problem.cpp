#include <cmath>
#include <fstream>
#include <iterator>
#include <layerbound/text.hpp>
#include "support/systems.hpp"
#include "support/worst.hpp"

namespace test {

TextProblem TextProblem::file(const std::string& name, std::vector<std::string> settings) {
    std::ifstream in(LAYERBOUND_SOURCE_DIR "/problems/" + name + ".bvp");
    return {{std::istreambuf_iterator<char>(in), {}}, std::move(settings)};
}

layerbound::FormulaEquations TextProblem::equations() const {
    return layerbound::parse_equations(text, settings).equations;
}

layerbound::detail::FirstOrderSystem TextProblem::system() const {
    return layerbound::detail::text::read_problem(text, settings).system();
}

layerbound::detail::SystemFamily TextProblem::family(const std::string& from) const {
    return layerbound::detail::text::read_family(text, settings, from);
}

layerbound::Formula TextProblem::formula(const std::string& formula) const {
    return layerbound::parse_equations(text, settings).parse_formula(formula);
}

double TextProblem::error(const layerbound::SolvedQuantity<double>& u,
                          const std::string& exact) const {
    constexpr int parts = 7;
    const layerbound::detail::Program<long double> program(formula(exact));
    layerbound::detail::Evaluator<long double> truth(program);
    const std::vector<double>& mesh = whole_of(u).mesh();
    Worst<double> worst;
    for (std::size_t i = 0; i + 1 < mesh.size(); ++i) {
        for (int k = 0; k < parts; ++k) {
            const double at = mesh[i] + (mesh[i + 1] - mesh[i]) * (k + 0.5) / parts;
            worst.include(static_cast<double>(std::abs(truth(at) - u(at))));
        }
    }
    return worst.value();
}

}  // namespace test
