// Runs the loop of adapt/ until a bound meets the tolerance. What the loop cannot mend by refining
// is a setback: the driver gives the help that it asks for and runs the loop again, or refuses.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/system/solve/adaptive_newton.hpp>
#include <layerbound/system/solve/failures.hpp>
#include <layerbound/system/solve/plan.hpp>
#include <layerbound/system/solve/rough_start.hpp>
#include <layerbound/system/solve/solution.hpp>
#include <layerbound/system/solve/verdicts.hpp>
#include <layerbound/system/solve/weighing.hpp>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace layerbound::detail {

template <class Bound, class Real>
concept SystemBounder = std::is_invocable_r_v<SystemBound<Real>, Bound&, const Trajectory<Real>&,
                                              std::span<const Real>>;

template <Scalar Real>
class SystemDriver {
public:
    SystemDriver(SharedSystem<Real> form, const SystemOptions<Real>& options)
        : form_(std::move(form)),
          searched_(form_),
          options_(options),
          goal_(Goal<Real>::of(options)),
          shown_(shown_or_unknowns(form_->system, options.shown)),
          work_(options.watcher) {
        check_options(*form_, options);
        if (!form_->system.probes.empty()) {
            search_without_probes();
        }
        begin();
    }

    [[nodiscard]] const Goal<Real>& goal() const { return goal_; }

    /// A second call goes on from the result of the first. With the shortfall that `ended` that
    /// one, it refines no further.
    template <SystemBounder<Real> Bound>
    SystemRun<Real> run(Bound& bound, const Goal<Real>& goal, std::optional<Shortfall> ended = {}) {
        for (;;) {
            std::optional<Setback> setback;
            auto [best, state, shortfall] = refine(bound, goal, ended.has_value(), setback);
            if (!setback) {
                y_ = best.y;
                nodes_ = y_->nodes;
                return {{form_, *y_, std::move(best.report), shown_},
                        shortfall && ended ? ended : shortfall};
            }
            switch (setback->help) {
                case Help::local_cuts: cut(best.report, goal); break;
                case Help::accuracy:
                    if (best.report.failure) {
                        cut(best.report, goal);
                    }
                    plan_->sharpen(setback->gain);
                    prepare();
                    break;
                case Help::another_start: start_again(); break;
                default:  // only a trajectory that reached the bound is worth starting from
                    setback->refuse(failure_ ? std::make_shared<const ExactTrajectory>(
                                                   without_probes(*y_, form_->system))
                                             : nullptr);
            }
        }
    }

private:
    using Setback = SystemSetback<Real>;

    /// Each is tried if Newton's method fails from the one before.
    enum class Start { given, rough, fine };

    static constexpr Patience patience{30, 1000};
    /// Beyond this excess, a higher degree is cheaper than more cells.
    static constexpr int far_off = 10'000;
    /// The first answer to a failure gains this factor, and each further one its square.
    static constexpr int first_gain = 1000;

    /// What is shown must not change which solution is found, nor how.
    void search_without_probes() {
        searched_ = std::make_shared<const SystemForm<Real>>(without_probes(form_->system));
    }

    void begin() {
        const Trajectory<Real>* given = options_.start.trajectory();
        if (given != nullptr && !options_.family) {
            start_ = Start::given;
            adopt(*given);
            const Roughness<Real> roughness;
            nodes_ = RoughSolver<Real>(*form_, roughness, work_).thinned(*y_, std::move(nodes_));
        } else if (form_->system.is_affine && std::floating_point<Real>) {
            is_blind_ = true;
            Resampler<Real> resampler(form_->size, least_system_degree + 1);
            adopt(FirstGuess<Real>(*form_, StartShape::lowest).on(first_nodes(*form_), resampler));
        } else {
            adopt(rough_start(*searched_, options_));
        }
    }

    void adopt(Trajectory<Real> y) {
        y = with_probes(std::move(y), form_->system);
        nodes_ = stretch_to(*form_, y);
        plan_.emplace(*form_, y, goal_, shown_, options_.order);
        y_ = std::make_shared<const Trajectory<Real>>(std::move(y));
        prepare();
    }

    void prepare() {
        if (!newton_ || newton_->degree() != plan_->degree()) {
            newton_ =
                std::make_unique<AdaptiveNewton<Real>>(*form_, plan_->degree(), work_, shown_);
        }
        newton_->aim(plan_->demand());
        is_graded_ = false;
    }

    [[nodiscard]] std::size_t max_cells() const {
        return cell_limit(*form_, plan_->degree(), options_.max_cells);
    }

    /// Constant coefficients leave nothing to find between their layers.
    std::vector<Real> graded() {
        if (std::exchange(is_blind_, false) && !form_->mentions_x()) {
            if (std::vector<Real> nodes = newton_->graded(*y_, form_->cuts()); nodes.size() > 2) {
                return nodes;
            }
        }
        return newton_->graded(*y_, std::move(nodes_));
    }

    /// The loop ends at the first setback.
    template <class Bound>
    Outcome<Real, Candidate<Real>> refine(Bound& bound, const Goal<Real>& goal, bool is_last,
                                          std::optional<Setback>& setback) {
        if (!std::exchange(is_graded_, true)) {
            nodes_ = limited(*form_, graded(), max_cells());
        }
        const auto assess = [&](Candidate<Real>& one,
                                const SplitBound<Real>& tails) -> std::optional<SplitBound<Real>> {
            if (has_diverged()) {
                setback = after_divergence();
                return std::nullopt;
            }
            y_ = one.y;
            nodes_ = y_->nodes;
            if (tails.bound > Real(1)) {
                newton_->ignore_tails();
            }
            const Weighing<Real> weighing(*form_, *y_, goal, shown_);
            one.report = bound(*y_, std::span(weighing.weights()));
            if (one.report.failure) {
                setback = after_obstacle(one.report);
                return std::nullopt;
            }
            SplitBound<Real> state = weighing(one.report);
            if (!is_last && state.bound > Real(far_off) && state.rounding < Real(1) &&
                options_.order == 0 && plan_->can_sharpen() && tails.bound <= Real(1) &&
                std::ranges::none_of(one.report.cuts, is_spike<Real>)) {
                setback = Setback{Help::accuracy, state.bound};
                return std::nullopt;
            }
            work_.progress.value = quote(largest_bound(one.report, shown_), 3);
            return state;
        };
        StopRule<Real> rule({Real(1)}, max_cells(), plan_->digits());
        if (is_last) {
            rule.stop();
        }
        return newton_->run(y_, nodes_, patience, rule, assess);
    }

    /// If a linear system is singular, the bound tells whether the problem is.
    [[nodiscard]] bool has_diverged() const {
        const NewtonEnd end = newton_->end();
        if (form_->system.is_affine && end == NewtonEnd::undefined) {
            throw_no_start(*form_, true, newton_->undefined_at());
        }
        return !form_->system.is_affine && end != NewtonEnd::converged;
    }

    Setback after_divergence() {
        if (failure_) {  // the more accurate solve that it called for has failed
            return has_effort_left()
                       ? without_bound(*failure_, failure_->failure == NoBoundCause::nonlinear)
                       : too_sensitive(*failure_, plan_->digits());
        }
        if (start_ == Start::fine) {
            return unsettled<Real>(newton_->is_ill_conditioned(*y_));
        }
        return {Help::another_start};
    }

    Setback after_obstacle(const SystemBound<Real>& report) {
        used_before_ = failure_ ? used_before_ : work_.used();
        failure_ = report;
        const bool is_undefined = report.failure == NoBoundCause::undefined;
        const int most_gains = is_undefined ? 3 : 5;
        if (is_undefined ? form_->system.is_affine : report.failure != NoBoundCause::nonlinear) {
            return without_bound(report, false);
        }
        if (std::ranges::any_of(report.cuts, is_spike<Real>) && ++spikes_ <= most_spikes) {
            return {Help::local_cuts};
        }
        if (gains_ == most_gains || !plan_->can_sharpen()) {
            return without_bound(report, gains_ < (is_undefined ? 1 : most_gains));
        }
        if (!has_effort_left()) {
            return too_sensitive(report, plan_->digits());
        }
        return {Help::accuracy, integer_power(Real(first_gain), 1U << gains_++)};
    }

    /// A nonlinear problem can be so ill-conditioned that each gain only calls for the next.
    [[nodiscard]] bool has_effort_left() const {
        constexpr double most_effort = 0.2;  // of a search's, since each try takes a bound as well
        return work_.used() - used_before_ <= most_effort;
    }

    void cut(const SystemBound<Real>& report, const Goal<Real>& goal) {
        const Weighing<Real> weighing(*form_, *y_, goal, shown_);
        nodes_ = Refiner<Real>(static_cast<int>(plan_->degree()))(
            y_->nodes, weighing.spread(report, Real(first_gain)), Real(1));
    }

    void start_again() {
        if (start_ == Start::given) {
            start_ = Start::rough;
            adopt(rough_start(*searched_, options_));
            return;
        }
        // A sensitive problem has rough solutions that are far from any true one.
        start_ = Start::fine;
        Work work(options_.watcher);
        const Roughness<Real> roughness{plan_->degree(), plan_->accuracy(), max_cells()};
        adopt(RoughSearch<Real>(*searched_, roughness, work)(start_in<Real>(options_),
                                                             options_.family));
    }

    /// Each proof finds at least one feature that the samples missed.
    static constexpr int most_spikes = 20;

    SharedSystem<Real> form_;
    SharedSystem<Real> searched_;
    SystemOptions<Real> options_;
    Goal<Real> goal_;
    std::vector<std::size_t> shown_;
    Work work_;
    Start start_ = Start::rough;
    std::optional<SystemPlan<Real>> plan_;
    std::unique_ptr<AdaptiveNewton<Real>> newton_;
    std::shared_ptr<const Trajectory<Real>> y_;  // the last that Newton's method settled on
    std::vector<Real> nodes_;                    // for the next solve
    bool is_blind_ = false;                      // the nodes come from no solution
    bool is_graded_ = false;
    std::optional<SystemBound<Real>> failure_;  // the last one
    double used_before_ = 0;                    // the first one
    int gains_ = 0;
    int spikes_ = 0;
};

}  // namespace layerbound::detail
