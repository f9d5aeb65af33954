// Refines the sweeps until a tube closes and their defect no longer makes most of it.
#pragma once

#include <array>
#include <cstddef>
#include <layerbound/adapt/progress.hpp>
#include <layerbound/errors.hpp>
#include <layerbound/expression/print.hpp>
#include <layerbound/system/bound/findings.hpp>
#include <layerbound/system/bound/quantity_sizes.hpp>
#include <layerbound/system/bound/result.hpp>
#include <layerbound/system/bound/sweeper.hpp>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// What an assessment has of one rung.
template <Scalar Real>
struct Attempt {
    const Trajectory<Real>& y;
    const PlacedSweeps<Real>& placed;
    const Rung& rung;
    const std::vector<Real>& weights;  // of each cell's components
    std::vector<Real>& stops;          // for the next sweeps, at what only this assessment has seen
    std::size_t pieces = 0;
    std::shared_ptr<const SystemCertificate> certificate{};
};

template <Scalar Real>
class SweepLadder {
public:
    SweepLadder(std::shared_ptr<const SystemForm<Real>> form, Watcher watcher)
        : form_(std::move(form)), watcher_(std::move(watcher)), sampler_(*form_) {}

    [[nodiscard]] const SystemForm<Real>& form() const { return *form_; }
    [[nodiscard]] const Watcher& watcher() const { return watcher_; }
    JacobianSampler<Real>& sampler() { return sampler_; }

    void start_from(std::size_t rung) { rung_ = rung; }

    /// `assess` takes an `Attempt` to its `Findings`, and may throw `Blocked`.
    template <class Assess>
    SystemBound<Real> climb(const Trajectory<Real>& y, std::span<const Real> weights,
                            const Assess& assess) {
        check(y, weights);
        const std::vector<Real> by_cell = component_weights(*form_, y, weights);
        std::vector<Real> stops;
        std::optional<SystemBound<Real>> best;
        for (std::size_t k = rung_; k < rungs.size() && rungs[k].suits(form_->epsilon); ++k) {
            try {
                if (!sweepers_[k]) {
                    sweepers_[k] =
                        std::make_unique<Sweeper<Real>>(*form_, sampler_, rungs[k], watcher_);
                }
                const PlacedSweeps<Real> placed = (*sweepers_[k])(y, stops);
                Attempt<Real> attempt{y, placed, rungs[k], by_cell, stops};
                Findings<Real> findings = assess(attempt);
                if (findings.closure == Closure::rough) {
                    continue;
                }
                const bool is_wide = findings.is_wide;
                SystemBound<Real> report = report_of(std::move(findings), y, weights);
                report.rung = k;
                report.pieces = attempt.pieces;
                report.certificate = attempt.certificate;
                if (best && !best->obstacle && !is_better(report, *best, weights)) {
                    break;
                }
                rung_ = k;
                best = std::move(report);
                if (!is_wide || (!best->obstacle && excess(*best, weights) <= Real(1))) {
                    break;
                }
            } catch (const Blocked& blocked) {
                return best.value_or(refusal(blocked.obstacle, blocked.reason));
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

    static SystemBound<Real> refusal(Obstacle obstacle, const std::string& reason) {
        SystemBound<Real> report;
        report.obstacle = obstacle;
        report.reason = reason;
        return report;
    }

    [[nodiscard]] SystemBound<Real> no_tube() const {
        const std::string reason = "the problem is singular or very ill-conditioned";
        return refusal(
            rungs.back().suits(form_->epsilon) ? Obstacle::singular : Obstacle::nearly_singular,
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
        return !report.obstacle && excess(report, weights) < excess(other, weights);
    }

    [[nodiscard]] SystemBound<Real> report_of(Findings<Real> findings, const Trajectory<Real>& y,
                                              std::span<const Real> weights) const {
        SystemBound<Real> report;
        if (findings.closure == Closure::nonlinear) {
            report =
                refusal(Obstacle::nonlinear,
                        "the approximation is not close enough to show that a solution exists");
        } else if (findings.closure == Closure::undefined) {
            report = refusal(Obstacle::undefined, findings.reason);
        } else {
            const std::vector<Real> sizes = quantity_sizes(*form_, y);
            for (std::size_t q = 0; q < weights.size(); ++q) {
                const Real& bound = findings.bounds[q];
                if (is_finite(bound)) {
                    report.quantities.push_back({bound, Real(bound * findings.noise), sizes[q]});
                } else if (weights[q] == Real(0)) {
                    report.quantities.push_back({std::nullopt, Real(0), sizes[q]});
                } else {
                    const Quantity& quantity = form_->system.quantities[q];
                    report = refusal(Obstacle::undefined,
                                     quantity.name + " = " + excerpt(quantity.value) +
                                         " is not finite, or jumps, near the solution");
                    break;
                }
            }
            report.is_unique_everywhere = form_->system.is_affine;
        }
        report.shares = std::move(findings.shares);
        report.floors = std::move(findings.floors);
        return report;
    }

    std::shared_ptr<const SystemForm<Real>> form_;
    Watcher watcher_;
    JacobianSampler<Real> sampler_;
    std::array<std::unique_ptr<Sweeper<Real>>, rungs.size()> sweepers_;
    std::size_t rung_ = 0;
};

}  // namespace layerbound::detail
