// The one rule for when refinement ends: at the tolerance, at round-off, or at a limit. It judges
// estimated and proven bounds alike, and keeps a history of each.
#pragma once

#include <cstddef>
#include <layerbound/adapt/goal.hpp>
#include <layerbound/adapt/shortfall.hpp>
#include <layerbound/adapt/split_bound.hpp>
#include <optional>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// The cells and the least bound so far, after each pass.
template <Scalar Real>
class History {
public:
    void record(std::size_t cells, const Real& bound) {
        rises_ = latest_ && bound > *latest_ ? rises_ + 1 : 0;
        latest_ = bound;
        passes_.emplace_back(cells, passes_.empty() ? bound : smaller(bound, last_bound()));
    }

    [[nodiscard]] std::size_t passes() const { return passes_.size(); }
    [[nodiscard]] const Real& last_bound() const { return passes_.back().second; }

    [[nodiscard]] bool keeps_rising() const { return rises_ >= least_passes; }

    /// Whether the bound has failed to halve while the mesh grew `factor` times.
    [[nodiscard]] bool stuck(std::size_t factor) const {
        const auto& [cells, best] = passes_.back();
        for (std::size_t k = passes_.size(); k-- > 0 && passes_[k].second < Real(2) * best;) {
            if (passes_[k].first * factor <= cells && k + least_passes <= passes_.size()) {
                return true;
            }
        }
        return false;
    }

private:
    /// One pass without gain is common, while a layer is being found.
    static constexpr std::size_t least_passes = 3;

    std::vector<std::pair<std::size_t, Real>> passes_;
    std::optional<Real> latest_;
    std::size_t rises_ = 0;  // in a row
};

template <Scalar Real>
class StopRule {
public:
    /// `digits` is how many the result needs. With `wants_proof`, estimates aim a little lower.
    StopRule(Goal<Real> goal, std::size_t max_cells, int digits, bool wants_proof = false)
        : goal_(std::move(goal)),
          estimate_goal_(wants_proof ? goal_.before_proof() : goal_),
          max_cells_(max_cells),
          most_passes_(base_passes + passes_per_digit * static_cast<std::size_t>(digits)) {}

    /// Ends the run at the next pass that misses the tolerance.
    void stop() { is_stopped_ = true; }

    [[nodiscard]] Real tolerance(const SplitBound<Real>& state) const {
        return (state.is_proven ? goal_ : estimate_goal_).tolerance(state.u.size());
    }

    [[nodiscard]] bool is_met(const SplitBound<Real>& state) const {
        return state.bound <= tolerance(state);
    }

    /// What refinement should aim for.
    [[nodiscard]] Real aim(const SplitBound<Real>& state) const {
        return is_hopeless(state) ? Real(ratio<Real>(near, 2) * state.rounding) : tolerance(state);
    }

    /// Takes note of a pass that missed the tolerance, and says whether more cells are of no use.
    std::optional<Shortfall> judge(const SplitBound<Real>& state) {
        const std::size_t cells = state.local.size();
        History<Real>& own = state.is_proven ? proofs_ : estimates_;
        own.record(cells, state.bound);
        const std::optional<Shortfall> shortfall =
            is_stopped_ ? Shortfall::stopped : stall(state, own);
        if (!state.is_proven) {
            return ended_ = shortfall;
        }
        // The passes of the estimate speak for a proof that bears them out. As its idea of
        // round-off is cautious, they do not where the proof has come close.
        const History<Real> led_here = std::exchange(estimates_, {});
        const std::optional<Shortfall> ended = std::exchange(ended_, std::nullopt);
        const bool is_borne_out = ended == Shortfall::precision && !may_average(state) &&
                                  state.bound < Real(agreement) * led_here.last_bound();
        if (ended && (ended != Shortfall::precision || is_borne_out)) {
            return blamed(*ended, state);
        }
        return shortfall;
    }

    /// Says whether the refined mesh is not to be solved on.
    std::optional<Shortfall> judge_mesh(const SplitBound<Real>& state, std::size_t next_cells) {
        std::optional<Shortfall> shortfall;
        if (next_cells == state.local.size()) {
            shortfall = Shortfall::precision;
        } else if (next_cells > max_cells_) {
            shortfall = blamed(Shortfall::cell_limit, state);
        } else if (estimates_.passes() >= most_passes_ || proofs_.passes() >= most_proofs) {
            shortfall = Shortfall::pass_limit;
        }
        ended_ = state.is_proven ? std::nullopt : shortfall;
        return shortfall;
    }

private:
    /// A bound within this factor of a level is as good as at it: a pass or two would gain no more.
    static constexpr int near = 16;
    /// The noise is itself an estimate, and good to about this factor. So is a bound to its proof.
    static constexpr int agreement = 4;
    /// Cancellation in the data can make round-off this many times the noise that is counted.
    static constexpr int hidden_noise = 1000;
    /// Noise averages out slowly as the cells multiply, which is worth a try only below this many.
    static constexpr std::size_t few_cells = 500;
    /// Growth of the mesh without gain. The first convicts round-off where that is likely anyway.
    /// The second is more than a narrow feature needs, once the bound is small.
    static constexpr std::size_t idle_growth = 4;
    static constexpr std::size_t hopeless_growth = 64;
    /// Data that are not resolved yet keep the bound above u / this.
    static constexpr int resolved = 100;
    /// Grading toward a singular point takes a few passes for each digit.
    static constexpr std::size_t base_passes = 100;
    static constexpr std::size_t passes_per_digit = 4;
    /// Each proof finds at least one feature that the samples missed.
    static constexpr std::size_t most_proofs = 60;

    [[nodiscard]] bool is_hopeless(const SplitBound<Real>& state) const {
        return state.rounding >= tolerance(state);
    }

    [[nodiscard]] bool may_average(const SplitBound<Real>& state) const {
        return state.bound <= Real(near) * tolerance(state) && state.local.size() < few_cells;
    }

    [[nodiscard]] static bool may_be_noise(const SplitBound<Real>& state) {
        return state.bound < Real(hidden_noise) * state.noise;
    }

    [[nodiscard]] std::optional<Shortfall> stall(const SplitBound<Real>& state,
                                                 const History<Real>& history) const {
        if ((is_hopeless(state) && state.bound <= Real(near) * state.rounding) ||
            (state.bound <= Real(agreement) * state.noise && !may_average(state) &&
             history.stuck(1)) ||
            (may_be_noise(state) && history.stuck(idle_growth))) {
            return Shortfall::precision;
        }
        const bool has_half_the_digits = Real(state.bound * math::sqrt(epsilon_)) < state.noise;
        if (!has_half_the_digits || !(Real(Real(resolved) * state.bound) < state.u.size())) {
            return std::nullopt;
        }
        // Only round-off grows with the cells, however little of it the noise has counted.
        if (history.keeps_rising() && history.stuck(idle_growth)) {
            return Shortfall::precision;
        }
        return history.stuck(hopeless_growth) ? std::optional(Shortfall::stalled) : std::nullopt;
    }

    /// More cells are no cure where round-off has driven the mesh to its limit.
    [[nodiscard]] Shortfall blamed(Shortfall shortfall, const SplitBound<Real>& state) const {
        const bool is_round_off = is_hopeless(state) || (state.is_proven && may_be_noise(state));
        return shortfall == Shortfall::cell_limit && is_round_off ? Shortfall::precision
                                                                  : shortfall;
    }

    Goal<Real> goal_;
    Goal<Real> estimate_goal_;
    std::size_t max_cells_;
    std::size_t most_passes_;
    Real epsilon_ = machine_epsilon<Real>();
    bool is_stopped_ = false;
    History<Real> estimates_;  // since the last proof
    History<Real> proofs_;
    std::optional<Shortfall> ended_;  // why those estimates ended
};

}  // namespace layerbound::detail
