// Tables of a solution's values.
#include <layerbound/runtime/printout.hpp>
#include "print/points.hpp"
#include "print/printing.hpp"
#include "thread_caches.hpp"

namespace layerbound::runtime {
namespace {

/// For the k-th shown quantity. No tolerance helps where a value is the hull of two pieces.
Reason advice_on(const SolutionData& data, std::size_t k,
                 const std::vector<std::vector<Sample>>& tables) {
    for (const std::vector<Sample>& table : tables) {
        for (const Sample& sample : table) {
            if (radius(sample.values[k]) > data.allowed[k].value()) {
                return Reason::of("At ", data.problem.variable(), " = ",
                                  cite(sample.formula.empty() ? sample.x : sample.formula),
                                  " it cannot be told which piece of a formula applies; give ",
                                  Option::points, " points beside it");
            }
        }
    }
    return data.advice;
}

}  // namespace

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
            const Reason advice = advice_on(data, k, samples);
            result.miss = {missed_tolerance(data, k, printer.bound(), advice), advice};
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
