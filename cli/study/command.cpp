// `layerbound study`.
#include <layerbound/runtime/study.hpp>
#include "commands.hpp"
#include "flags.hpp"
#include "io/input.hpp"
#include "io/terminal.hpp"
#include "json/study.hpp"
#include "plot/study_picture.hpp"
#include "tables/study.hpp"
#include "tables/text.hpp"

namespace layerbound::cli {

Results run_study(const Arguments& arguments) {
    using namespace report;
    const runtime::Problem problem = load_problem(arguments);
    const runtime::StudyResult table = study(
        problem,
        {list_items(Option::cells, {arguments.cells.value()}), arguments.precision, arguments.how},
        show_progress_of);
    Results results{.notes = table.notes, .shortfall = table.shortfall};
    if (arguments.json) {
        results.report = printed(study_json(table, problem));
    } else if (arguments.latex) {
        results.report = study_latex(table, problem);
    } else {
        results.report =
            section("Problem", problem.description()) +
            section("Study", {{"method", table.method},
                              {"mesh", table.mesh},
                              {"precision", table.precision.name()},
                              {"error", "against the same method on a mesh four times finer"},
                              {"true_error", "against a proven solution"},
                              {"bound", "estimated from samples and not proven"}}) +
            aligned(rows_of(table, filled_columns(table), &Column::key, shown_digits));
    }
    if (arguments.csv) {
        results.csv = study_csv(table);
    }
    if (arguments.plot) {
        results.plot = plot::study_picture(table, problem).svg();
    }
    return results;
}

}  // namespace layerbound::cli
