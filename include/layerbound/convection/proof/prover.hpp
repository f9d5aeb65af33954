// The proof for one problem in one scalar type: the constants once, then any number of solutions.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/adapt/progress.hpp>
#include <layerbound/convection/proof/solution_curve.hpp>
#include <layerbound/convection/solve/driver.hpp>
#include <layerbound/convection/solve/solution.hpp>
#include <layerbound/convection/verify/allowance.hpp>
#include <layerbound/convection/verify/proven_facts.hpp>
#include <layerbound/convection/verify/residual_proof.hpp>
#include <limits>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
class Prover {
public:
    /// `form` is the same problem in the scalar type. Only what is proven from `problem` counts.
    Prover(FormulaProblem problem, SharedForm<Real> form, Watcher watcher = {})
        : problem_(std::move(problem)),
          form_(std::move(form)),
          watcher_(std::move(watcher)),
          own_bits_(bits_of<Real>()),
          balls_(problem_, form_->interval.mirrored,
                 working_bits(smaller(form_->eps, form_->length()), 16)),
          facts_(prove_facts()),
          constants_(stability(facts_)),
          growth_(prove_growth()) {}

    [[nodiscard]] const FormulaProblem& problem() const { return problem_; }
    [[nodiscard]] const SharedForm<Real>& form() const { return form_; }
    [[nodiscard]] const CoefficientFacts<Ball>& facts() const { return facts_; }
    [[nodiscard]] const Ball& growth() const { return growth_; }

    /// For the estimates that lead up to a proof. It never solves for a barrier again.
    const Analysis<Real>& analysis() {
        if (!analysis_) {
            Survey<Real> found = survey(*form_);
            Real growth = tolerable_closed_form(found.facts).value_or(round_up<Real>(growth_));
            analysis_ = {std::move(found), std::move(growth)};
        }
        return *analysis_;
    }

    Assessment<Real> prove(const PiecewisePolynomial<Real>& u) {
        const Interval<Real>& interval = form_->interval;
        if (fitted(*form_, u.mesh()).outflow_is_right() != u.mesh().outflow_is_right()) {
            throw InvalidInput(
                "this function's mesh was made for the opposite direction of flow; "
                "here the flow leaves at x = " +
                quote(interval.outflow()));
        }
        require_working_precision(u);
        if (const Bits bits = working_bits(u); bits > balls_.bits) {
            balls_ = BallProblem(problem_, interval.mirrored, bits);
        }
        const Curve curve = curve_of(u, balls_.bits);
        const Ball allowance = rounding_allowance<Ball>(u, balls_.origin, balls_.length);
        const ResidualProof proof =
            ResidualProver::prove(balls_, facts_, curve, allowance / growth_, watcher_);
        // |u - computed| <= K (residual bound) + (gap to the boundary values) + (rounding).
        const Ball fixed = proof.gap + allowance;
        return report(u, proof, round_up<Real>(growth_ * proof.bound + fixed),
                      round_up<Real>(fixed));
    }

    Solution<Real> solution(PiecewisePolynomial<Real> u, const Assessment<Real>& proof) const {
        return assessed(form_, std::move(u), proof);
    }

private:
    /// Enough to hold origin + distance where the mesh is `finest`, with bits to spare.
    [[nodiscard]] Bits working_bits(const Real& finest, std::size_t degree) const {
        const Bits spare =
            48 + static_cast<Bits>(degree) + bits_to_place(form_->interval.outflow(), finest);
        return (own_bits_ + spare + 63) / 64 * 64;
    }

    [[nodiscard]] Bits working_bits(const PiecewisePolynomial<Real>& u) const {
        return working_bits(u.mesh().distances()[1], u.degree());
    }

    CoefficientFacts<Ball> prove_facts() {
        try {
            return FactProver::prove(balls_, watcher_);
        } catch (const NoProof& failure) {
            try {
                survey(*form_);
            } catch (const Unsupported& cause) {
                // Samples say more plainly that b vanishes or changes sign.
                throw NoProof(std::string(cause.what()) + " (" + failure.what() + ")");
            }
            throw;
        }
    }

    Ball prove_growth() {
        std::optional<Ball> growth = constants_.growth;
        if (!growth || !(*growth <= Ball(tolerable_growth))) {
            const Barrier<Ball> least = barrier(facts_, constants_.beta);
            const std::optional<Barrier<Real>> data = rounded_outward(least);
            const SolvedBarrier<Real> v = data ? solve_barrier(*form_, *data) : std::nullopt;
            const Survey<Real> found = survey(*form_);
            // This throws with the cause if even the estimate finds no constant.
            const Analysis<Real>& estimate = analysis_.emplace(Analysis<Real>{
                found, growth_with_barrier(*form_, found.facts, data ? data->margin : Real(0), v)});
            const std::optional<Ball> solved =
                v ? growth_from_barrier(least, *data, v->best) : std::nullopt;
            if (solved && (!growth || *solved < *growth)) {
                growth = solved;
            }
            if (!growth) {
                throw NoProof("no proof of a stability constant, though the estimate is " +
                              quote(estimate.growth, 3) + ": " +
                              instability_cause(*form_, estimate.found.facts));
            }
        }
        return upper_end(*growth);
    }

    static std::optional<Barrier<Real>> rounded_outward(const Barrier<Ball>& least) {
        try {
            return Barrier<Real>{round_up<Real>(least.source), round_up<Real>(least.outflow),
                                 round_up<Real>(least.inflow), round_down<Real>(least.margin)};
        } catch (const NeedsPrecision&) {
            return std::nullopt;
        }
    }

    /// K <= max v / (margin - eta), for an approximate barrier v >= 0 with the residual bound eta.
    std::optional<Ball> growth_from_barrier(const Barrier<Ball>& least, const Barrier<Real>& data,
                                            const PiecewisePolynomial<Real>& v) {
        BallProblem changed(problem_, form_->interval.mirrored, working_bits(v));
        changed.f = Encloser(data.source, changed.bits);
        const Ball outflow = exact_ball(data.outflow, changed.bits);
        changed.outflow.g = changed.outflow.lambda ? -outflow : outflow;
        changed.inflow.g = exact_ball(data.inflow, changed.bits);
        const Curve curve = curve_of(v, changed.bits);
        const ResidualProof proof =
            ResidualProver::prove(changed, facts_, curve, scaled(least.margin, -4), watcher_);
        Ball top(0);
        for (std::size_t i = 0; i < curve.cells; ++i) {
            // v may rise from 1 to K within a cell, which takes about log K halvings to show.
            const Span values =
                polynomial_range(curve.cell(i).polynomial(), static_cast<int>(own_bits_));
            if (!(values.low >= proof.gap)) {
                return std::nullopt;
            }
            top = larger(top, values.high);
        }
        const Ball left = least.margin - proof.bound;
        return left > Ball(0) ? std::optional((top + proof.gap) / left) : std::nullopt;
    }

    /// The shares and the cuts only steer refinement.
    Assessment<Real> report(const PiecewisePolynomial<Real>& u, const ResidualProof& proof,
                            const Real& bound, const Real& fixed) const {
        const std::vector<Real>& nodes = u.mesh().distances();
        const std::vector<Real> zeros(u.mesh().cells(), Real(0));
        Assessment<Real> result{bound, fixed, fixed, {Real(0), Real(0)}, zeros, zeros, zeros, true};
        const auto rounded = [](const Ball& value) { return round_up<Real>(midpoint(value)); };
        Residual<Real> plain;
        std::vector<Real> noise;
        const Ball& level = proof.residual.cells[0].mean;
        for (std::size_t k = 0; k < proof.owners.size(); ++k) {
            const CellResidual<Ball>& cell = proof.residual.cells[k];
            const std::size_t i = proof.owners[k];
            plain.cells.push_back(
                {Real(0), rounded(cell.mean - level), rounded(cell.swing), Real(0)});
            const Ball thin = larger(Ball(0), balls_.eps / cell.width - constants_.b_most);
            // A thin cell's mean may stray by this much, and cost only a hundredth of the bound.
            noise.push_back(rounded(
                smaller(thin / constants_.b_most * constants_.beta * proof.terms.global / Ball(100),
                        magnitude(cell.mean - level))));
            result.local[i] =
                larger(result.local[i], rounded(growth_ * proof.terms.local_by_cell[k]));
        }
        if (proof.residual.at_outflow) {
            plain.at_outflow = rounded(*proof.residual.at_outflow - level);
        }
        const std::vector<Real> drift =
            drift_by_cell(plain, noise, rounded(growth_ * proof.terms.global));
        for (std::size_t k = 0; k < drift.size(); ++k) {
            result.drift[proof.owners[k]] += drift[k];
        }
        for (std::size_t i = 0; i < u.mesh().cells(); ++i) {
            result.u.include(u.pieces().nodal[i]);
            std::vector<Real>& cuts = result.cuts.emplace_back();
            for (const Ball& t : proof.cuts[i]) {
                cuts.push_back(nodes[i] +
                               Real(nodes[i + 1] - nodes[i]) * rounded(scaled(t + Ball(1), -1)));
            }
        }
        result.u.include(u.pieces().nodal.back());
        return result;
    }

    FormulaProblem problem_;
    SharedForm<Real> form_;
    Watcher watcher_;
    std::optional<Analysis<Real>> analysis_;
    Bits own_bits_;
    BallProblem balls_;
    CoefficientFacts<Ball> facts_;
    Stability<Ball> constants_;
    Ball growth_;
};

}  // namespace layerbound::detail
