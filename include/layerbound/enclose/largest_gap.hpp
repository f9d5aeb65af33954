// Encloses the largest gap between two curves from both sides, by branch and bound.
#pragma once

#include <cstddef>
#include <layerbound/enclose/curve.hpp>
#include <utility>
#include <vector>

namespace layerbound::detail {

struct Peak {
    Ball at_least;  // reached at x
    Ball at_most;
    Ball x;
};

struct Gaps {
    Peak everywhere;
    Peak at_nodes;
};

/// Over the part of `curve` within `interval`. `reference` must run the same way and span the
/// interval up to rounding, and its distances must be exact.
class GapFinder {
public:
    /// at_most exceeds at_least by about `accuracy` times it, or by `floor`.
    static Gaps find(const Curve& curve, const Curve& reference,
                     const std::pair<Ball, Ball>& interval, const Ball& accuracy,
                     const Ball& floor) {
        GapFinder finder(reference, accuracy, floor);
        finder.run(curve, interval);
        return finder.gaps_;
    }

private:
    struct Part {
        CurveCell cell;
        Series u;
        Ball bend;  // at least max |u''|
    };

    GapFinder(const Curve& reference, Ball accuracy, Ball floor)
        : reference_(reference), accuracy_(std::move(accuracy)), floor_(std::move(floor)) {
        for (std::size_t i = 0; i < reference.cells; ++i) {
            parts_.push_back(part_of(reference.cell(i)));
            reference_slope_ = upper_end(larger(reference_slope_, slope_of(parts_.back().cell)));
        }
    }

    static Part part_of(CurveCell cell) {
        Series u = cell.polynomial();
        const Ball half = scaled(cell.to - cell.from, -1);
        Ball bend = u.length() > 2 ? u.derivative().derivative().size() / (half * half) : Ball(0);
        return {std::move(cell), std::move(u), std::move(bend)};
    }

    static Ball slope_of(const CurveCell& cell) {
        return scaled(cell.steepness(), 1) / (cell.to - cell.from);
    }

    [[nodiscard]] Ball distance_of(const Ball& x) const {
        return reference_.direction * (x - reference_.origin);
    }

    /// All ends are moved to exact numbers. `moved_` is the farthest move, which the slopes price.
    Ball snapped(const Ball& distance) {
        moved_ = upper_end(larger(moved_, radius(distance)));
        return midpoint(distance);
    }

    void run(const Curve& curve, const std::pair<Ball, Ball>& interval) {
        const auto within = [&](const Ball& x) {
            return snapped(larger(Ball(0), smaller(distance_of(x), parts_.back().cell.to)));
        };
        const Ball start = within(interval.first);
        const Ball end = within(interval.second);
        moved_ = upper_end(moved_ + size_of(start - distance_of(interval.first)) +
                           size_of(end - distance_of(interval.second)));
        const Ball offset = distance_of(curve.origin);
        Ball curve_slope(0);
        std::size_t k = 0;
        for (std::size_t i = 0; i < curve.cells; ++i) {
            CurveCell cell = curve.cell(i);
            curve_slope = upper_end(larger(curve_slope, slope_of(cell)));
            cell.from = snapped(offset + cell.from);
            cell.to = snapped(offset + cell.to);
            const Part own = part_of(std::move(cell));
            const Ball first = own.cell.from < start ? start : own.cell.from;
            const Ball last = own.cell.to > end ? end : own.cell.to;
            for (Ball from = first; from < last;) {
                while (parts_[k].cell.to <= from) {
                    ++k;
                }
                const Ball to = parts_[k].cell.to < last ? parts_[k].cell.to : last;
                compare(own, parts_[k], from, to, from == first, to == last);
                from = to;
            }
        }
        const Ball blur = scaled(moved_ * (curve_slope + reference_slope_), 1);
        for (Peak* peak : {&gaps_.everywhere, &gaps_.at_nodes}) {
            peak->at_least = lower_end(peak->at_least - blur);
            peak->at_most = upper_end(peak->at_most + blur);
            peak->x = reference_.origin + reference_.direction * peak->x;
        }
    }

    static void note(Peak& peak, const Ball& value, const Ball& distance) {
        if (Ball least = lower_end(magnitude(value)); least >= peak.at_least) {
            peak.at_least = std::move(least);
            peak.x = distance;
        }
        peak.at_most = upper_end(larger(peak.at_most, size_of(value)));
    }

    /// Accepts `most` as a bound for a stretch, if no closer look could matter.
    bool settles(const Ball& most, bool must = false) {
        Peak& peak = gaps_.everywhere;
        const bool accepted = must || most <= peak.at_least + accuracy_ * peak.at_least + floor_;
        if (accepted) {
            peak.at_most = upper_end(larger(peak.at_most, most));
        }
        return accepted;
    }

    void compare(const Part& a, const Part& b, const Ball& from, const Ball& to,
                 bool starts_at_node, bool ends_at_node) {
        const auto gap_at = [&](const Ball& distance, bool is_node) {
            Ball gap = a.u(a.cell.place_of(distance)) - b.u(b.cell.place_of(distance));
            note(gaps_.everywhere, gap, distance);
            if (is_node) {
                note(gaps_.at_nodes, gap, distance);
            }
            return size_of(gap);
        };
        const Ball ends = larger(gap_at(from, starts_at_node), gap_at(to, ends_at_node));
        // A function exceeds its values at the ends by at most h^2/8 max |e''|.
        const Ball width = to - from;
        if (!settles(ends + scaled(width * width * (a.bend + b.bend), -3))) {
            descend(a.u.restricted(a.cell.place_of(from), a.cell.place_of(to)) -
                        b.u.restricted(b.cell.place_of(from), b.cell.place_of(to)),
                    from, to, 0);
        }
    }

    /// `size` alone is good to 30 bits only.
    static Ball top_of(const Series& gap) { return upper_end(size_of(gap[0]) + gap.size(1)); }

    void descend(const Series& gap, const Ball& from, const Ball& to, int depth) {
        const Ball middle = halfway(from, to);
        note(gaps_.everywhere, gap[0], middle);
        const bool is_blurred = gap.size(1) <= radius(gap[0]);
        if (!settles(top_of(gap), is_blurred || depth == most_depth || !is_finite(gap.size()))) {
            // The higher half goes first, or the search would creep up each slope.
            const Series low = gap.restricted(Ball(-1), Ball(0));
            const Series high = gap.restricted(Ball(0), Ball(1));
            const bool low_first = top_of(low) > top_of(high);
            descend(low_first ? low : high, low_first ? from : middle, low_first ? middle : to,
                    depth + 1);
            descend(low_first ? high : low, low_first ? middle : from, low_first ? to : middle,
                    depth + 1);
        }
    }

    static constexpr int most_depth = 200;

    const Curve& reference_;
    Ball accuracy_;
    Ball floor_;
    std::vector<Part> parts_;
    Ball reference_slope_;
    Ball moved_;
    Gaps gaps_;
};

}  // namespace layerbound::detail
