// The panels of `check --plot`: the error along x, the same toward the layer, and its convergence.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>
#include "check/measure.hpp"
#include "engine/track.hpp"
#include "plot/scale.hpp"
#include "plot/svg.hpp"

namespace layerbound::cli {

/// Places that resolve the data, the solution and the largest error, from left to right.
inline std::vector<Ball> error_samples(const Interpolant& file, const Track& track,
                                       const AnySolution& reference, const Ball& worst) {
    const std::size_t cells = file.points() - 1;
    const std::size_t stride = cells / 1'000 + 1;
    const long parts = cells > 100 ? 2 : 8;
    std::vector<Ball> places{midpoint(worst), midpoint(file.x(cells))};
    for (std::size_t k = 0; k < cells; k += stride) {
        const Ball from = file.x(k);
        const Ball step = (file.x(k + 1) - from) / Ball(parts);
        for (long j = 0; j < parts; ++j) {
            places.push_back(midpoint(from + step * Ball(j)));
        }
    }
    for (const Ball& distance : track.distances(1, 2'000, reference.cells() / 2'000 + 1)) {
        if (const Ball x = track.x_at(distance); file.x(0) < x && x < file.x(cells)) {
            places.push_back(midpoint(x));
        }
    }
    std::sort(places.begin(), places.end());
    return places;
}

inline std::vector<plot::Panel> error_panels(const Domain& domain,
                                             const std::vector<Interpolant>& files,
                                             const Verdict& verdict) {
    using namespace plot;
    const AnySolution& reference = *verdict.reference;
    const Track track(domain, reference);
    const Scale scale("x", track.left(), track.right());
    const Axis y{"|data − solution|", Spacing::powers_of_ten};
    Panel along{"Error of the linear interpolant", scale.tight_axis(), y, {}, true};
    Panel toward{"The same, toward the outflow end at x = " + brief(track.x_at(Ball(0)), 8),
                 {"distance from that end", Spacing::powers_of_ten},
                 y};
    Panel convergence{
        "Convergence",
        {"points", Spacing::powers_of_two},
        {"largest error", Spacing::powers_of_ten},
        {{"everywhere", Style::line_and_dots, 0}, {"at the data points", Style::line_and_dots, 1}}};
    for (std::size_t k = 0; k < files.size(); ++k) {
        const auto& [everywhere, at_nodes] = verdict.gaps[k];
        const double count = std::log10(static_cast<double>(files[k].points()));
        convergence.traces[0].points.emplace_back(count, log10_of(everywhere.at_least));
        convergence.traces[1].points.emplace_back(count, log10_of(at_nodes.at_least));
        constexpr std::size_t most_files_drawn = 4;
        if (k + most_files_drawn < files.size()) {
            continue;
        }
        const std::string& name = files[k].name();
        along.traces.push_back({name.substr(name.rfind('/') + 1), Style::line, k});
        toward.traces.push_back({"", Style::line, k});
        const detail::Curve curve = files[k].curve(false);
        // Where the error changes sign, its logarithm would have no bottom.
        const Ball bottom = larger(reference.bound(), everywhere.at_most * power_of_ten(-9));
        for (const Ball& x : error_samples(files[k], track, reference, everywhere.x)) {
            const Ball distance = track.distance_of(x);
            const Ball gap = value_at(curve, x) - reference.rough_value(distance);
            const double error = log10_of(larger(magnitude(midpoint(gap)), bottom));
            along.traces.back().points.emplace_back(scale(x), error);
            if (distance > Ball(0)) {
                toward.traces.back().points.emplace_back(log10_of(distance), error);
            }
        }
    }
    for (Trace& trace : convergence.traces) {
        std::sort(trace.points.begin(), trace.points.end());
    }
    return files.size() > 1 ? std::vector{along, toward, convergence} : std::vector{along, toward};
}

}  // namespace layerbound::cli
