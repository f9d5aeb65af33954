// Spares a formula with many pieces, such as a sum of a thousand steps, most of its work. Around
// the x in question lies a nest of windows, each a half of the last. A step that is constant on a
// window, or that no longer matters there, keeps the range that it had on it, which holds on every
// part of it. So skipping a step can widen a result, but never falsify one.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/enclose/step_ranges.hpp>
#include <utility>
#include <vector>

namespace layerbound::detail {

class Windows {
public:
    /// Without a finite `whole` there is one window.
    Windows(const StepRanges& steps, Span whole)
        : is_steady_(steps.size()), is_needed_(steps.size()) {
        Window all{std::move(whole), {}, 0};
        for (std::size_t k = 0; k < steps.size(); ++k) {
            is_steady_[k] = steps.node(k).is_constant();
            if (!is_steady_[k]) {
                all.add(k, steps.node(k));
            }
        }
        nest_.push_back(std::move(all));
    }

    /// The steps that still have to be enclosed on x, in order.
    const std::vector<std::size_t>& focus(StepRanges& steps, const Span& x) {
        while (nest_.size() > 1 && !nest_.back().x.holds(x)) {
            nest_.pop_back();
            for (const std::size_t k : nest_.back().steps) {
                is_steady_[k] = false;
            }
        }
        while (nest_.back().pieces > few_pieces && nest_.size() < most_windows &&
               nest_.back().x.finite()) {
            const Span& outer = nest_.back().x;
            const Ball middle = halfway(outer.low, outer.high);
            Span half = x.high <= middle ? Span{outer.low, middle} : Span{middle, outer.high};
            if (!half.holds(x)) {
                break;
            }
            nest_.push_back(narrowed(steps, std::move(half)));
        }
        return in_use();
    }

    [[nodiscard]] const std::vector<std::size_t>& in_use() const { return nest_.back().steps; }
    [[nodiscard]] bool is_narrowed() const { return nest_.size() > 1; }
    /// Whether the step is constant on the innermost window.
    [[nodiscard]] bool is_steady(std::size_t k) const { return is_steady_[k]; }

private:
    /// With no more piecewise steps than this, a window costs more than it saves.
    static constexpr std::size_t few_pieces = 8;
    /// Pieces that still meet in a window this deep do so at one point.
    static constexpr std::size_t most_windows = 40;

    struct Window {
        Span x;
        std::vector<std::size_t> steps;
        std::size_t pieces;

        void add(std::size_t k, const FormulaNode& node) {
            steps.push_back(k);
            pieces += is_piecewise(node) ? 1 : 0;
        }
    };

    static bool is_plain(const RangeReport& report) {
        return report.span.finite() && !report.may_kink && !report.may_be_undefined;
    }

    Window narrowed(StepRanges& steps, Span x) {
        const std::vector<std::size_t>& outer = in_use();
        for (const std::size_t k : outer) {
            if (steps.node(k).children.empty()) {
                steps.set(k, x);
            } else {
                steps.enclose(k);
                is_steady_[k] = has_settled(steps, k);
            }
            is_needed_[k] = k == steps.result();
        }
        for (std::size_t left = outer.size(); left-- > 0;) {
            const std::size_t k = outer[left];
            const StepRange& range = steps[k];
            const bool is_decided = range.same_as && is_plain(range.report);
            const std::size_t count =
                is_needed_[k] && !is_steady_[k] ? steps.node(k).children.size() : 0;
            for (std::size_t i = 0; i < count; ++i) {
                is_needed_[is_decided ? *range.same_as : steps.arguments(k)[i]] = true;
            }
        }
        Window inner{std::move(x), {}, 0};
        for (const std::size_t k : outer) {
            if (is_needed_[k] && !is_steady_[k]) {
                inner.add(k, steps.node(k));
            }
        }
        return inner;
    }

    [[nodiscard]] bool has_settled(const StepRanges& steps, std::size_t k) const {
        const StepRange& range = steps[k];
        if (!is_plain(range.report)) {
            return false;
        }
        if (range.report.span.low == range.report.span.high) {
            return true;
        }
        const Tape::Arguments& from = steps.arguments(k);
        return range.same_as
                   ? is_steady_[*range.same_as]
                   : std::all_of(from.begin(), from.begin() + steps.node(k).children.size(),
                                 [this](std::size_t j) { return is_steady_[j]; });
    }

    std::vector<Window> nest_;
    std::vector<bool> is_steady_;
    std::vector<bool> is_needed_;  // scratch
};

}  // namespace layerbound::detail
