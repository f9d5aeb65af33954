// What a `Solution` holds.
#pragma once

#include <layerbound/runtime/solution.hpp>
#include <memory>
#include <optional>
#include <utility>
#include <vector>
#include "search/request.hpp"
#include "search/solver.hpp"

namespace layerbound::runtime {

struct SolutionData {
    Problem problem;
    Summary summary;
    SharedApproximation u;
    std::vector<std::size_t> shown;
    std::vector<std::optional<Ball>> allowed;  // for each of those
    Reason advice;                             // in case a bound is above that
    std::optional<Ball> tolerance;
    std::optional<Ball> relative_tolerance;
};

inline Solution solution_of(const Problem& problem, const Job& job, const BestResult& found,
                            std::vector<Reason> notes) {
    const EngineResult& answer = found.answer;
    const MeshKind mesh =
        job.cells ? job.how.mesh.value_or(MeshKind::bakhvalov) : MeshKind::adaptive;
    SolutionData data{
        problem,
        {.engine = answer.outflow ? Summary::Engine::convection : Summary::Engine::general,
         .method = answer.method,
         .mesh = mesh_name(mesh),
         .cells = answer.u->cells(),
         .degree = answer.u->degree(),
         .iterations = answer.iterations,
         .outflow = answer.outflow,
         .precision = found.precision,
         .is_certified = job.certified,
         .is_unique_everywhere = answer.is_unique_everywhere,
         .description = answer.outflow ? problem.description()
                                       : problem.data().statement->general_description(),
         .notes = std::move(notes)},
        answer.u,
        found.shown,
        {},
        found.advice,
        job.tolerance,
        job.relative_tolerance};
    for (const std::size_t quantity : found.shown) {
        data.allowed.push_back(allowed_bound(job, *answer.u, quantity));
    }
    return Solution(std::make_shared<const SolutionData>(std::move(data)));
}

/// For the k-th shown quantity, whose bound is given as text.
inline Reason missed_tolerance(const SolutionData& solution, std::size_t k,
                               const std::string& bound, const Reason& advice) {
    const std::string whose =
        solution.shown.size() > 1 ? " of " + solution.u->names()[solution.shown[k]] : "";
    return Reason::of("the tolerance ", brief(solution.allowed[k].value()),
                      " is not met: the bound", whose, " is ", bound, ". ", advice);
}

}  // namespace layerbound::runtime
