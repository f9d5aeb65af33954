// The residual bound without K, proven for one curve. Patches are cut until the remainders of their
// Taylor models are a small part of the bound.
#pragma once

#include <array>
#include <cstddef>
#include <layerbound/adapt/progress.hpp>
#include <layerbound/convection/verify/patch.hpp>
#include <layerbound/convection/verify/verdict.hpp>
#include <layerbound/enclose/curve.hpp>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail {

class ResidualProver {
public:
    /// The curve is stretched evenly to the true length. Accuracy below `floor` is not sought.
    static ResidualProof prove(BallProblem& problem, const CoefficientFacts<Ball>& facts,
                               const Curve& curve, const Ball& floor, const Watcher& watcher) {
        return ResidualProver(problem, facts, curve, watcher).run(floor);
    }

private:
    ResidualProver(BallProblem& problem, const CoefficientFacts<Ball>& facts, const Curve& curve,
                   const Watcher& watcher)
        : watcher_(watcher),
          problem_(problem),
          facts_(facts),
          constants_(stability(facts)),
          curve_(curve),
          terms_(static_cast<slong>(curve.degree * 5 / 4 + 4)),
          peak_(static_cast<slong>(curve.degree + 3)),
          merged_(curve.cells) {
        const CurveCell first = curve.cell(0);
        const CurveCell last = curve.cell(curve.cells - 1);
        stretch_ = problem.length / last.to;
        near_gap_ = problem.outflow.lambda ? Ball(0) : problem.outflow.g - first.left;
        far_gap_ = problem.inflow.lambda ? Ball(0) : problem.inflow.g - last.right;
        near_value_ = first.left + near_gap_;
        far_value_ = last.right + far_gap_;
        // A patch costs about terms^2 products for each step of the formulas, and as much again.
        const std::size_t steps = 12 + problem.b_inside.size() + problem.b_outside.size() +
                                  problem.c.size() + problem.f.size();
        const auto cost =
            static_cast<std::size_t>((terms_ * terms_ + 100) * (1 + problem.bits / 256));
        patches_left_ =
            16 * curve.cells + std::max<std::size_t>(400'000'000 / (steps * cost), 1000);
    }

    ResidualProof run(const Ball& floor) {
        for (std::size_t i = 0; i < curve_.cells; ++i) {
            cell_in_work_ = i;
            patches_.push_back({patch(placed(i), Ball(-1, problem_.bits), Ball(1, problem_.bits))});
            merge(i);
        }
        // About what an error in Y does to the bound.
        const Ball reach =
            Ball(2) / constants_.beta + Ball(4) * constants_.local_factor / constants_.b_most;
        for (bool has_cut = true;;) {
            ResidualProof proof = assemble();
            Ball slack(0);
            const Patch* worst = patches_[0].data();
            std::size_t worst_cell = 0;
            long count = 0;
            for (std::size_t i = 0; i < patches_.size(); ++i) {
                for (const Patch& one : patches_[i]) {
                    slack += one.slack;
                    ++count;
                    if (is_finite(worst->slack) && !(one.slack <= worst->slack)) {
                        worst = &one;
                        worst_cell = i;
                    }
                }
            }
            // Diffusion lowers the weight of the cells, but not that of an end with a flux
            // condition.
            const Ball weight =
                problem_.outflow.lambda || problem_.inflow.lambda
                    ? Ball(1)
                    : smaller(Ball(1), problem_.length * constants_.b_most / problem_.eps);
            const Ball allowed = (proof.bound + floor) / (reach * weight);
            const bool at_limit = !has_cut || patches_left_ == 0;
            if (is_finite(proof.bound) &&
                (slack <= scaled(allowed, at_limit ? -1 : -3) || (at_limit && patches_left_ > 0))) {
                return with_best_partition(std::move(proof));
            }
            if (at_limit) {
                refuse(*worst, placed(worst_cell));
            }
            // While something is not finite, only that is cut.
            const Ball level = is_finite(slack) && is_finite(allowed)
                                   ? upper_end(scaled(smaller(allowed, slack), -4) / Ball(count))
                                   : Ball::unknown();
            has_cut = cut_above(level);
        }
    }

    [[noreturn]] void refuse(const Patch& worst, const PlacedCell& cell) const {
        throw NoProof(
            "no proof within the limit on work: the enclosure of " +
            excerpt(worst.blamed->formula()) + " stays wide near " +
            place_text(problem_.between(cell.distance(worst.from), cell.distance(worst.to))));
    }

    /// With the linear function added that closes the gaps to the boundary values.
    [[nodiscard]] PlacedCell placed(std::size_t i) const {
        const CurveCell cell = curve_.cell(i);
        PlacedCell result{stretch_ * cell.from, stretch_ * scaled(cell.to - cell.from, -1), {}};
        const Ball tilt = (far_gap_ - near_gap_) / problem_.length;
        result.u = cell.polynomial() +
                   Series{near_gap_ + tilt * (result.start + result.half), tilt * result.half};
        return result;
    }

    Patch patch(const PlacedCell& cell, const Ball& from, const Ball& to) {
        tell(watcher_, {Stage::proving, cell_in_work_, curve_.cells, curve_.cells});
        patches_left_ -= patches_left_ > 0 ? 1 : 0;
        return enclose_patch(problem_, cell, from, to, terms_, constants_.b_most);
    }

    [[nodiscard]] bool wants_cut(const Patch& one, const Ball& level) const {
        return one.can_halve && patches_left_ > 0 && (!is_finite(one.slack) || one.slack > level);
    }

    bool cut_above(const Ball& level) {
        bool has_cut = false;
        for (std::size_t i = 0; i < patches_.size(); ++i) {
            if (std::none_of(patches_[i].begin(), patches_[i].end(),
                             [&](const Patch& one) { return wants_cut(one, level); })) {
                continue;
            }
            has_cut = true;
            cell_in_work_ = i;
            const PlacedCell cell = placed(i);
            std::vector<Patch> open = std::exchange(patches_[i], {});
            std::reverse(open.begin(), open.end());
            while (!open.empty()) {
                Patch one = std::move(open.back());
                open.pop_back();
                if (!wants_cut(one, level)) {
                    patches_[i].push_back(std::move(one));
                    continue;
                }
                const std::array<Ball, 4> ends = cut_places(cell, one);
                for (std::size_t k = ends.size() - 1; k > 0; --k) {
                    if (ends[k - 1] < ends[k]) {
                        open.push_back(patch(cell, ends[k - 1], ends[k]));
                    }
                }
            }
            merge(i);
        }
        return has_cut;
    }

    /// The middle, or the two sides of a lone kink, which ranges alone can close in on.
    std::array<Ball, 4> cut_places(const PlacedCell& cell, const Patch& one) {
        const auto kinks = [&](const Ball& from, const Ball& to) {
            const Span x = problem_.between(cell.distance(from), cell.distance(to));
            return !problem_.can_halve(x) || problem_.b_inside.range(x).may_kink ||
                   problem_.b_outside.range(x).may_kink || problem_.c.range(x).may_kink ||
                   problem_.f.range(x).may_kink;
        };
        Ball low = one.from;
        Ball high = one.to;
        int steps = 0;
        for (; one.may_kink && steps < 24; ++steps) {
            const Ball middle = halfway(low, high);
            const bool below = kinks(low, middle);
            if (below == kinks(middle, high)) {
                break;
            }
            (below ? high : low) = middle;
        }
        if (steps == 0) {
            low = high = halfway(low, high);
        }
        return {one.from, low, high, one.to};
    }

    /// Any partition gives a bound. Around a spike that the curve misses, the patches give a better
    /// one.
    ResidualProof with_best_partition(ResidualProof proof) {
        bool differs = false;
        for (std::size_t k = 0; k < proof.owners.size(); ++k) {
            const std::size_t i = proof.owners[k];
            if (patches_[i].size() >= merged_[i].size() + 8 &&
                scaled(proof.terms.local_by_cell[k], 1) > proof.terms.local) {
                merge(i, false);
                differs = true;
            }
        }
        if (differs) {
            if (ResidualProof other = assemble(); other.bound < proof.bound) {
                return other;
            }
        }
        return proof;
    }

    void merge(std::size_t i, bool joins = true) {
        std::vector<Patch>& list = patches_[i];
        merged_[i].clear();
        // R itself jumps with b_inside, so a patch where that may happen is a cell of its own.
        for (std::size_t first = 0, last = 1; first < list.size(); first = last++) {
            while (joins && last < list.size() && !list[last - 1].flux_may_kink &&
                   !list[last].flux_may_kink) {
                ++last;
            }
            merged_[i].emplace_back(&list[first], list.data() + last, peak_);
        }
        if (list.size() == 1) {
            // A cut would replace this patch, so its series are not needed again.
            list[0].residual.wave = std::vector<Ball>();
            list[0].residual.climb = std::vector<Ball>();
        }
    }

    ResidualProof assemble() {
        ResidualProof proof;
        Ball y(0);
        proof.cuts.resize(patches_.size());
        for (std::size_t i = 0; i < patches_.size(); ++i) {
            const std::vector<Patch>& list = patches_[i];
            for (const MergedPatches& merged : merged_[i]) {
                proof.residual.cells.push_back(merged.residual);
                proof.residual.cells.back().mean -= y;
                proof.owners.push_back(i);
                y += merged.y_rise;
            }
            for (std::size_t k = 1; k < list.size(); ++k) {
                if (!list[k - 1].may_kink && !list[k].may_kink) {
                    proof.cuts[i].push_back(list[k].from);
                }
            }
        }
        // At an end, eps u' + b_inside u is prescribed as (lambda - b_outside) u + g.
        const auto prescribed = [this](const FluxCondition<Ball>& rule, bool at_outflow) {
            return (*rule.lambda - problem_.at_end(problem_.b_outside, at_outflow)) *
                       (at_outflow ? near_value_ : far_value_) +
                   rule.g;
        };
        if (problem_.outflow.lambda) {
            proof.residual.at_outflow = prescribed(problem_.outflow, true);
        }
        if (problem_.inflow.lambda) {
            proof.residual.at_inflow = prescribed(problem_.inflow, false) - y;
        }
        proof.gap = upper_end(larger(size_of(near_gap_), size_of(far_gap_)));
        proof.bound = Ball::unknown();
        const auto finite = [](const CellResidual<Ball>& cell) { return is_finite(cell.mean); };
        if (std::all_of(proof.residual.cells.begin(), proof.residual.cells.end(), finite)) {
            proof.terms = residual_terms(proof.residual, facts_, constants_);
            proof.bound = upper_end(proof.terms.global + proof.terms.local);
        }
        return proof;
    }

    const Watcher& watcher_;
    std::size_t cell_in_work_ = 0;
    BallProblem& problem_;
    const CoefficientFacts<Ball>& facts_;
    Stability<Ball> constants_;
    const Curve& curve_;
    slong terms_;
    PeakMeter peak_;
    std::vector<std::vector<MergedPatches>> merged_;  // for each cell, as are the patches
    Ball stretch_;
    Ball near_gap_;
    Ball far_gap_;
    Ball near_value_;
    Ball far_value_;
    std::size_t patches_left_;
    std::vector<std::vector<Patch>> patches_;
};

}  // namespace layerbound::detail
