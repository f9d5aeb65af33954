// `layerbound solve`.
#include <fmt/format.h>
#include <layerbound/runtime/printout.hpp>
#include <layerbound/runtime/solve.hpp>
#include "commands.hpp"
#include "flags.hpp"
#include "io/input.hpp"
#include "io/table.hpp"
#include "io/terminal.hpp"
#include "plot/solution_picture.hpp"

namespace layerbound::cli {
namespace {

using runtime::PrintedRow;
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

/// The variable, and what is shown.
Row heading(const Solution& solution) {
    Row names{solution.problem().variable()};
    for (const runtime::Quantity& quantity : solution.shown()) {
        names.push_back(quantity.name());
    }
    return names;
}

std::vector<Row> value_rows(const Solution& solution, const std::vector<PrintedRow>& table,
                            bool as_typed) {
    std::vector<Row> rows{heading(solution)};
    for (const PrintedRow& row : table) {
        rows.push_back({as_typed && !row.formula.empty() ? shown_name(row.formula) : row.x});
        rows.back().insert(rows.back().end(), row.values.begin(), row.values.end());
    }
    return rows;
}

/// The paper's class goes without saying.
std::string uniqueness(const runtime::Summary& summary) {
    const std::string status = summary.is_certified ? "proven: " : "estimated: ";
    return status + (summary.is_unique_everywhere
                         ? "there is exactly one solution"
                         : "there is a solution within the bound, and no other near it. Others "
                           "may exist farther away");
}

std::string solution_text(const Solution& solution, const Printout& printout) {
    const runtime::Summary& summary = solution.summary();
    const std::string iterations =
        summary.iterations ? fmt::format(", {} iterations", *summary.iterations) : "";
    Description lines{
        {"method", summary.method},
        {"mesh", fmt::format("{} cells ({}{})", summary.cells, summary.mesh, iterations)},
        {"precision", summary.precision.name()},
        {"bound",
         fmt::format("{}, {}{}", printout.bound,
                     summary.is_certified ? "proven" : "estimated from samples and not proven",
                     printout.miss ? "; the tolerance is not met" : "")}};
    const Row names = heading(solution);
    for (std::size_t k = 0; printout.bounds.size() > 1 && k < printout.bounds.size(); ++k) {
        lines.emplace_back("", printout.bounds[k] + " for " + names[k + 1]);
    }
    if (summary.engine == runtime::Summary::Engine::general) {
        lines.emplace_back("unique", uniqueness(summary));
    }
    return section("Problem", summary.description) + section("Solution", lines) +
           aligned(value_rows(solution, printout.tables.front(), true));
}

std::string solution_json(const Solution& solution, const Printout& printout,
                          const Results& results) {
    const runtime::Summary& summary = solution.summary();
    Json object{{"status", status_text(results)},    {"bound", printout.bound},
                {"bounds", Json::object()},          {"certified", summary.is_certified},
                {"unique", summary.unique()},        {"cells", summary.cells},
                {"method", summary.method},          {"precision", summary.precision.keyword()},
                {"problem", problem_json(solution)}, {"values", Json::array()}};
    const Row names = heading(solution);
    for (std::size_t k = 0; k < printout.bounds.size(); ++k) {
        object["bounds"][names[k + 1]] = printout.bounds[k];
    }
    for (const PrintedRow& row : printout.tables.front()) {
        Json entry{{names[0], row.x}};
        for (std::size_t k = 0; k < row.values.size(); ++k) {
            entry[names[k + 1]] = row.values[k];
        }
        if (!row.formula.empty()) {
            entry.emplace("formula", row.formula);  // an unknown of that name comes first
        }
        object["values"].push_back(std::move(entry));
    }
    if (summary.iterations) {
        object["iterations"] = *summary.iterations;
    }
    if (printout.miss) {
        object["advice"] = worded(printout.miss->advice);
    }
    return printed(object);
}

}  // namespace

Results run_solve(const Arguments& arguments) {
    const runtime::Problem problem = load_problem(arguments);
    const std::vector<std::string> points = list_items(Option::points, arguments.at);
    check_points(problem, points);
    const Solution solution = best_solution(problem, arguments);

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
    results.report = arguments.json ? solution_json(solution, printout, results)
                                    : solution_text(solution, printout);
    if (arguments.csv) {
        std::vector<Row> rows = value_rows(solution, printout.tables.back(), false);
        for (std::string& name : rows[0]) {
            name = name.find_first_of("=+-@,\" ") == std::string::npos ? name : csv_text(name);
        }
        results.csv = as_csv(rows);
    }
    if (arguments.plot) {
        results.plot = plot::solution_picture(solution, printout.bound).svg();
    }
    return results;
}

}  // namespace layerbound::cli
