// Encloses the largest gap between two curves from both sides, by branch and bound. All positions
// are balls around values of x, so nothing is moved and no direction is assumed.
#pragma once

#include <cstddef>
#include <layerbound/enclose/curve.hpp>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail {

struct Peak {
    Ball at_least;  // reached at x, or next to it where the reference jumps there
    Ball at_most;
    Ball x;
};

struct Gaps {
    Peak everywhere;
    Peak at_nodes;  // for a curve that has exact nodes
};

/// Over all of `curve` that is within the interval. It assumes, and throws NoProof otherwise, that
/// each curve's cells follow each other without a gap, that the reference spans the interval up to
/// rounding, and that no exact node is outside. Where the side of a jump is not known, both count.
class GapFinder {
public:
    /// at_most exceeds at_least by about `accuracy` times it, or by `floor`.
    static Gaps find(const Curve& curve, const Curve& reference, const ExactInterval& interval,
                     const Ball& accuracy, const Ball& floor) {
        GapFinder finder(reference, interval, accuracy, floor);
        finder.run(ascending(curve));
        return finder.gaps_;
    }

private:
    struct Part {
        CurveCell cell;
        Series u;
        Ball bend;  // at least max |u''|
        std::optional<Formula> exact_from{};
        std::optional<Formula> exact_to{};
        // A node is asked for three times in a row.
        Ball last_x = Ball::unknown();
        Ball last_value{};

        explicit Part(CurveCell own) : cell(std::move(own)), u(cell.polynomial()) {
            const Ball half = scaled(cell.to - cell.from, -1);
            bend = u.length() > 2 ? u.derivative().derivative().size() / (half * half) : Ball(0);
        }

        Ball at(const Ball& x) {
            if (is_copy(x, cell.from) || is_copy(x, cell.to)) {
                return widened(is_copy(x, cell.from) ? cell.left : cell.right, cell.remainder);
            }
            if (!is_finite(last_x) || !is_copy(x, last_x)) {
                last_x = x;
                last_value = u(cell.place_of(x));
            }
            return last_value;
        }

        [[nodiscard]] Series on(const Ball& from, const Ball& to) const {
            return u.restricted(cell.place_of(from), cell.place_of(to));
        }
    };

    /// A part on one side of its jump, or all of a part without one.
    struct Branch {
        int side;
        Series u;
    };

    GapFinder(const Curve& reference, const ExactInterval& interval, Ball accuracy, Ball floor)
        : interval_(interval), accuracy_(std::move(accuracy)), floor_(std::move(floor)) {
        for (CurveCell& cell : covering(reference, interval)) {
            parts_.emplace_back(std::move(cell));
        }
    }

    static void require(bool holds, const char* what, const Ball& x) {
        if (!holds) {
            throw NoProof(std::string("no comparison is possible: ") + what +
                          " at x = " + quote(x, 17));
        }
    }

    static Ball later(const Ball& a, const Ball& b) {
        return a >= b || is_copy(a, b) ? a : (b >= a ? b : larger(a, b));
    }

    static Ball earlier(const Ball& a, const Ball& b) { return -later(-a, -b); }

    void run(const Curve& curve) {
        Ball reached;
        for (std::size_t i = 0; i < curve.cells; ++i) {
            Part own(curve.cell(i));
            const CurveCell& cell = own.cell;
            require(cell.from < cell.to && (i == 0 || is_copy(cell.from, reached)),
                    "the cells are out of order", cell.from);
            reached = cell.to;
            if (i == 0) {
                gaps_.everywhere.x = gaps_.at_nodes.x = later(cell.from, interval_.left);
            }
            while (first_ + 1 < parts_.size() && parts_[first_].cell.to <= cell.from) {
                ++first_;
            }
            if (curve.exact_node) {
                compare_node(cell.from, cell.left, curve, i, own.exact_from);
                if (i + 1 == curve.cells) {
                    compare_node(cell.to, cell.right, curve, i + 1, own.exact_to);
                }
            }
            for (std::size_t k = first_; k < parts_.size() && !(parts_[k].cell.from >= cell.to);
                 ++k) {
                if (parts_[k].cell.jump && curve.exact_node) {
                    own.exact_from = curve.exact_node(i);
                    own.exact_to = curve.exact_node(i + 1);
                }
                compare(own, parts_[k]);
            }
        }
    }

    /// A node on a jump meets the value to the right.
    void compare_node(const Ball& x, const Ball& value, const Curve& curve, std::size_t node,
                      std::optional<Formula>& exact) {
        require(!(x < interval_.left || x > interval_.right), "a point is outside the interval", x);
        std::optional<Ball> truth;
        const auto include = [&truth](const Ball& one) {
            truth = truth ? Ball::combine(arb_union, *truth, one) : one;
        };
        for (std::size_t k = first_; k < parts_.size() && !(parts_[k].cell.from > x); ++k) {
            const CurveCell& cell = parts_[k].cell;
            if (cell.to <= x && k + 1 < parts_.size()) {
                continue;
            }
            if (!cell.jump) {
                include(parts_[k].at(x));
                continue;
            }
            exact = curve.exact_node(node);
            const std::optional<int> side = cell.jump->side_of(x, exact);
            if (side.value_or(-1) < 0) {
                include(cell.jump->before);
            }
            if (side.value_or(1) >= 0) {
                include(cell.jump->after);
            }
        }
        require(truth.has_value(), "the reference has no value", x);
        const Ball gap = value - *truth;
        note(gaps_.everywhere, gap, x);
        note(gaps_.at_nodes, gap, x);
    }

    void compare(Part& a, Part& b) {
        const Ball from = later(later(a.cell.from, b.cell.from), interval_.left);
        const Ball to = earlier(earlier(a.cell.to, b.cell.to), interval_.right);
        if (to <= from) {
            return;
        }
        if (a.cell.jump || b.cell.jump) {
            compare_at_jump(a, b, from, to);
            return;
        }
        const Ball first = a.at(from) - b.at(from);
        const Ball last = a.at(to) - b.at(to);
        const bool is_sure = from < to;  // else the two may not meet at all
        if (is_sure) {
            note(gaps_.everywhere, first, from);
            note(gaps_.everywhere, last, to);
        }
        // A function exceeds its values at the ends by at most h^2/8 max |e''|.
        const Ball width = size_of(to - from);
        const Ball bulge = scaled(width * width * (a.bend + b.bend), -3);
        if (!settles(larger(size_of(first), size_of(last)) + bulge, !is_sure)) {
            descend(a.on(from, to) - b.on(from, to), from, to, 0);
        }
    }

    /// Those that the inside of the other part may meet.
    static std::vector<Branch> branches(const Part& part, const Part& other, const Ball& from,
                                        const Ball& to) {
        if (!part.cell.jump) {
            return {{0, part.on(from, to)}};
        }
        const Jump& jump = *part.cell.jump;
        std::vector<Branch> found;
        if (jump.side_of(other.cell.from, other.exact_from).value_or(-1) < 0) {
            found.push_back({-1, {jump.before}});
        }
        if (jump.side_of(other.cell.to, other.exact_to).value_or(1) > 0) {
            found.push_back({1, {jump.after}});
        }
        return found;
    }

    void compare_at_jump(const Part& a, const Part& b, const Ball& from, const Ball& to) {
        const std::vector<Branch> own = branches(a, b, from, to);
        const std::vector<Branch> others = branches(b, a, from, to);
        require(!own.empty() && !others.empty(), "neither side of a jump was met", from);
        const bool is_one_jump =
            a.cell.jump && b.cell.jump && a.cell.jump->coincides_with(*b.cell.jump);
        // Only a gap that holds on the whole stretch is known to be reached.
        const bool is_sure = from < to && own.size() == 1 && others.size() == 1;
        for (const Branch& one : own) {
            for (const Branch& other : others) {
                const Series gap = one.u - other.u;
                if (is_sure) {
                    descend(gap, from, to, 0);
                } else if (!is_one_jump || one.side == other.side) {
                    settles(top_of(gap), true);
                }
            }
        }
    }

    static void note(Peak& peak, const Ball& value, const Ball& x) {
        if (Ball least = lower_end(magnitude(value)); least > peak.at_least) {
            peak.at_least = std::move(least);
            peak.x = x;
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

    const ExactInterval& interval_;
    Ball accuracy_;
    Ball floor_;
    std::vector<Part> parts_;
    std::size_t first_ = 0;  // the parts before it end before the current cell
    Gaps gaps_;
};

}  // namespace layerbound::detail
