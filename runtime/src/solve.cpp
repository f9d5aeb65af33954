// From a request to a solution.
#include <layerbound/runtime/solve.hpp>
#include "search/request.hpp"
#include "search/solver.hpp"
#include "solution_data.hpp"
#include "thread_caches.hpp"

namespace layerbound::runtime {
namespace {

Job job_of(const SolveRequest& given, const ProblemData& problem, std::vector<Reason>& notes) {
    Job job{.how = discretisation(given.how, given.cells.has_value(), problem, notes),
            .tolerance = tolerance_option(Option::tolerance, given.tolerance, problem),
            .relative_tolerance =
                tolerance_option(Option::relative_tolerance, given.relative_tolerance, problem),
            .certified = !given.estimate,
            .guess = given.guess ? given.guess->data().u : nullptr};
    if (job.relative_tolerance) {
        job.relative_tolerance = smaller(*job.relative_tolerance, Ball(1));
    }
    if (given.cells) {
        job.cells = cell_count(Option::cells, *given.cells);
    } else if (!job.tolerance && !job.relative_tolerance) {
        job.tolerance = usual_tolerance();
    }
    if (given.max_cells) {
        job.max_cells = cell_count(Option::max_cells, *given.max_cells);
        if (job.cells) {
            notes.push_back(Reason::of(Option::max_cells, " has no effect with ", Option::cells));
        }
    }
    return job;
}

}  // namespace

Solution solve(const Problem& problem, const SolveRequest& request, const Observer& observer) {
    free_caches_when_thread_ends();
    std::vector<Reason> notes = problem.data().notes;
    const Job job = job_of(request, problem.data(), notes);
    Reporter reporter(observer);
    Solver solver(problem.data(), {request.show, request.from, request.with_derivatives},
                  fixed_precision(request.precision), digits_wanted(job), reporter);
    const BestResult found = solver.solve(job);
    notes.insert(notes.end(), found.notes.begin(), found.notes.end());
    if (request.from && found.answer.is_unique_everywhere) {
        notes.push_back(Reason::of(Option::from, " has no effect on a linear problem"));
    }
    if (!found.answer.mesh_settled) {
        notes.push_back(Reason::of(
            "the adaptive mesh did not settle, so the best one was taken; raise ", Option::gamma));
    }
    Solution solution = solution_of(problem, job, found, std::move(notes));
    if ((job.tolerance || job.relative_tolerance) && !found.worst.is_met()) {
        const auto k = std::ranges::find(found.shown, found.worst.quantity) - found.shown.begin();
        throw ToleranceMissed(
            missed_tolerance(solution.data(), static_cast<std::size_t>(k),
                             scientific(found.worst.bound, 3, Round::up), found.advice),
            solution);
    }
    return solution;
}

}  // namespace layerbound::runtime
