// `layerbound check`.
#include <algorithm>
#include <cmath>
#include <fmt/format.h>
#include "check/interpolant.hpp"
#include "check/labels.hpp"
#include "check/measure.hpp"
#include "check/picture.hpp"
#include "commands.hpp"
#include "flags.hpp"
#include "io/table.hpp"
#include "plot/caption.hpp"

namespace layerbound::cli {
namespace {

/// One peak of the error, rounded outward.
struct PeakText {
    std::string at_least;
    std::string at_most;
    std::string x;
    std::string order;  // from the file before, or empty

    [[nodiscard]] std::string sentence() const {
        return at_least == "0" ? "at most " + at_most
                               : fmt::format("from {} to {}, at x = {}", at_least, at_most, x);
    }
};

struct Finding {
    const Interpolant& file;
    PeakText everywhere;
    PeakText at_nodes;
};

bool is_within_a_hundredth(const detail::Peak& peak) {
    return peak.at_most * Ball(1000) <= peak.at_least * Ball(1008);
}

/// With enough digits to place it within a layer and within its cell.
std::string place_text(const Ball& x, const Interpolant& file, const Domain& domain) {
    const std::size_t k = file.cell_at(x);
    const Ball width = smaller(domain.finest, file.x(k + 1) - file.x(k));
    const long place = std::max(decade(width) - 6, decade(x) - domain.layer_digits - 30);
    return DecimalText(x, place).trimmed().plain();
}

PeakText peak_text(const std::vector<Interpolant>& files, const Verdict& verdict, std::size_t k,
                   detail::Peak detail::Gaps::*which, const Domain& domain) {
    const detail::Peak& peak = verdict.gaps[k].*which;
    PeakText text{scientific(peak.at_least, 5, Round::down), scientific(peak.at_most, 5, Round::up),
                  place_text(peak.x, files[k], domain), ""};
    if (k > 0 && is_within_a_hundredth(peak) && is_within_a_hundredth(verdict.gaps[k - 1].*which)) {
        const double gain = log10_of((verdict.gaps[k - 1].*which).at_least / peak.at_least);
        const double refinement = log10_of(files[k - 1].mean_spacing() / files[k].mean_spacing());
        if (files[k].points() != files[k - 1].points() && std::abs(refinement) > 1e-9) {
            text.order = fmt::format("{:.2f}", gain / refinement);
        }
    }
    return text;
}

std::string as_text(const std::vector<Finding>& findings, const Verdict& verdict) {
    std::string text;
    std::vector<Row> orders{{"points", "error", "order", "at the points", "order", "file"}};
    for (const auto& [file, everywhere, at_nodes] : findings) {
        const std::string points = std::to_string(file.points());
        text += section(
            "Data in " + file.name() +
                (file.table().curve().empty() ? "" : ", curve " + file.table().curve()),
            {{"columns",
              fmt::format("x is {}, u is {}", file.table().x_column(), file.table().u_column())},
             {"points", fmt::format("{}, from x = {} to {}", points, brief(file.x(0), 9),
                                    brief(file.x(file.points() - 1), 9))},
             {"error", everywhere.sentence() + " (of the linear interpolant)"},
             {"at points", at_nodes.sentence()}});
        orders.push_back({points, everywhere.at_most, everywhere.order, at_nodes.at_most,
                          at_nodes.order, file.name()});
    }
    if (findings.size() > 1) {
        text += "Convergence\n" + aligned(orders) + '\n';
    }
    return text + fmt::format("The errors are proven, and enclosed to 1% plus a floor of {}.\n",
                              scientific(verdict.floor, 2, Round::up));
}

Json as_json(const Finding& finding) {
    const auto keys = [](const PeakText& peak) {
        return Json{{"error_at_least", peak.at_least},
                    {"error_at_most", peak.at_most},
                    {"worst_x", peak.x},
                    {"order", text_or_null(peak.order)}};
    };
    Json object = keys(finding.everywhere);
    object["at_points"] = keys(finding.at_nodes);
    object["file"] = finding.file.name();
    object["curve"] = text_or_null(finding.file.table().curve());
    object["points"] = finding.file.points();
    return object;
}

std::string as_csv(const std::vector<Finding>& findings) {
    std::vector<Row> rows{{"file", "points", "error_at_least", "error_at_most", "worst_x", "order",
                           "points_error_at_least", "points_error_at_most", "points_worst_x",
                           "points_order"}};
    for (const auto& [file, everywhere, at_nodes] : findings) {
        Row& row = rows.emplace_back(Row{csv_text(file.name()), std::to_string(file.points())});
        for (const PeakText* peak : {&everywhere, &at_nodes}) {
            row.insert(row.end(), {peak->at_least, peak->at_most, peak->x, peak->order});
        }
    }
    return cli::as_csv(rows);
}

/// One --curve holds for all files.
std::string curve_flag(const Arguments& given, std::size_t file) {
    if (given.curves.size() > 1 && given.curves.size() != given.data.size()) {
        throw InvalidInput(fmt::format(
            "--curve is given {} times and --data {}; give it once, or once for each file",
            given.curves.size(), given.data.size()));
    }
    return given.curves.empty() ? "" : given.curves[std::min(file, given.curves.size() - 1)];
}

/// A curve counts as the last part of its file's path, unless all files have the same.
std::vector<std::string> file_labels(const std::vector<Interpolant>& files) {
    const bool curves_differ = std::ranges::any_of(files, [&](const Interpolant& file) {
        return file.table().curve() != files[0].table().curve();
    });
    std::vector<std::string> paths;
    for (const Interpolant& file : files) {
        const std::string& curve = file.table().curve();
        paths.push_back((file.name() == "-" ? "standard input" : file.name()) +
                        (curves_differ && !curve.empty() ? "/curve " + curve : ""));
    }
    return short_labels(paths);
}

}  // namespace

Results run_check(const Arguments& arguments) {
    if (std::ranges::count(arguments.data, "-") + (arguments.problem == "-" ? 1 : 0) > 1) {
        throw InvalidInput("`-` is given twice, but standard input can be read only once");
    }
    Results results;
    const LoadedProblem loaded = load_problem(arguments);
    const std::optional<Precision> fixed = precision_flag(arguments);
    const Domain domain(loaded.problem);
    std::vector<Interpolant> files;
    for (const std::string& name : arguments.data) {
        DataTable table = load_data(name, arguments.columns, curve_flag(arguments, files.size()));
        const auto& notes = files.emplace_back(name, std::move(table), domain).notes();
        results.notes.insert(results.notes.end(), notes.begin(), notes.end());
    }
    const Verdict verdict = measure_files(loaded.problem, domain, files, fixed);

    std::vector<Finding> findings;
    for (std::size_t k = 0; k < files.size(); ++k) {
        findings.push_back({files[k],
                            peak_text(files, verdict, k, &detail::Gaps::everywhere, domain),
                            peak_text(files, verdict, k, &detail::Gaps::at_nodes, domain)});
        if (!verdict.advice.empty() && !is_within_a_hundredth(verdict.gaps[k].everywhere)) {
            results.shortfall = fmt::format("the error of {} is not enclosed to 1%. {}",
                                            files[k].name(), verdict.advice);
        }
    }
    if (arguments.json) {
        Json object{{"status", status_text(results)}};
        object.update(as_json(findings.back()));
        object["floor"] = scientific(verdict.floor, 2, Round::up);
        object["problem"] = cli::as_json(loaded.description);
        for (const Finding& finding : findings) {
            object["files"].push_back(as_json(finding));
        }
        results.report = printed(object);
    } else {
        results.report = section("Problem", loaded.description) + as_text(findings, verdict);
    }
    if (arguments.csv) {
        results.csv = as_csv(findings);
    }
    if (arguments.plot) {
        const std::vector<std::string> labels = file_labels(files);
        results.plot = plot::Figure::draw(
            fmt::format("The error of {} is at most {}", labels.back(),
                        findings.back().everywhere.at_most),
            plot::caption(loaded.description), error_panels(domain, files, labels, verdict));
    }
    return results;
}

}  // namespace layerbound::cli
