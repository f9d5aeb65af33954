// Finds where data may jump or kink: where the two sides of an `if`, `min` or `max` cross, and
// where the argument of an `abs` vanishes. The search samples, so the proof does not rely on it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/errors.hpp>
#include <layerbound/expression/differentiate.hpp>
#include <layerbound/expression/evaluate.hpp>
#include <layerbound/expression/tape.hpp>
#include <map>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail {

inline constexpr std::size_t most_break_points = 10'000;

template <class E>
inline constexpr bool may_break = std::same_as<E, Formula>;

template <class Operation, class... Children>
inline constexpr bool may_break<Node<Operation, Children...>> = Operation::crossing !=
                                                                    op::Crossing::smooth ||
                                                                (may_break<Children> || ...);

template <class E>
concept Smooth = Expression<E> && !may_break<E>;

/// The formulas in x alone whose signs choose the pieces, inner ones first.
inline std::vector<Formula> switches_of(const std::vector<Formula>& formulas) {
    Tape tape;
    for (const Formula& formula : formulas) {
        tape.add(formula);
    }
    std::vector<Formula> switches;
    for (const Tape::Step& step : tape.steps()) {
        if (is_piecewise(step.formula.node())) {
            const std::vector<Formula>& sides = step.formula.node().children;
            switches.push_back(sides.size() == 1 ? sides[0] : sides[0] - sides[1]);
        }
    }
    std::erase_if(switches, [](const Formula& formula) { return formula.node().inputs != 1; });
    return switches;
}

/// A break point, between two numbers at which the pieces on its two sides apply.
template <Scalar Real>
struct Bracket {
    Real below;
    Real at;
    Real above;
};

/// The two ends, and the break points that lie between them.
template <Scalar Real>
std::vector<Real> cuts_between(const Real& left, const std::vector<Bracket<Real>>& brackets,
                               const Real& right) {
    std::vector<Real> cuts{left};
    for (const Bracket<Real>& bracket : brackets) {
        if (cuts.back() < bracket.at && bracket.at < right) {
            cuts.push_back(bracket.at);
        }
    }
    cuts.push_back(right);
    return cuts;
}

template <Scalar Real>
class BreakFinder {
public:
    BreakFinder(Real left, Real right)
        : left_(std::move(left)), right_(std::move(right)), epsilon_(machine_epsilon<Real>()) {}

    void add_point(const Real& at) { add({at, at, at}); }

    void search(const std::vector<Formula>& formulas) {
        for (const Formula& formula : switches_of(formulas)) {
            const Formula slope = derivative(formula);
            const bool has_pieces = !switches_of({formula}).empty();
            // A straight line crosses once at most, so its two ends are grid enough.
            const bool is_line = !has_pieces && slope.node().is_constant();
            std::vector<Real> grid = even_grid(is_line ? 1 : search_cells);
            if (has_pieces) {
                for (const Bracket<Real>& inner : breaks_within(formula)) {
                    grid.insert(grid.end(), {inner.below, inner.above});
                }
                std::sort(grid.begin(), grid.end());
            }
            // Two crossings close together have an extremum between them.
            for (const Bracket<Real>& turn : crossings(slope, grid)) {
                grid.push_back(turn.at);
            }
            std::sort(grid.begin(), grid.end());
            const std::size_t first = found_.size();
            for (const Bracket<Real>& crossing : crossings(formula, grid)) {
                add(crossing);
            }
            found_by_switch_[searched_.add(formula)] = {first, found_.size()};
        }
    }

    /// Looks for jumps in a function that is known by its values alone.
    template <class Function>
    void search_values(const Function& function) {
        const std::vector<Real> grid = even_grid();
        std::vector<Real> rise;
        Real before = function(grid[0]);
        for (std::size_t i = 1; i < grid.size(); ++i) {
            const Real value = function(grid[i]);
            rise.push_back(value - before);
            before = value;
        }
        const Real noise = math::sqrt(epsilon_) * magnitude(before);
        for (std::size_t i = 0; i < rise.size(); ++i) {
            // A jump stands out against the trend of the next two cells.
            const bool forward = i + 2 < rise.size();
            const Real& next = rise[forward ? i + 1 : i - 1];
            const Real bend = magnitude(next - rise[forward ? i + 2 : i - 2]);
            if (magnitude(rise[i] - next) > Real(2) * bend + noise) {
                follow_jump(function, grid[i], grid[i + 1], next, noise);
            }
        }
    }

    /// Ascending and disjoint. One may reach past an end of the interval.
    [[nodiscard]] std::vector<Bracket<Real>> brackets() {
        std::sort(found_.begin(), found_.end(), [](auto& a, auto& b) { return a.at < b.at; });
        std::vector<Bracket<Real>> merged;
        for (const Bracket<Real>& next : found_) {
            if (!merged.empty() && next.below <= merged.back().above) {
                merged.back().above = larger(merged.back().above, next.above);
            } else {
                merged.push_back(next);
            }
        }
        return merged;
    }

private:
    /// Those of the formula's own switches, which were searched before it.
    std::vector<Bracket<Real>> breaks_within(const Formula& formula) {
        std::vector<Bracket<Real>> inner;
        for (const Formula& part : switches_of({formula})) {
            const auto [first, last] = found_by_switch_[searched_.add(part)];
            inner.insert(inner.end(), found_.begin() + first, found_.begin() + last);
        }
        return inner;
    }

    [[nodiscard]] std::vector<Real> even_grid(int cells = search_cells) const {
        std::vector<Real> grid{right_};
        for (int i = 0; i < cells; ++i) {
            grid.push_back(left_ + Real(right_ - left_) * ratio<Real>(i, cells));
        }
        if (left_ < Real(0) && Real(0) < right_) {
            grid.emplace_back(0);  // bisection would never reach it
        }
        std::sort(grid.begin(), grid.end());
        return grid;
    }

    [[nodiscard]] Real margin(const Real& at) const {
        return at == Real(0) ? Real(epsilon_ * epsilon_ * Real(right_ - left_))
                             : Real(Real(4) * epsilon_ * magnitude(at));
    }

    void add(const Bracket<Real>& bracket) {
        if (found_.size() >= most_break_points) {
            throw Unsupported("the data have more than " + std::to_string(most_break_points) +
                              " break points");
        }
        found_.push_back(
            {bracket.below - margin(bracket.at), bracket.at, bracket.above + margin(bracket.at)});
    }

    [[nodiscard]] std::vector<Bracket<Real>> crossings(const Formula& formula,
                                                       const std::vector<Real>& grid) const {
        const Program<Real> program(formula);
        Evaluator<Real> function(program);
        std::vector<Bracket<Real>> result;
        Real before = function(grid[0]);
        for (std::size_t i = 1; i < grid.size(); ++i) {
            const Real value = function(grid[i]);
            if (sign(before) != sign(value)) {
                result.push_back(bisect(function, grid[i - 1], grid[i]));
            }
            before = value;
        }
        return result;
    }

    static int sign(const Real& value) {
        return static_cast<int>(value > Real(0)) - static_cast<int>(value < Real(0));
    }

    [[nodiscard]] Bracket<Real> bisect(Evaluator<Real>& function, Real low, Real high) const {
        // Follow the side that has a sign, since the function may stay at 0 on the other.
        const int low_sign = sign(function(low));
        const int high_sign = sign(function(high));
        const bool zero_at_origin = (low == Real(0) && low_sign == 0) ||  //
                                    (high == Real(0) && high_sign == 0);
        for (int step = 0; step < most_bisections; ++step) {
            const Real middle = (low + high) / Real(2);
            if (!(low < middle && middle < high) ||
                (zero_at_origin && Real(high - low) < margin(Real(0)))) {
                break;
            }
            const int middle_sign = sign(function(middle));
            const bool like_low =
                low_sign != 0 ? middle_sign == low_sign : middle_sign != high_sign;
            (like_low ? low : high) = middle;
        }
        const Real low_size = magnitude(function(low));
        return {low, low_size < magnitude(function(high)) ? low : high, high};
    }

    template <class Function>
    void follow_jump(const Function& function, Real low, Real high, Real trend, const Real& noise) {
        Real at_low = function(low);
        Real at_high = function(high);
        for (int step = 0; step < most_bisections; ++step) {
            const Real middle = (low + high) / Real(2);
            if (magnitude(at_high - at_low) <= noise) {
                return;
            }
            if (!(low < middle && middle < high) || Real(high - low) < margin(Real(0))) {
                break;
            }
            trend /= Real(2);
            const Real value = function(middle);
            const bool in_lower_half =
                magnitude(value - at_low - trend) > magnitude(at_high - value - trend);
            (in_lower_half ? high : low) = middle;
            (in_lower_half ? at_high : at_low) = value;
        }
        add({low, high, high});
    }

    static constexpr int search_cells = 1024;
    static constexpr int most_bisections = 20'000;

    Real left_;
    Real right_;
    Real epsilon_;
    std::vector<Bracket<Real>> found_;
    Tape searched_;  // gives equal switches one number
    std::map<std::size_t, std::pair<std::size_t, std::size_t>> found_by_switch_;  // parts of found_
};

}  // namespace layerbound::detail
