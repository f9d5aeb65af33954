// Solving to a proven tolerance. The estimate does the cheap refinement, and the proof refines
// wherever it finds something that the samples missed.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/adapt/refiner.hpp>
#include <layerbound/convection/proof/prover.hpp>
#include <layerbound/convection/solve/driver.hpp>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// The refiner's cuts, and in each cell that it cuts also the proof's, which close in on a spike.
template <Scalar Real>
Mesh<Real> refined_by_proof(Refiner<Real>& refine, const Mesh<Real>& mesh, const Proof<Real>& proof,
                            const Real& tolerance) {
    const Mesh<Real> refined = refine(mesh, proof.state, tolerance);
    const std::vector<Real>& fine = refined.distances();
    std::vector<Real> added;
    for (std::size_t i = 0; i < mesh.cells(); ++i) {
        const Real& next = *std::upper_bound(fine.begin(), fine.end(), mesh.distances()[i]);
        if (next < mesh.distances()[i + 1] && proof.cuts[i].size() > 3) {
            added.insert(added.end(), proof.cuts[i].begin(), proof.cuts[i].end());
        }
    }
    return with_points(refined, std::move(added));
}

/// A narrow source away from 0 moves by a visible part of its width when its constants are rounded,
/// and the proof would see that. So float and double take f's values from long double.
template <Scalar Real>
SharedForm<Real> with_accurate_source(const SharedForm<Real>& form, const Formula& f) {
    if constexpr (HasLanes<Real>) {
        if (f.node().mentions_x) {
            auto changed = std::make_shared<NormalForm<Real>>(*form);
            changed->f =
                Field<Real>("f", as_coefficient([wide = Program<long double>(f)](Real at) {
                                return static_cast<Real>(wide(static_cast<long double>(at)));
                            }));
            changed->f_epsilon = static_cast<Real>(machine_epsilon<long double>());
            return changed;
        }
    }
    return form;
}

template <Scalar Real>
Solution<Real> solve_with_proof(Prover<Real>& prover, const SolveOptions<Real>& options) {
    const auto goal = Goal<Real>::of(options);
    // The proof is a little less sharp than the estimate.
    const Goal<Real> aim{goal.absolute * ratio<Real>(2, 3), goal.relative * ratio<Real>(2, 3)};
    const SharedForm<Real> form = with_accurate_source(prover.form(), prover.problem().equation.f);
    Driver<Real> driver(form, analyse(*form), aim, options);
    Refiner<Real> refine(driver.order());
    Mesh<Real> mesh = driver.first_mesh();
    std::optional<Solution<Real>> best;
    constexpr int most_rounds = 60;
    for (int round = 1, idle_rounds = 0;; ++round) {
        Outcome<Real> outcome = driver.run(mesh);
        mesh = outcome.best.mesh();
        const Proof<Real> proof = prover.prove(outcome.best);
        const Real& bound = proof.state.bound;
        const Real estimate = outcome.best.bound();
        const Real tolerance = goal.tolerance(proof.state.u.size());
        if (bound <= tolerance) {
            return prover.solution(std::move(outcome.best), proof);
        }
        // The estimate of round-off is cautious, so only the proof decides when to give up.
        const bool is_noise = bound < Real(1000) * larger(outcome.noise, proof.state.rounding);
        const bool gains = !best || Real(Real(3) * bound) < Real(2) * best->bound();
        idle_rounds = gains ? 0 : idle_rounds + 1;
        if (!best || bound < best->bound()) {
            best = prover.solution(std::move(outcome.best), proof);
        }
        std::optional<Shortfall> shortfall = outcome.shortfall;
        if (!shortfall || shortfall == Shortfall::precision) {
            const std::size_t cells = mesh.cells();
            mesh = refined_by_proof(refine, mesh, proof,
                                    larger(tolerance, Real(4) * proof.state.rounding));
            const bool out_of_reach =
                proof.state.rounding >= tolerance || bound > Real(32) * tolerance;
            const bool confirms = shortfall && bound < Real(4) * estimate &&
                                  (bound > Real(32) * tolerance || cells >= few_cells);
            if (mesh.cells() == cells || confirms ||
                (is_noise && idle_rounds >= (out_of_reach ? 1 : 3))) {
                shortfall = Shortfall::precision;
            } else if (mesh.cells() > static_cast<std::size_t>(options.max_cells)) {
                shortfall = Shortfall::cell_limit;
            } else {
                shortfall =
                    round < most_rounds ? std::nullopt : std::optional(Shortfall::pass_limit);
            }
        }
        if (is_noise && shortfall == Shortfall::cell_limit) {
            shortfall = Shortfall::precision;
        }
        if (shortfall) {
            throw_shortfall(std::move(*best), tolerance, *shortfall, options.method);
        }
    }
}

}  // namespace layerbound::detail
