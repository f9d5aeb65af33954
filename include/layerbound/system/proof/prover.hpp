// The proof for one system in one scalar type, for any number of trajectories. It hands the sweeps
// and the trajectory to enclosures as exact numbers, and rounds the bounds up. docs/proof.md has
// the theorem, and what is trusted.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/system/bound/ladder.hpp>
#include <layerbound/system/verify/enclosed_terms.hpp>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
class SystemProver {
public:
    /// `may_use_doubles` is for tests, which compare the two kinds of enclosure.
    explicit SystemProver(std::shared_ptr<const SystemForm<Real>> form, Watcher watcher = {},
                          bool may_use_doubles = true)
        : ladder_(std::make_unique<SweepLadder<Real>>(std::move(form), std::move(watcher))),
          may_use_doubles_(may_use_doubles) {}

    /// Saves the rougher sweeps that an estimate has already found wanting.
    void start_from(std::size_t rung) { ladder_->start_from(rung); }

    /// Each quantity's weight is one over its tolerance, or 0 if it is not shown.
    SystemBound<Real> operator()(const Trajectory<Real>& y, std::span<const Real> weights) {
        if (const Bits bits = working_bits(y); !exact_ || exact_->bits < bits) {
            exact_ = std::make_unique<ExactSystem>(ladder_->form().system, bits);
        }
        const ExactCells cells(*exact_, y);
        features_.clear();
        SystemBound<Real> report = ladder_->climb(
            y, weights, [&](Attempt<Real>& attempt) { return prove(attempt, cells); });
        report.is_proven = !report.obstacle;
        report.is_unique_everywhere =
            report.is_proven && exact_->is_affine && exact_->system.is_affine;
        report.cuts.resize(y.cells());
        std::sort(features_.begin(), features_.end());
        features_.erase(std::unique(features_.begin(), features_.end()), features_.end());
        for (const Real& x : features_) {
            report.cuts[y.place_of(x).cell].push_back(x);
        }
        return report;
    }

private:
    /// With room for the models' own rounding, doubles can hold a defect of this many digits.
    static constexpr int most_fast_digits = 10;
    /// With more terms the residual's series would be cut short in double.
    static constexpr std::size_t most_fast_degree = 36;
    /// Weights up to this power of 2 leave the terms for underflow without effect.
    static constexpr long most_fast_exponent = 600;

    /// Enough to place a point within any cell, and for the recurrences on a cell.
    static Bits working_bits(const Trajectory<Real>& y) {
        Real farthest(1);
        for (std::size_t cell = 0; cell < y.cells(); ++cell) {
            farthest = larger(farthest, magnitude(y.nodes[cell]) / y.width(cell));
        }
        const Bits spare = 32 + static_cast<Bits>(y.degree() * 3 / 2) +
                           (is_finite(farthest) ? bits_to_place(farthest, Real(1)) : 0);
        return (bits_of<Real>() + spare + 63) / 64 * 64;
    }

    /// The rounded ends stand for the true ones.
    [[nodiscard]] std::vector<Ball> exact_places(const std::vector<Real>& places) const {
        const SystemForm<Real>& form = ladder_->form();
        std::vector<Ball> balls;
        balls.reserve(places.size());
        for (const Real& x : places) {
            balls.push_back(x == form.left    ? exact_->left
                            : x == form.right ? exact_->right
                                              : exact_ball(x, exact_->bits));
        }
        return balls;
    }

    /// The few roundings around a break point, in which either piece of a formula may apply.
    [[nodiscard]] std::vector<Real> slivers() const {
        const SystemForm<Real>& form = ladder_->form();
        std::vector<Real> cuts;
        for (const Stretch<Real>& stretch : form.stretches) {
            for (const Real& x : {stretch.x_low, stretch.x_high}) {
                const Ball at = exact_ball(x, exact_->bits);
                if (form.left < x && x < form.right && exact_->left < at && at < exact_->right) {
                    cuts.push_back(x);
                }
            }
        }
        return cuts;
    }

    Findings<Real> prove(Attempt<Real>& attempt, const ExactCells& cells) {
        const Layout<Real> layout(attempt.y.nodes, attempt.placed, slivers());
        const std::vector<Ball> cuts = exact_places(layout.cuts);
        if (!(cuts[0] < cuts[1] && cuts[cuts.size() - 2] < cuts.back())) {
            throw Blocked{Obstacle::precision, "this precision cannot hold the ends of " +
                                                   ladder_->form().interval_text() +
                                                   " closely enough"};
        }
        const Real heaviest = *std::ranges::max_element(attempt.weights);
        if (may_use_doubles_ && attempt.rung.digits <= most_fast_digits &&
            cells.degree() <= most_fast_degree && fast_arithmetic_holds() &&
            binary_exponent(exact_ball(heaviest, 64)) < most_fast_exponent) {
            try {
                bool is_limited = false;
                Findings<Real> findings =
                    prove_in<FastBall>(attempt, cells, layout, cuts, is_limited);
                if (!is_limited) {
                    return findings;
                }
            } catch (const Blocked& blocked) {
                if (blocked.obstacle != Obstacle::undefined) {  // which an overflow looks like
                    throw;
                }
            }
        }
        bool is_limited = false;
        return prove_in<Ball>(attempt, cells, layout, cuts, is_limited);
    }

    template <AnyBall Number>
    Findings<Real> prove_in(Attempt<Real>& attempt, const ExactCells& cells,
                            const Layout<Real>& layout, const std::vector<Ball>& cuts,
                            bool& is_limited) {
        // A thousandth of the defect is left to the models that only need a few digits.
        const Fineness fineness{attempt.rung.degree + 5, attempt.rung.digits * 10 / 3 + 10};
        const Bits bits = std::max<Bits>(64, std::min(exact_->bits, 2 * fineness.bits + 32));
        const auto exact = [bits](const Real& number) {
            return midpoint(exact_number<Number>(number, bits));
        };
        const PlacedSweeps<Real>& placed = attempt.placed;
        const ExactSweeps<Number> swept{
            {placed.sweeps[0].converted(exact), placed.sweeps[1].converted(exact)},
            {exact_places(placed.places[0]), exact_places(placed.places[1])},
            fineness};
        std::vector<Number> weights;
        std::ranges::transform(attempt.weights, std::back_inserter(weights), exact);
        EnclosedTerms<Number> terms(*exact_, cells, swept, ladder_->watcher());
        const Findings<Number> findings = terms.prove(cuts, layout.homes, weights);
        const auto fits = [](const Sweep<Number>& sweep) {
            return std::ranges::all_of(sweep.coefficients,
                                       [](const Number& a) { return is_finite(a); });
        };
        is_limited = terms.is_limited() || !std::ranges::all_of(swept.sweeps, fits);
        attempt.pieces = terms.pieces().size();
        note_cuts(terms.pieces(), attempt.stops);
        return rounded(findings);
    }

    /// The next sweeps stop wherever this proof closed in on something. The mesh has the kinks in x
    /// already, and those in the unknowns move.
    template <AnyBall Number>
    void note_cuts(const std::vector<EnclosedPiece<Number>>& pieces, std::vector<Real>& stops) {
        for (std::size_t k = 1; k < pieces.size(); ++k) {
            if (pieces[k].starts_at_feature) {
                stops.push_back(round_up<Real>(pieces[k].from));
                if (!pieces[k].may_kink && !pieces[k - 1].may_kink) {
                    features_.push_back(stops.back());
                }
            }
        }
    }

    /// A bound that the type cannot hold becomes one that is not finite.
    template <AnyBall Number>
    static Real above(const Number& number) {
        if constexpr (std::same_as<Number, FastBall> && std::same_as<Real, double>) {
            return number.high();
        } else {
            try {
                return round_up<Real>(as_ball(number));
            } catch (const NeedsPrecision&) {
                return Real(1) / Real(0);
            }
        }
    }

    template <AnyBall Number>
    static Findings<Real> rounded(const Findings<Number>& findings) {
        const auto each = [](const std::vector<Number>& numbers) {
            std::vector<Real> results;
            std::ranges::transform(numbers, std::back_inserter(results), above<Number>);
            return results;
        };
        return {findings.closure,      findings.is_wide,      each(findings.bounds),
                above(findings.noise), each(findings.shares), each(findings.floors),
                findings.reason};
    }

    std::unique_ptr<SweepLadder<Real>> ladder_;
    std::unique_ptr<ExactSystem> exact_;
    std::vector<Real> features_;
    bool may_use_doubles_;
};

}  // namespace layerbound::detail
