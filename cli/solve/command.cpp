// `layerbound solve` and `layerbound verify`, which print alike.
#include <layerbound/runtime/printout.hpp>
#include <layerbound/runtime/saved.hpp>
#include <layerbound/runtime/solve.hpp>
#include "commands.hpp"
#include "flags.hpp"
#include "io/input.hpp"
#include "io/terminal.hpp"
#include "json/solution.hpp"
#include "plot/solution_picture.hpp"

namespace layerbound::cli {
namespace {

using namespace report;
using runtime::Printout;
using runtime::Solution;

/// A missed tolerance shows in the printout.
Solution best_solution(const runtime::Problem& problem, const Arguments& given) {
    try {
        return solve(problem,
                     {.tolerance = given.tolerance,
                      .relative_tolerance = given.relative_tolerance,
                      .precision = given.precision,
                      .cells = given.cells,
                      .max_cells = given.max_cells,
                      .how = given.how,
                      .estimate = given.estimate,
                      .show = list_items(Option::show, given.show),
                      .from = given.from},
                     show_progress_of);
    } catch (const runtime::ToleranceMissed& missed) {
        return missed.best();
    }
}

Results results_of(const Solution& solution, const std::vector<std::string>& points,
                   const Arguments& arguments) {
    show_progress("evaluating");
    std::vector<runtime::Points> tables{points};
    if (points.empty()) {
        tables = {runtime::Grid::even};
        if (arguments.csv) {
            tables.emplace_back(runtime::Grid::resolving);
        }
    }
    const Printout printout = print(solution, tables);

    Results results{.notes = solution.summary().notes};
    if (printout.miss) {
        results.shortfall = printout.miss->message;
    }
    results.report = arguments.json ? printed(solution_json(solution, printout, spelled))
                                    : solution_text(solution, printout);
    if (arguments.csv) {
        results.csv = solution_csv(solution, printout.tables.back());
    }
    if (arguments.plot) {
        results.plot = plot::solution_picture(solution, printout.bound).svg();
    }
    return results;
}

}  // namespace

Results run_solve(const Arguments& arguments) {
    if (arguments.save && arguments.estimate) {
        throw InvalidInput("--estimate skips the proof, which is what --save keeps; leave out one");
    }
    const runtime::Problem problem = load_problem(arguments);
    const std::vector<std::string> points = list_items(Option::points, arguments.at);
    check_points(problem, points);
    const Solution solution = best_solution(problem, arguments);
    Results results = results_of(solution, points, arguments);
    if (arguments.save) {
        results.saved = saved(solution);
    }
    return results;
}

Results run_verify(const Arguments& arguments) {
    const std::vector<std::string> points = list_items(Option::points, arguments.at);
    return results_of(load_solution(arguments.problem), points, arguments);
}

}  // namespace layerbound::cli
