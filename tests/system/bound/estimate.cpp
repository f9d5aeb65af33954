#include <algorithm>
#include <cmath>
#include <layerbound/system/bound/estimator.hpp>
#include <layerbound/system/bound/quantity_sizes.hpp>
#include <layerbound/system/scheme/resampler.hpp>
#include "support/worst.hpp"
#include "system/bound/bounds.hpp"

namespace test {

using namespace lb::detail;

Report proven(bool may_use_doubles, const std::shared_ptr<const SystemForm<double>>& form,
              const Path& y, const std::vector<double>& weights);

FirstOrderSystem system_of(const std::vector<lb::Formula>& slopes, const lb::Formula& left,
                           const lb::Formula& right, std::vector<lb::Formula> at_left,
                           std::vector<lb::Formula> at_right) {
    FirstOrderSystem system{"x", left, right, {}, {{{std::move(at_left)}, {std::move(at_right)}}}};
    for (std::size_t j = 0; j < slopes.size(); ++j) {
        const std::string name = "y" + std::to_string(j + 1);
        system.components.push_back({name, slopes[j]});
        system.quantities.push_back({name, variable(j + 1), true});
    }
    return system;
}

Report bound_of(Way way, const FirstOrderSystem& system, const Path& y, double weight) {
    const auto form = std::make_shared<const SystemForm<double>>(system);
    std::vector<double> weights = quantity_sizes(*form, y);
    for (double& each : weights) {
        each = each > 0 ? weight / each : weight;
    }
    return way == Way::estimate ? BoundEstimator<double>(form)(y, weights)
                                : proven(way == Way::proof, form, y, weights);
}

Path interpolated(const KnownSystem& known, std::size_t degree, double accuracy) {
    constexpr std::size_t most_cells = 300;
    const SystemForm<double> form(known.system);
    const Program<long double> program(known.exact);
    Evaluator<long double> exact(program);
    Resampler<double> resampler(form.size, degree);
    for (std::vector<double> nodes = subdivided(form.cuts(), 2);;) {
        Path y = Path::zero(nodes, form.size, degree);
        std::vector<double> sizes(form.size, 0);
        for (std::size_t cell = 0; cell < y.cells(); ++cell) {
            resampler.fit(y, cell, [&](long double from, long double offset, double* values) {
                exact(from + offset);
                for (std::size_t j = 0; j < form.size; ++j) {
                    values[j] = static_cast<double>(exact.output(j));
                    sizes[j] = std::max(sizes[j], std::abs(values[j]));
                }
            });
        }
        std::vector<double> middles;
        for (std::size_t cell = 0; cell < y.cells(); ++cell) {
            for (std::size_t j = 0; j < form.size; ++j) {
                const auto bubbles = y.components[j].bubbles_of(cell);
                const double tail =
                    std::abs(bubbles.back()) + (degree > 3 ? std::abs(bubbles[degree - 3]) : 0);
                if (tail > accuracy * sizes[j] && y.width(cell) > 1e-11) {
                    middles.push_back(nodes[cell] + y.width(cell) / 2);
                }
            }
        }
        if (middles.empty() || y.cells() > most_cells) {
            return y;
        }
        nodes = with_points(nodes, middles);
    }
}

std::vector<double> errors_of(const KnownSystem& known, const Path& y) {
    const std::size_t n = y.size();
    const std::vector<lb::Formula> formulas =
        formulas_of(known.system.quantities, &Quantity::value);
    const Program<long double> solution(known.exact);
    const Program<long double> true_quantities(formulas, n + 1);
    const Program<double> quantities(formulas, n + 1);
    Evaluator<long double> exact(solution);
    Evaluator<long double> truth(true_quantities);
    Evaluator<double> computed(quantities);
    std::vector<double> points = subdivided(y.nodes, static_cast<int>(3 * y.degree()) + 1);
    points.insert(points.end(), known.features.begin(), known.features.end());
    // The rounded ends may lie outside the interval.
    std::erase_if(points, [&](double x) { return !(y.nodes.front() < x && x < y.nodes.back()); });
    std::vector<Worst<double>> worst(formulas.size());
    for (const double x : points) {
        const CellPoint<double> place = y.place_of(x);
        exact(x);
        for (std::size_t j = 0; j < n; ++j) {
            truth.input(1 + j) = exact.output(j);
            computed.input(1 + j) = y.components[j].value(place.cell, place.t);
        }
        truth(x);
        computed(x);
        for (std::size_t q = 0; q < formulas.size(); ++q) {
            worst[q].include(static_cast<double>(std::abs(truth.output(q) - computed.output(q))));
        }
    }
    std::vector<double> errors;
    std::ranges::transform(worst, std::back_inserter(errors), &Worst<double>::value);
    return errors;
}

}  // namespace test
