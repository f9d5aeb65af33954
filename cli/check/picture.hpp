// The panels of `check --plot`: the error along x, the same toward the layer, and its convergence.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <string>
#include <utility>
#include <vector>
#include "check/measure.hpp"
#include "engine/track.hpp"
#include "plot/scale.hpp"
#include "plot/svg.hpp"

namespace layerbound::cli {

struct ErrorSample {
    Ball x;
    Ball error;
};

/// Places that resolve the data, the solution and the largest error, by the data's cell.
inline std::map<std::size_t, std::vector<Ball>> places_by_cell(const Interpolant& file,
                                                               const Track& track,
                                                               const AnySolution& reference,
                                                               const Ball& worst) {
    const std::size_t cells = file.points() - 1;
    std::vector<Ball> marked{worst};
    for (const Ball& distance : track.distances(1, 1'000, reference.cells() / 1'000 + 1)) {
        marked.push_back(track.x_at(distance));
    }
    const long decades = decade(track.right() - track.left()) - decade(reference.node(1));
    for (long k = 0; k <= decades; k += decades / 200 + 1) {
        marked.push_back(track.x_at(reference.node(1) * power_of_ten(k)));
    }
    std::map<std::size_t, std::vector<Ball>> places;
    for (const Ball& x : marked) {
        const std::size_t k = file.cell_at(x);
        std::vector<Ball>& inside = places[k];
        if (file.x(k) < x && x < file.x(k + 1)) {
            inside.push_back(midpoint(x));
        }
    }
    for (std::size_t k = 0; k < cells; k += cells / 500 + 1) {
        places.try_emplace(k);
    }
    const long parts = cells > 40 ? 4 : 16;
    for (auto& [k, inside] : places) {
        for (long j = 0; j <= parts; ++j) {
            inside.push_back(
                midpoint(file.x(k) + (file.x(k + 1) - file.x(k)) * Ball(j) / Ball(parts)));
        }
        std::sort(inside.begin(), inside.end());
    }
    return places;
}

/// The error swings within each cell, so a cell that would be drawn narrow gives only its largest.
inline std::vector<ErrorSample> error_samples(const Interpolant& file, const Track& track,
                                              const AnySolution& reference, const Ball& worst) {
    const detail::Curve curve = file.curve(false);
    std::vector<ErrorSample> samples;
    for (const auto& [k, places] : places_by_cell(file, track, reference, worst)) {
        std::vector<ErrorSample> own;
        ErrorSample largest{places[0], reference.bound()};
        for (const Ball& x : places) {
            const Ball gap = value_at(curve, x) - reference.rough_value(track.distance_of(x));
            own.push_back({x, magnitude(midpoint(gap))});
            largest = own.back().error > largest.error ? own.back() : largest;
        }
        const Ball width = places.back() - places[0];
        const Ball distance =
            smaller(track.distance_of(places[0]), track.distance_of(places.back()));
        if (width < distance && width * Ball(30) < track.right() - track.left()) {
            samples.push_back(std::move(largest));
            continue;
        }
        // An exact data point would take the logarithm off the scale.
        for (const ErrorSample& sample : own) {
            const bool is_node = &sample == &own.front() || &sample == &own.back();
            if (!is_node || sample.error > scaled(largest.error, -12)) {
                samples.push_back({sample.x, larger(sample.error, reference.bound())});
            }
        }
    }
    return samples;
}

inline std::vector<plot::Panel> error_panels(const Domain& domain,
                                             const std::vector<Interpolant>& files,
                                             const std::vector<std::string>& labels,
                                             const Verdict& verdict) {
    using namespace plot;
    const AnySolution& reference = *verdict.reference;
    const Track track(domain, reference);
    const Scale scale("x", track.left(), track.right());
    constexpr std::size_t most_files_drawn = 4;  // which leaves two pens for the convergence
    const Axis y{"|data − true solution|", Spacing::powers_of_ten};
    const std::string end = brief(track.x_at(Ball(0)), 8);
    Panel along{"Error of the data, joined by straight lines", scale.tight_axis(), y, {}, true};
    Panel toward{"The same, stretched near x = " + end,
                 {"distance from the outflow end, x = " + end, Spacing::powers_of_ten},
                 y};
    Panel convergence{"Convergence: the largest error of each file",
                      {"number of data points", Spacing::powers_of_two},
                      {"largest error", Spacing::powers_of_ten},
                      {{"anywhere on the lines", Style::line_and_dots, most_files_drawn},
                       {"at the data points only", Style::line_and_dots, most_files_drawn + 1}}};
    for (std::size_t k = 0; k < files.size(); ++k) {
        const auto& [everywhere, at_nodes] = verdict.gaps[k];
        const double count = std::log10(static_cast<double>(files[k].points()));
        convergence.traces[0].points.emplace_back(count, log10_of(everywhere.at_least));
        convergence.traces[1].points.emplace_back(count, log10_of(at_nodes.at_least));
        if (k + most_files_drawn < files.size()) {
            continue;
        }
        const Trace trace{labels[k], Style::line, along.traces.size()};
        along.traces.push_back(trace);
        toward.traces.push_back(trace);
        for (const auto& [x, gap] : error_samples(files[k], track, reference, everywhere.x)) {
            const Ball distance = track.distance_of(x);
            const double error = log10_of(gap);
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
