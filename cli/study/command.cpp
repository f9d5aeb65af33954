// `layerbound study`.
#include <layerbound/runtime/study.hpp>
#include "commands.hpp"
#include "flags.hpp"
#include "io/input.hpp"
#include "io/table.hpp"
#include "io/terminal.hpp"
#include "plot/study_picture.hpp"
#include "study/tables.hpp"

namespace layerbound::cli {
namespace {

Json rows_as_json(const runtime::StudyResult& table) {
    Json rows = Json::array();
    for (const StudyLine& line : table.lines) {
        Json row{{"cells", line.cells}, {"iterations", line.iterations}, {"parts", nullptr}};
        for (const Column& column : study_columns()) {
            if (column.kind == Column::Kind::real) {
                row[column.key] = text_or_null(column.cell(line, stored_digits));
            } else if (column.kind == Column::Kind::part && !line.parts.empty()) {
                row["parts"][column.key] = column.cell(line, stored_digits);
            }
        }
        rows.push_back(std::move(row));
    }
    return rows;
}

}  // namespace

Results run_study(const Arguments& arguments) {
    const runtime::Problem problem = load_problem(arguments);
    const runtime::StudyResult table = study(
        problem,
        {list_items(Option::cells, {arguments.cells.value()}), arguments.precision, arguments.how},
        show_progress_of);
    Results results{.notes = table.notes, .shortfall = table.shortfall};
    const std::string& mesh = table.mesh;
    if (arguments.json) {
        results.report = printed({{"status", status_text(results)},
                                  {"method", table.method},
                                  {"mesh", mesh},
                                  {"precision", table.precision.keyword()},
                                  {"certified", false},
                                  {"problem", as_json(problem.description())},
                                  {"rows", rows_as_json(table)}});
    } else if (arguments.latex) {
        results.report = study_latex(table, problem);
    } else {
        results.report =
            section("Problem", problem.description()) +
            section("Study", {{"method", table.method},
                              {"mesh", mesh},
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
