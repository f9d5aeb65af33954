// `layerbound check`.
#include <algorithm>
#include <fmt/format.h>
#include <layerbound/runtime/check.hpp>
#include <memory>
#include <variant>
#include "check/labels.hpp"
#include "commands.hpp"
#include "flags.hpp"
#include "io/input.hpp"
#include "io/terminal.hpp"
#include "json/common.hpp"
#include "plot/error_picture.hpp"
#include "tables/text.hpp"

namespace layerbound::cli {
namespace {

using namespace report;
using runtime::CheckResult;
using runtime::ErrorPeak;
using runtime::Finding;
using Tables = std::vector<std::shared_ptr<const DataTable>>;

std::string findings_text(const CheckResult& result, const Tables& tables) {
    const std::string& x = result.reference.problem().variable();
    const auto sentence = [&x](const ErrorPeak& peak) {
        return peak.at_least == "0" ? "at most " + peak.at_most
                                    : fmt::format("from {} to {}, at {} = {}", peak.at_least,
                                                  peak.at_most, x, peak.x);
    };
    std::string text;
    std::vector<Row> orders{{"points", "error", "order", "at the points", "order", "file"}};
    for (std::size_t k = 0; k < tables.size(); ++k) {
        const Finding& found = result.findings[k];
        const DataTable& table = *tables[k];
        text += section(
            "Data in " + found.name + (table.curve().empty() ? "" : ", curve " + table.curve()),
            {{"columns", fmt::format("{} is {}, {} is {}", x, table.x_column(),
                                     result.reference.shown()[0].name(), table.u_column())},
             {"points", fmt::format("{}, from {} = {} to {}", found.points, x,
                                    found.first_x.brief(9), found.last_x.brief(9))},
             {"error", sentence(found.everywhere) + " (of the linear interpolant)"},
             {"at points", sentence(found.at_points)}});
        orders.push_back({std::to_string(found.points), found.everywhere.at_most,
                          found.everywhere.order, found.at_points.at_most, found.at_points.order,
                          found.name});
    }
    if (tables.size() > 1) {
        text += "Convergence\n" + aligned(orders) + '\n';
    }
    text += fmt::format("The errors are proven, and enclosed to 1% plus a floor of {}.\n",
                        result.floor);
    if (!result.reference.summary().is_unique_everywhere) {
        text += "They are against one solution of a nonlinear problem, which may have others.\n";
    }
    return text;
}

Json finding_json(const Finding& finding, const DataTable& table, const std::string& quantity) {
    const auto keys = [](const ErrorPeak& peak) {
        return Json{{"error_at_least", peak.at_least},
                    {"error_at_most", peak.at_most},
                    {"worst_x", peak.x},
                    {"order", text_or_null(peak.order)}};
    };
    Json object = keys(finding.everywhere);
    object["at_points"] = keys(finding.at_points);
    object["file"] = finding.name;
    object["curve"] = text_or_null(table.curve());
    object["points"] = finding.points;
    object["quantity"] = quantity;
    object["quantity_column"] = table.u_column();
    object["variable_column"] = table.x_column();
    return object;
}

std::string findings_csv(const std::vector<Finding>& findings, const Tables& tables,
                         const std::string& quantity) {
    std::vector<Row> rows{{"file", "points", "error_at_least", "error_at_most", "worst_x", "order",
                           "points_error_at_least", "points_error_at_most", "points_worst_x",
                           "points_order", "quantity", "quantity_column", "variable_column",
                           "curve"}};
    for (std::size_t k = 0; k < tables.size(); ++k) {
        const Finding& found = findings[k];
        const DataTable& table = *tables[k];
        Row& row = rows.emplace_back(Row{csv_text(found.name), std::to_string(found.points)});
        for (const ErrorPeak* peak : {&found.everywhere, &found.at_points}) {
            row.insert(row.end(), {peak->at_least, peak->at_most, peak->x, peak->order});
        }
        row.insert(row.end(), {csv_text(quantity), csv_text(table.u_column()),
                               csv_text(table.x_column()), csv_text(table.curve())});
    }
    return as_csv(rows);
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

/// One run has one reference, and its orders compare the files with each other.
std::string common_quantity(const Tables& tables, const std::vector<std::string>& files) {
    const auto holds = [&](std::size_t k) {
        return fmt::format("{} of {} stands for {}", tables[k]->u_column(), quoted_name(files[k]),
                           runtime::cite(tables[k]->quantity()));
    };
    for (std::size_t k = 1; k < tables.size(); ++k) {
        if (tables[k]->quantity() != tables[0]->quantity()) {
            throw InvalidInput(holds(0) + ", but " + holds(k) +
                               "; check them one at a time, or name one quantity with --show");
        }
    }
    return tables[0]->quantity();
}

/// A curve counts as the last part of its file's path, unless all files have the same.
std::vector<std::string> file_labels(const std::vector<Finding>& findings, const Tables& tables) {
    const bool curves_differ = std::ranges::any_of(
        tables, [&](const auto& table) { return table->curve() != tables[0]->curve(); });
    std::vector<std::string> paths;
    for (std::size_t k = 0; k < tables.size(); ++k) {
        const std::string& curve = tables[k]->curve();
        paths.push_back((findings[k].name == "-" ? "standard input" : findings[k].name) +
                        (curves_differ && !curve.empty() ? "/curve " + curve : ""));
    }
    return short_labels(paths);
}

}  // namespace

Results run_check(const Arguments& arguments) {
    if (std::ranges::count(arguments.data, "-") + (arguments.problem == "-" ? 1 : 0) > 1) {
        throw InvalidInput("`-` is given twice, but standard input can be read only once");
    }
    const auto source = load_problem_or_solution(arguments);
    const auto* given = std::get_if<runtime::Solution>(&source);
    const runtime::Problem& problem =
        given != nullptr ? given->problem() : std::get<runtime::Problem>(source);
    const std::vector<std::string> shown = list_items(Option::show, arguments.show);
    const data::Names names{
        problem.variable(), problem.unknowns(), shown.empty() ? "" : shown[0],
        [&problem](std::string_view text) { return problem.is_quantity(text); }};
    Tables tables;
    std::vector<runtime::Data> data;
    for (const std::string& name : arguments.data) {
        const auto table = std::make_shared<const DataTable>(
            load_data(name, arguments.columns, curve_flag(arguments, tables.size()), names));
        tables.push_back(table);
        data.push_back({name, runtime::DecimalData{
                                  table->size(), [table](std::size_t k) { return (*table)[k]; }}});
    }
    const runtime::CheckRequest request{
        arguments.precision, {common_quantity(tables, arguments.data)}, arguments.from};
    const CheckResult result = std::visit(
        [&](const auto& truth) { return check(truth, std::move(data), request, show_progress_of); },
        source);
    const std::vector<Finding>& findings = result.findings;
    const std::string quantity = result.reference.shown()[0].name();

    Results results{.notes = result.notes, .shortfall = result.shortfall};
    for (std::size_t k = 0; k < tables.size(); ++k) {
        if (!tables[k]->note().empty()) {
            results.notes.push_back(runtime::Reason::of(findings[k].name, ": ", tables[k]->note()));
        }
    }
    if (arguments.json) {
        Json object{{"status", status_text(result.shortfall.has_value())}};
        object.update(finding_json(findings.back(), *tables.back(), quantity));
        object["floor"] = result.floor;
        object["unique"] = result.reference.summary().unique();
        object["problem"] = problem_json(result.reference);
        for (std::size_t k = 0; k < tables.size(); ++k) {
            object["files"].push_back(finding_json(findings[k], *tables[k], quantity));
        }
        results.report = printed(with_origin(std::move(object), problem));
    } else {
        results.report = section("Problem", result.reference.summary().description) +
                         findings_text(result, tables);
    }
    if (arguments.csv) {
        results.csv = findings_csv(findings, tables, quantity);
    }
    if (arguments.plot) {
        results.plot = plot::error_picture(result, file_labels(findings, tables)).svg();
    }
    return results;
}

}  // namespace layerbound::cli
