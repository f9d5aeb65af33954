// A figure of panels, two to a row, as SVG.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fmt/format.h>
#include <layerbound/text/syntax_error.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>
#include "plot/axis.hpp"

namespace layerbound::cli::plot {

enum class Style { line, dashes, dots, line_and_dots };

/// Points that are not finite are left out.
struct Trace {
    std::string label;  // for the legend, or empty
    Style style;
    std::size_t colour;
    std::vector<std::pair<double, double>> points{};
};

struct Panel {
    std::string title;
    Axis x;
    Axis y;
    std::vector<Trace> traces{};
    bool wide = false;
};

/// At most `most` characters, all of which XML allows.
inline std::string escaped(std::string_view text, std::size_t most = 120) {
    const std::string shown = detail::text::printable(text, most);
    std::string result;
    for (std::string_view rest = shown; !rest.empty();) {
        const char32_t code = detail::text::take_utf8(rest);
        if (code == '&' || code == '<' || code == '>' || code == '"') {
            result += fmt::format("&#{};", static_cast<int>(code));
        } else {
            const bool allowed = code != 0xFFFE && code != 0xFFFF;
            detail::text::append_utf8(result, allowed ? code : detail::text::unreadable);
        }
    }
    return result;
}

class Figure {
public:
    static std::string draw(const std::string& title, const std::vector<std::string>& captions,
                            const std::vector<Panel>& panels) {
        Figure figure;
        double top = 30;
        figure.text(24, top, R"(font-size="17" font-weight="bold")", escaped(title, 85));
        for (const std::string& caption : captions) {
            top += 20;
            figure.text(24, top, R"(fill="#555")", escaped(caption));
        }
        top += 14;
        for (std::size_t k = 0; k < panels.size(); ++k, top += row_height) {
            const bool paired = !panels[k].wide && k + 1 < panels.size() && !panels[k + 1].wide;
            figure.panel(panels[k], 0, top, paired ? width / 2 : width);
            if (paired) {
                figure.panel(panels[++k], width / 2, top, width / 2);
            }
        }
        return fmt::format(
            R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" )"
            R"(viewBox="0 0 {0} {1}" font-family="sans-serif" font-size="12" fill="#222">)"
            "\n<title>{2}</title>\n"
            R"(<rect width="{0}" height="{1}" fill="white"/>)"
            "\n{3}</svg>\n",
            width, top + 6, escaped(title), figure.body_);
    }

private:
    static constexpr double width = 920;
    static constexpr double row_height = 280;

    struct Frame {
        double left;
        double top;
        double right;
        double bottom;
        Ruler x;
        Ruler y;

        [[nodiscard]] double across(double value) const {
            return left + (right - left) * std::clamp(x.fraction(value), 0.0, 1.0);
        }
        [[nodiscard]] double down(double value) const {
            return bottom - (bottom - top) * std::clamp(y.fraction(value), 0.0, 1.0);
        }
    };

    static bool is_drawn(const std::pair<double, double>& point) {
        return std::isfinite(point.first) && std::isfinite(point.second);
    }

    static Ruler ruler(const Panel& panel, bool vertical, int most_ticks) {
        double low = HUGE_VAL;
        double high = -HUGE_VAL;
        for (const Trace& trace : panel.traces) {
            for (const auto& point : trace.points) {
                if (is_drawn(point)) {
                    low = std::min(low, vertical ? point.second : point.first);
                    high = std::max(high, vertical ? point.second : point.first);
                }
            }
        }
        return Ruler::of(vertical ? panel.y : panel.x, low, high, most_ticks);
    }

    void text(double x, double y, std::string_view attributes, std::string_view markup) {
        body_ +=
            fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" {}>{}</text>\n", x, y, attributes, markup);
    }

    void panel(const Panel& panel, double left, double top, double span) {
        const bool has_legend = std::ranges::any_of(
            panel.traces, [](const Trace& trace) { return !trace.label.empty(); });
        const Frame frame{left + 84,
                          top + (has_legend ? 50 : 32),
                          left + span - 28,
                          top + row_height - 48,
                          ruler(panel, false, span < width ? 6 : 10),
                          ruler(panel, true, 7)};
        text(frame.left, top + 22, R"(font-size="13" font-weight="bold")", escaped(panel.title));
        axes(panel, frame);
        double legend = frame.left;
        for (const Trace& trace : panel.traces) {
            std::vector<std::pair<double, double>> pixels;
            for (const auto& point : trace.points) {
                if (is_drawn(point)) {
                    pixels.emplace_back(frame.across(point.first), frame.down(point.second));
                }
            }
            marks(trace, pixels);
            if (!trace.label.empty()) {
                const std::string label = detail::text::printable(trace.label, 24);
                marks(trace, {{legend + 2, top + 37}, {legend + 16, top + 37}});
                text(legend + 23, top + 41, R"(font-size="11")", escaped(label));
                legend += 34 + 6.2 * static_cast<double>(label.size());
            }
        }
    }

    void axes(const Panel& panel, const Frame& frame) {
        const auto markup = [](const Tick& tick) {
            return tick.exponent.empty()
                       ? tick.text
                       : fmt::format(R"({}<tspan dy="-5" font-size="9">{}</tspan>)", tick.text,
                                     tick.exponent);
        };
        std::string grid;
        for (const Tick& tick : frame.x.ticks) {
            grid +=
                fmt::format("M{:.1f} {}V{}", frame.across(tick.at), frame.top, frame.bottom + 4);
            text(frame.across(tick.at), frame.bottom + 19, R"(text-anchor="middle")", markup(tick));
        }
        for (const Tick& tick : frame.y.ticks) {
            grid += fmt::format("M{} {:.1f}H{}", frame.left - 4, frame.down(tick.at), frame.right);
            text(frame.left - 8, frame.down(tick.at) + 4, R"(text-anchor="end")", markup(tick));
        }
        body_ += fmt::format(
            "<path d=\"{}\" stroke=\"#e0e0e0\"/>\n"
            "<path d=\"M{} {}H{}V{}H{}Z\" fill=\"none\" stroke=\"#888\"/>\n",
            grid, frame.left, frame.top, frame.right, frame.bottom, frame.left);
        text((frame.left + frame.right) / 2, frame.bottom + 38, R"(text-anchor="middle")",
             escaped(panel.x.label));
        text(-(frame.top + frame.bottom) / 2, frame.left - 62,
             "text-anchor=\"middle\" transform=\"rotate(-90)\"", escaped(panel.y.label));
    }

    void marks(const Trace& trace, const std::vector<std::pair<double, double>>& pixels) {
        // Okabe and Ito's colours, which the colour-blind can tell apart.
        constexpr std::array colours{"#0072b2", "#d55e00", "#009e73",
                                     "#cc79a7", "#e69f00", "#56b4e9"};
        const char* colour = colours.at(trace.colour % colours.size());
        std::string line;
        std::string dots;
        std::pair last(-1.0, -1.0);
        for (const auto& [x, y] : pixels) {
            if (std::hypot(x - last.first, y - last.second) >= 0.5) {
                line += fmt::format("{:.1f},{:.1f} ", x, y);
                dots += fmt::format("M{:.1f} {:.1f}h.01", x, y);
                last = {x, y};
            }
        }
        if (trace.style != Style::dots) {
            body_ += fmt::format(
                R"(<polyline points="{}" fill="none" stroke="{}" stroke-width="1.6" )"
                "stroke-linejoin=\"round\"{}/>\n",
                line, colour, trace.style == Style::dashes ? R"( stroke-dasharray="5 3")" : "");
        }
        if (trace.style == Style::dots || trace.style == Style::line_and_dots) {
            body_ += fmt::format(
                "<path d=\"{}\" stroke=\"{}\" stroke-width=\"{}\" stroke-linecap=\"round\"/>\n",
                dots, colour, trace.points.size() > 80 ? 2.5 : 5.5);
        }
    }

    std::string body_;
};

}  // namespace layerbound::cli::plot
