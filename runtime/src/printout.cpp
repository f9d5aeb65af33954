// Tables of a solution's values.
#include <layerbound/runtime/printout.hpp>
#include "print/points.hpp"
#include "print/printing.hpp"
#include "thread_caches.hpp"

namespace layerbound::runtime {

void check_points(const Problem& problem, const std::vector<std::string>& points) {
    for (const std::string& text : points) {
        typed_point(problem.data(), text);
    }
}

Printout print(const Solution& solution, const std::vector<Points>& tables) {
    free_caches_when_thread_ends();
    const SolutionData& data = solution.data();
    const Sampler sampler(data);
    std::vector<std::vector<Sample>> samples;
    for (const Points& points : tables) {
        if (const auto* grid = std::get_if<Grid>(&points)) {
            samples.push_back(*grid == Grid::even ? sampler.evenly_spaced()
                                                  : sampler.resolving_layers());
        } else {
            samples.push_back(sampler.at(std::get<std::vector<std::string>>(points)));
        }
    }
    Printout result;
    std::vector<ValuePrinter> printers;
    for (std::size_t k = 0; k < data.shown.size(); ++k) {
        const ValuePrinter& printer = printers.emplace_back(data, k, samples);
        result.bounds.push_back(printer.bound());
        if (!printer.meets_tolerance() && !result.miss) {
            result.miss = {missed_tolerance(data, k, printer.bound()), data.advice};
        }
    }
    result.bound =
        std::max_element(printers.begin(), printers.end(), [](const auto& a, const auto& b) {
            return a.bound_value() < b.bound_value();
        })->bound();
    for (const std::vector<Sample>& table : samples) {
        std::vector<PrintedRow>& rows = result.tables.emplace_back();
        for (const Sample& sample : table) {
            rows.push_back({sample.x, sample.formula, {}});
            for (const ValuePrinter& printer : printers) {
                rows.back().values.push_back(printer.text(sample));
            }
        }
    }
    return result;
}

}  // namespace layerbound::runtime
