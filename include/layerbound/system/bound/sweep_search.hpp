// Refines the sweeps until a tube closes and their defect no longer makes most of it.
#pragma once

#include <array>
#include <cstddef>
#include <layerbound/adapt/progress.hpp>
#include <layerbound/errors.hpp>
#include <layerbound/expression/print.hpp>
#include <layerbound/system/bound/quantity_sizes.hpp>
#include <layerbound/system/bound/result.hpp>
#include <layerbound/system/bound/sweeper.hpp>
#include <layerbound/system/bound/tube_report.hpp>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// What an assessment has of one level.
template <Scalar Real>
struct Attempt {
    const Trajectory<Real>& y;
    const PlacedSweeps<Real>& placed;
    const SweepLevel& level;
    const std::vector<Real>& weights;  // of each cell's components
    std::vector<Real>& stops;          // for the next sweeps, at what only this assessment has seen
    std::size_t pieces = 0;
    std::shared_ptr<const SystemCertificate> certificate{};
};

template <Scalar Real>
class SweepSearch {
public:
    SweepSearch(std::shared_ptr<const SystemForm<Real>> form, Watcher watcher)
        : form_(std::move(form)), watcher_(std::move(watcher)), sampler_(*form_) {}

    [[nodiscard]] const SystemForm<Real>& form() const { return *form_; }
    [[nodiscard]] const Watcher& watcher() const { return watcher_; }
    JacobianSampler<Real>& sampler() { return sampler_; }

    void start_from(std::size_t level) { level_ = level; }

    /// `assess` takes an `Attempt` to its `TubeReport`, and may throw `Blocked`.
    template <class Assess>
    SystemBound<Real> run(const Trajectory<Real>& y, std::span<const Real> weights,
                          const Assess& assess) {
        check(y, weights);
        const std::vector<Real> by_cell = component_weights(*form_, y, weights);
        std::vector<Real> stops;
        std::optional<SystemBound<Real>> best;
        for (std::size_t k = level_;
             k < sweep_levels.size() && sweep_levels[k].suits(form_->epsilon); ++k) {
            try {
                if (!sweepers_[k]) {
                    sweepers_[k] = std::make_unique<Sweeper<Real>>(*form_, sampler_,
                                                                   sweep_levels[k], watcher_);
                }
                const PlacedSweeps<Real> placed = (*sweepers_[k])(y, stops);
                Attempt<Real> attempt{y, placed, sweep_levels[k], by_cell, stops};
                TubeReport<Real> outcome = assess(attempt);
                if (outcome.closure == Closure::rough) {
                    continue;
                }
                const bool is_wide = outcome.is_wide;
                SystemBound<Real> report = report_of(std::move(outcome), y, weights);
                report.level = k;
                report.pieces = attempt.pieces;
                report.certificate = attempt.certificate;
                if (best && !best->failure && !is_better(report, *best, weights)) {
                    break;
                }
                level_ = k;
                best = std::move(report);
                if (!is_wide || (!best->failure && excess(*best, weights) <= Real(1))) {
                    break;
                }
            } catch (const Blocked& blocked) {
                return best.value_or(refusal(blocked.failure, blocked.reason));
            }
        }
        return best ? std::move(*best) : no_tube();
    }

private:
    void check(const Trajectory<Real>& y, std::span<const Real> weights) const {
        const bool fits = y.size() == form_->size && y.nodes.front() == form_->left &&
                          y.nodes.back() == form_->right &&
                          weights.size() == form_->system.quantities.size();
        if (!fits || std::ranges::adjacent_find(y.nodes, [](const Real& a, const Real& b) {
                         return !(a < b);
                     }) != y.nodes.end()) {
            throw InvalidInput("this approximation was not made for a system of " +
                               std::to_string(form_->size) + " components on " +
                               form_->interval_text());
        }
    }

    static SystemBound<Real> refusal(NoBoundCause failure, const std::string& reason) {
        SystemBound<Real> report;
        report.failure = failure;
        report.reason = reason;
        return report;
    }

    [[nodiscard]] SystemBound<Real> no_tube() const {
        const std::string reason = "the problem is singular or very ill-conditioned";
        return refusal(sweep_levels.back().suits(form_->epsilon) ? NoBoundCause::singular
                                                                 : NoBoundCause::nearly_singular,
                       reason);
    }

    static Real excess(const SystemBound<Real>& report, std::span<const Real> weights) {
        Real most(0);
        for (std::size_t q = 0; q < weights.size(); ++q) {
            most = larger(most, weights[q] * report.quantities[q].bound.value_or(Real(0)));
        }
        return most;
    }

    static bool is_better(const SystemBound<Real>& report, const SystemBound<Real>& other,
                          std::span<const Real> weights) {
        return !report.failure && excess(report, weights) < excess(other, weights);
    }

    [[nodiscard]] SystemBound<Real> report_of(TubeReport<Real> outcome, const Trajectory<Real>& y,
                                              std::span<const Real> weights) const {
        SystemBound<Real> report;
        if (outcome.closure == Closure::nonlinear) {
            report =
                refusal(NoBoundCause::nonlinear,
                        "the approximation is not close enough to show that a solution exists");
        } else if (outcome.closure == Closure::undefined) {
            report = refusal(NoBoundCause::undefined, outcome.reason);
        } else {
            const std::vector<Real> sizes = quantity_sizes(*form_, y);
            for (std::size_t q = 0; q < weights.size(); ++q) {
                const Real& bound = outcome.bounds[q];
                if (is_finite(bound)) {
                    report.quantities.push_back({bound, Real(bound * outcome.noise), sizes[q]});
                } else if (weights[q] == Real(0)) {
                    report.quantities.push_back({std::nullopt, Real(0), sizes[q]});
                } else {
                    const Quantity& quantity = form_->system.quantities[q];
                    report = refusal(NoBoundCause::undefined,
                                     quantity.name + " = " + excerpt(quantity.value) +
                                         " is not finite, or jumps, near the solution");
                    break;
                }
            }
            report.is_unique_everywhere = form_->system.is_affine;
        }
        report.shares = std::move(outcome.shares);
        report.floors = std::move(outcome.floors);
        return report;
    }

    std::shared_ptr<const SystemForm<Real>> form_;
    Watcher watcher_;
    JacobianSampler<Real> sampler_;
    std::array<std::unique_ptr<Sweeper<Real>>, sweep_levels.size()> sweepers_;
    std::size_t level_ = 0;
};

}  // namespace layerbound::detail
