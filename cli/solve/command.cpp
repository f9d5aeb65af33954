// `layerbound solve`.
#include <fmt/format.h>
#include "commands.hpp"
#include "flags.hpp"
#include "io/table.hpp"
#include "io/terminal.hpp"
#include "plot/caption.hpp"
#include "solve/picture.hpp"
#include "solve/points.hpp"
#include "solve/printing.hpp"
#include "solve/search.hpp"

namespace layerbound::cli {
namespace {

std::optional<Ball> tolerance_flag(const std::string& flag, const Arguments::Text& text,
                                   const LoadedProblem& loaded) {
    if (!text) {
        return std::nullopt;
    }
    const Ball value = finite_value(flag, *text, loaded.constant(flag, *text), 128);
    if (!(value > Ball(0))) {
        reject_flag(flag, *text, "positive");
    }
    if (value < power_of_ten(-most_tolerance_digits, 128)) {
        reject_flag(flag, *text, fmt::format("at least the limit, 1e-{}", most_tolerance_digits));
    }
    return value;
}

SolveJob job_of(const Arguments& given, const LoadedProblem& loaded, Results& results) {
    SolveJob job{discretisation_flags(given, loaded, results.notes),
                 tolerance_flag("--tol", given.tolerance, loaded),
                 tolerance_flag("--rtol", given.relative_tolerance, loaded),
                 {},
                 {},
                 !given.estimate};
    if (job.relative_tolerance) {
        job.relative_tolerance = smaller(*job.relative_tolerance, Ball(1));
    }
    if (given.cells) {
        job.cells = whole_number("--cells", *given.cells, 2, most_cells);
    } else if (!job.tolerance && !job.relative_tolerance) {
        job.tolerance = default_tolerance();
    }
    if (given.max_cells) {
        job.max_cells = whole_number("--max-cells", *given.max_cells, 2, most_cells);
        if (job.cells) {
            results.notes.emplace_back("--max-cells has no effect with --cells");
        }
    }
    return job;
}

std::string mesh_text(const SolveJob& job, const Answer& answer) {
    const std::string kind =
        mesh_name(job.cells ? job.how.mesh.value_or(MeshKind::bakhvalov) : MeshKind::adaptive);
    const std::string iterations =
        answer.iterations ? fmt::format(", {} iterations", *answer.iterations) : "";
    return fmt::format("{} cells ({}{})", answer.u->cells(), kind, iterations);
}

std::string as_text(const LoadedProblem& loaded, const SolveJob& job, const Found& found,
                    const std::vector<Value>& values, const ValuePrinter& printer) {
    std::vector<Row> rows{{"x", "u"}};
    for (const Value& value : values) {
        rows.push_back(
            {value.formula.empty() ? value.x : shown_name(value.formula), printer.text(value)});
    }
    const std::string bound =
        fmt::format("{}, {}{}", printer.bound(),
                    job.certified ? "proven" : "estimated from samples and not proven",
                    printer.meets_tolerance() ? "" : "; the tolerance is not met");
    return section("Problem", loaded.description) +
           section("Solution", {{"method", found.answer.method},
                                {"mesh", mesh_text(job, found.answer)},
                                {"precision", found.precision.name()},
                                {"bound", bound}}) +
           aligned(rows);
}

std::string as_json(const LoadedProblem& loaded, const SolveJob& job, const Found& found,
                    const std::vector<Value>& values, const ValuePrinter& printer,
                    const Results& results) {
    Json object{{"status", status_text(results)},
                {"bound", printer.bound()},
                {"certified", job.certified},
                {"cells", found.answer.u->cells()},
                {"method", found.answer.method},
                {"precision", found.precision.flag()},
                {"problem", cli::as_json(loaded.description)},
                {"values", Json::array()}};
    for (const Value& value : values) {
        object["values"].push_back({{"x", value.x}, {"u", printer.text(value)}});
        if (!value.formula.empty()) {
            object["values"].back()["formula"] = value.formula;
        }
    }
    if (found.answer.iterations) {
        object["iterations"] = *found.answer.iterations;
    }
    if (!results.shortfall.empty()) {
        object["advice"] = found.advice;
    }
    return printed(object);
}

std::string as_csv(const std::vector<Value>& values, const ValuePrinter& printer) {
    std::string text = "x,u\n";
    for (const Value& value : values) {
        text += fmt::format("{},{}\n", value.x, printer.text(value));
    }
    return text;
}

}  // namespace

Results run_solve(const Arguments& arguments) {
    Results results;
    const LoadedProblem loaded = load_problem(arguments);
    const SolveJob job = job_of(arguments, loaded, results);
    const Domain domain(loaded.problem);
    const std::vector<TypedPoint> points = typed_points(arguments, loaded, domain);
    const Found found = search(loaded.problem, domain, job, precision_flag(arguments));
    const AnySolution& u = *found.answer.u;

    show_progress("evaluating");
    const Sampler sampler(domain, u);
    const std::vector<Value> shown = points.empty() ? sampler.evenly_spaced() : sampler.at(points);
    const std::vector<Value> table =
        arguments.csv && points.empty() ? sampler.resolving_layers() : shown;
    const std::optional<Ball> allowed = allowed_bound(job, u);
    const ValuePrinter printer(u, {&shown, &table}, allowed);

    if (!printer.meets_tolerance()) {
        results.shortfall = fmt::format("the tolerance {} is not met: the bound is {}. {}",
                                        brief(*allowed), printer.bound(), found.advice);
    }
    if (!found.answer.mesh_settled) {
        results.notes.emplace_back(
            "the adaptive mesh did not settle, so the best "
            "one was taken; raise --gamma");
    }
    results.report = arguments.json ? as_json(loaded, job, found, shown, printer, results)
                                    : as_text(loaded, job, found, shown, printer);
    if (arguments.csv) {
        results.csv = as_csv(table, printer);
    }
    if (arguments.plot) {
        const std::string title =
            fmt::format("{} error bound {} on {} cells", job.certified ? "Proven" : "Estimated",
                        printer.bound(), u.cells());
        results.plot = plot::Figure::draw(title, plot::caption(loaded.description),
                                          SolutionPicture(domain, u).panels());
    }
    return results;
}

}  // namespace layerbound::cli
