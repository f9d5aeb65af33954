// Makes certificates for one problem in one scalar type, and has them verified. It solves for a
// barrier if K needs one. No bound depends on it.
#pragma once

#include <layerbound/adapt/progress.hpp>
#include <layerbound/convection/mesh/layer_meshes.hpp>
#include <layerbound/convection/proof/certificates.hpp>
#include <layerbound/convection/solve/driver.hpp>
#include <layerbound/convection/solve/growth.hpp>
#include <layerbound/convection/solve/options.hpp>
#include <layerbound/convection/solve/solution.hpp>
#include <layerbound/convection/verify/verify.hpp>
#include <memory>
#include <optional>
#include <string>
#include <utility>

namespace layerbound::detail {

static_assert(most_degree <= most_certified_degree);

template <Scalar Real>
class Prover {
public:
    /// `form` is the same problem in the scalar type. Only what is proven from `problem` counts.
    Prover(FormulaProblem problem, SharedForm<Real> form, Watcher watcher = {})
        : problem_(std::move(problem)),
          form_(std::move(form)),
          verifier_(prove_facts(std::move(watcher))) {
        find_barrier();
    }

    [[nodiscard]] const FormulaProblem& problem() const { return problem_; }
    [[nodiscard]] const SharedForm<Real>& form() const { return form_; }
    [[nodiscard]] const CoefficientFacts<Ball>& facts() const { return verifier_.facts(); }
    [[nodiscard]] const Ball& growth() const { return *verifier_.growth(); }
    [[nodiscard]] const ProofChoices& choices() const { return choices_; }

    /// For the estimates that lead up to a proof. It never solves for a barrier again.
    const Analysis<Real>& analysis() {
        if (!analysis_) {
            Survey<Real> found = survey(*form_);
            Real growth =
                tolerable_closed_form(found.facts).value_or(round_up<Real>(this->growth()));
            analysis_ = {std::move(found), std::move(growth)};
        }
        return *analysis_;
    }

    SplitBound<Real> prove(const PiecewisePolynomial<Real>& u) {
        if (fitted(*form_, u.mesh()).outflow_is_right() != u.mesh().outflow_is_right()) {
            throw InvalidInput(
                "this function's mesh was made for the opposite direction of flow; "
                "here the flow leaves at x = " +
                quote(form_->interval.outflow()));
        }
        return assessment_of(u, verifier_.verdict(certificate_for(u)));
    }

    [[nodiscard]] Solution<Real> solution(PiecewisePolynomial<Real> u,
                                          const SplitBound<Real>& proof) const {
        return assessed(form_, std::move(u), proof, choices_);
    }

private:
    ConvectionVerifier prove_facts(Watcher watcher) {
        try {
            return {problem_, form_->interval.mirrored, bits_of<Real>(), std::move(watcher)};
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

    void find_barrier() {
        if (verifier_.growth() && growth() <= Ball(tolerable_growth)) {
            return;
        }
        const auto data = rounded_outward(barrier(facts(), usable_beta(facts())));
        const SolvedBarrier<Real> v = data ? solve_barrier(*form_, *data) : std::nullopt;
        const Survey<Real> found = survey(*form_);
        // This throws with the cause if even the estimate finds no constant.
        const Analysis<Real>& estimate = analysis_.emplace(Analysis<Real>{
            found, growth_with_barrier(*form_, found.facts, data ? data->margin : Real(0), v)});
        if (v) {
            auto kept = std::make_shared<const PolynomialData>(data_of(v->best));
            choices_.barrier = verifier_.take_barrier(*kept) ? std::move(kept) : nullptr;
        }
        if (!verifier_.growth()) {
            throw NoProof("no proof of a stability constant, though the estimate is " +
                          quote(estimate.growth, 3) + ": " +
                          instability_cause(*form_, estimate.found.facts));
        }
    }

    static std::optional<Barrier<Real>> rounded_outward(const Barrier<Ball>& least) {
        try {
            return Barrier<Real>{round_up<Real>(least.source), round_up<Real>(least.outflow),
                                 round_up<Real>(least.inflow), round_down<Real>(least.margin)};
        } catch (const NeedsPrecision&) {
            return std::nullopt;
        }
    }

    FormulaProblem problem_;
    SharedForm<Real> form_;
    ConvectionVerifier verifier_;
    ProofChoices choices_;
    std::optional<Analysis<Real>> analysis_;
};

}  // namespace layerbound::detail
