// A figure of panels, two to a row, as SVG.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <fmt/format.h>
#include <layerbound/runtime/text.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>
#include "plot/axis.hpp"
#include "plot/marks.hpp"

namespace layerbound::report::plot {

struct Panel {
    std::string title;
    Axis x;
    Axis y;
    std::vector<Trace> traces{};
    bool wide = false;
};

/// At most `most` characters, all of which XML allows.
inline std::string escaped(std::string_view text, std::size_t most = 120) {
    const std::string shown = runtime::printable(text, most);
    std::string result;
    for (std::string_view rest = shown; !rest.empty();) {
        if (rest.starts_with("\uFFFE") || rest.starts_with("\uFFFF")) {
            result += "\uFFFD";
            rest.remove_prefix(3);
            continue;
        }
        const bool is_markup = std::string_view("&<>\"").find(rest[0]) != std::string_view::npos;
        result +=
            is_markup ? fmt::format("&#{};", static_cast<int>(rest[0])) : std::string(1, rest[0]);
        rest.remove_prefix(1);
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
        for (std::size_t k = 0; k < panels.size(); ++k) {
            const bool paired = !panels[k].wide && k + 1 < panels.size() && !panels[k + 1].wide;
            const double span = paired ? width / 2 : width;
            double legend = figure.heading(panels[k], 0, top, span);
            if (paired) {
                legend = std::max(legend, figure.heading(panels[k + 1], span, top, span));
            }
            top += title_height + legend;
            figure.panel(panels[k], 0, top, span);
            if (paired) {
                figure.panel(panels[++k], span, top, span);
            }
            top += frame_height + axis_height;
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
    static constexpr double title_height = 32;
    static constexpr double frame_height = 190;
    static constexpr double axis_height = 48;
    static constexpr double left_margin = 84;
    static constexpr double right_margin = 28;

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

    /// Draws the title, and the legend in as many rows as it takes. Returns the legend's height.
    double heading(const Panel& panel, double left, double top, double span) {
        constexpr double row_height = 18;
        constexpr double key_width = 32;    // shows a whole period of any dashes
        constexpr double letter_width = 7;  // generous, since the viewer picks the font
        constexpr std::size_t most_letters = 100;
        const double start = left + left_margin;
        text(start, top + 22, R"(font-size="13" font-weight="bold")", escaped(panel.title));
        double height = 0;
        double x = start;
        for (const Trace& trace : panel.traces) {
            // A curve that is 0 throughout has no place on a logarithmic axis.
            if (trace.label.empty() || std::ranges::none_of(trace.points, is_drawn)) {
                continue;
            }
            const std::string label = runtime::printable(trace.label, most_letters);
            const auto letters =
                std::ssize(label) - std::ranges::count_if(label, runtime::is_continuation);
            const double length = key_width + 6 + letter_width * static_cast<double>(letters);
            if (height == 0 || x + length > left + span - right_margin) {
                height += row_height;
                x = start;
            }
            const double y = top + 20 + height;
            body_ += line_markup(trace, {{x, y}, {x + key_width, y}}) +
                     marker_markup(trace, {{x + key_width / 2, y}});
            text(x + key_width + 6, y + 4, R"(font-size="12")", escaped(label));
            x += length + 14;
        }
        return height;
    }

    void panel(const Panel& panel, double left, double top, double span) {
        const Frame frame{left + left_margin,
                          top,
                          left + span - right_margin,
                          top + frame_height,
                          ruler(panel, false, span < width ? 6 : 10),
                          ruler(panel, true, 7)};
        axes(panel, frame);
        for (const Trace& trace : panel.traces) {
            Points pixels;
            for (const auto& point : trace.points) {
                if (is_drawn(point)) {
                    pixels.emplace_back(frame.across(point.first), frame.down(point.second));
                }
            }
            body_ += line_markup(trace, pixels) + marker_markup(trace, pixels);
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

    std::string body_;
};

struct Picture {
    std::string title;
    std::vector<std::string> captions;
    std::vector<Panel> panels;

    [[nodiscard]] std::string svg() const { return Figure::draw(title, captions, panels); }
};

}  // namespace layerbound::report::plot
