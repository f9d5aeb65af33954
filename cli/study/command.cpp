// `layerbound study`.
#include <algorithm>
#include <fmt/format.h>
#include "commands.hpp"
#include "flags.hpp"
#include "io/input.hpp"
#include "io/table.hpp"
#include "io/terminal.hpp"
#include "plot/caption.hpp"
#include "plot/svg.hpp"
#include "study/columns.hpp"

namespace layerbound::cli {
namespace {

constexpr int shown_digits = 3;
constexpr int stored_digits = 6;

std::vector<Row> rows_of(const runtime::StudyResult& table, const std::vector<Column>& columns,
                         const char* Column::*heading, int digits) {
    std::vector<Row> rows(table.lines.size() + 1);
    for (const Column& column : columns) {
        rows[0].emplace_back(column.*heading);
        for (std::size_t k = 0; k < table.lines.size(); ++k) {
            rows[k + 1].push_back(column.cell(table.lines[k], digits));
        }
    }
    return rows;
}

/// The user's text appears only in comments, each kept to one line.
std::string as_latex(const std::vector<Row>& rows, const std::vector<std::string>& comments) {
    std::string text;
    for (const std::string& comment : comments) {
        text += "% " + runtime::printable(comment, 2000) + '\n';
    }
    text +=
        fmt::format("\\begin{{tabular}}{{r{}}}\n\\hline\n", std::string(rows[0].size() - 1, 'c'));
    for (const Row& row : rows) {
        for (const std::string& cell : row) {
            text += &row == rows.data() ? cell : latex_number(cell);
            text += &cell == &row.back() ? " \\\\\n" : " & ";
        }
        text += &row == rows.data() || &row == &rows.back() ? "\\hline\n" : "";
    }
    return text + "\\end{tabular}\n";
}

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

std::vector<plot::Panel> panels(std::vector<StudyLine> lines) {
    using namespace plot;
    std::sort(lines.begin(), lines.end(),
              [](const StudyLine& a, const StudyLine& b) { return a.cells < b.cells; });
    const Axis x{"cells, N", Spacing::powers_of_two};
    Panel errors{"Error and bound",
                 x,
                 {"maximum error", Spacing::powers_of_ten},
                 {{"estimated bound", Style::line_and_dots, 1},
                  {"true error", Style::line_and_dots, 0},
                  {"against a finer mesh", Style::dashes, 2}},
                 true};
    Panel parts{"Parts of the bound", x, {"part", Spacing::powers_of_ten}};
    for (const Column& column : study_columns()) {
        if (column.kind == Column::Kind::part) {
            parts.traces.push_back({column.key, Style::line_and_dots, parts.traces.size()});
        }
    }
    for (const StudyLine& line : lines) {
        const double at = std::log10(static_cast<double>(line.cells));
        errors.traces[0].points.emplace_back(at, line.bound.log10());
        errors.traces[1].points.emplace_back(at,
                                             line.true_error.value_or(runtime::Number()).log10());
        errors.traces[2].points.emplace_back(at, line.error.log10());
        for (std::size_t k = 0; k < line.parts.size(); ++k) {
            parts.traces[k].points.emplace_back(at, line.parts[k].log10());
        }
    }
    return parts.traces[0].points.empty() ? std::vector{errors} : std::vector{errors, parts};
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
    const std::string title = fmt::format("{}, {} mesh", table.method, mesh);
    std::vector<Column> columns = study_columns();
    std::erase_if(columns, [&](const Column& column) {
        return (column.kind == Column::Kind::part &&
                (table.lines.empty() || table.lines[0].parts.empty())) ||
               (column.kind == Column::Kind::iterations && mesh != "adaptive");
    });
    if (arguments.json) {
        results.report = printed({{"status", status_text(results)},
                                  {"method", table.method},
                                  {"mesh", mesh},
                                  {"precision", table.precision.keyword()},
                                  {"certified", false},
                                  {"problem", as_json(problem.description())},
                                  {"rows", rows_as_json(table)}});
    } else if (arguments.latex) {
        std::vector<std::string> comments = plot::caption(problem.description());
        comments.push_back(title + "; the bound is estimated");
        results.report = as_latex(rows_of(table, columns, &Column::latex, shown_digits), comments);
    } else {
        results.report =
            section("Problem", problem.description()) +
            section("Study", {{"method", table.method},
                              {"mesh", mesh},
                              {"precision", table.precision.name()},
                              {"error", "against the same method on a mesh four times finer"},
                              {"true_error", "against a proven solution"},
                              {"bound", "estimated from samples and not proven"}}) +
            aligned(rows_of(table, columns, &Column::key, shown_digits));
    }
    if (arguments.csv) {
        results.csv = as_csv(rows_of(table, study_columns(), &Column::key, stored_digits));
    }
    if (arguments.plot) {
        results.plot = plot::Figure::draw(
            "Convergence: " + title, plot::caption(problem.description()), panels(table.lines));
    }
    return results;
}

}  // namespace layerbound::cli
