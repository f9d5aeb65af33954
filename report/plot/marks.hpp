// How a curve is drawn. Each colour has dashes and a marker of its own, so that curves differ in
// grey print too.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <fmt/format.h>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::report::plot {

/// `dashes` come with rings, which show even on top of another curve.
enum class Style { line, dashes, dots, line_and_dots };

using Points = std::vector<std::pair<double, double>>;

/// Points that are not finite are left out.
struct Trace {
    std::string label;  // for the legend, or empty
    Style style;
    std::size_t colour;
    Points points{};
};

struct Pen {
    const char* colour;
    const char* dashes;
    const char* marker;  // a path, relative to the point
};

/// Okabe and Ito's colours, which the colour-blind can tell apart.
inline constexpr std::array<Pen, 6> pens{{
    {"#0072b2", "none", "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0"},  // circle
    {"#d55e00", "8 3", "m-3-3h6v6h-6z"},                                 // square
    {"#009e73", "2 2", "m0-4.5l4.2 7.5h-8.4z"},                          // triangle
    {"#cc79a7", "8 2 2 2", "m0-4.5l4.5 4.5l-4.5 4.5l-4.5-4.5z"},         // diamond
    {"#000000", "4 4", "m0 4.5l4.2-7.5h-8.4z"},                          // triangle, point down
    {"#e69f00", "13 3", "m-1.3-4.5h2.6v3.2h3.2v2.6h-3.2v3.2h-2.6v-3.2h-3.2v-2.6h3.2z"},  // cross
}};

/// Leaves out what would fall on the pixel before.
inline Points thinned(const Points& pixels) {
    Points kept;
    for (const auto& [x, y] : pixels) {
        if (kept.empty() || std::hypot(x - kept.back().first, y - kept.back().second) >= 0.5) {
            kept.emplace_back(x, y);
        }
    }
    return kept;
}

inline std::string line_markup(const Trace& trace, const Points& pixels) {
    if (trace.style == Style::dots) {
        return "";
    }
    const Pen& pen = pens.at(trace.colour % pens.size());
    std::string line;
    for (const auto& [x, y] : thinned(pixels)) {
        line += fmt::format("{:.1f},{:.1f} ", x, y);
    }
    return fmt::format(R"(<polyline points="{}" fill="none" stroke="{}" stroke-width="1.7" )"
                       "stroke-linejoin=\"round\" stroke-dasharray=\"{}\"/>\n",
                       line, pen.colour, trace.style == Style::dashes ? "5 3" : pen.dashes);
}

inline std::string marker_markup(const Trace& trace, const Points& pixels) {
    if (trace.style == Style::line) {
        return "";
    }
    constexpr std::size_t most_markers = 80;  // more would run together, and become small dots
    const bool crowded = trace.points.size() > most_markers;
    const Pen& pen = pens.at(trace.colour % pens.size());
    const char* shape = trace.style == Style::dots ? pens[0].marker : pen.marker;
    std::string path;
    if (trace.style == Style::dashes) {
        for (const auto& [x, y] : thinned(pixels)) {
            path +=
                fmt::format("M{:.1f} {:.1f}m-6.5 0a6.5 6.5 0 1 0 13 0a6.5 6.5 0 1 0-13 0", x, y);
        }
        return fmt::format("<path d=\"{}\" fill=\"none\" stroke=\"{}\" stroke-width=\"1.4\"/>\n",
                           path, pen.colour);
    }
    for (const auto& [x, y] : thinned(pixels)) {
        path += fmt::format("M{:.1f} {:.1f}{}", x, y, crowded ? "h.01" : shape);
    }
    return crowded ? fmt::format(
                         "<path d=\"{}\" stroke=\"{}\" stroke-width=\"2.5\" "
                         "stroke-linecap=\"round\"/>\n",
                         path, pen.colour)
                   : fmt::format("<path d=\"{}\" fill=\"{}\"/>\n", path, pen.colour);
}

}  // namespace layerbound::report::plot
