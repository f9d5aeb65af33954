// layerbound._native: the runtime library as it is. The package's Python files make it convenient.
#include <layerbound/runtime/check.hpp>
#include <layerbound/runtime/printout.hpp>
#include <layerbound/runtime/saved.hpp>
#include <layerbound/runtime/solve.hpp>
#include <layerbound/runtime/study.hpp>
#include <map>
#include <memory>
#include <pybind11/numpy.h>
#include <pybind11/stl.h>
#include <tuple>
#include "keywords.hpp"
#include "pictures.hpp"
#include "plot/error_picture.hpp"
#include "plot/solution_picture.hpp"
#include "plot/study_picture.hpp"
#include "tables/study.hpp"

namespace layerbound::python {
namespace {

using namespace runtime;
using Doubles = py::array_t<double, py::array::c_style | py::array::forcecast>;
using Words = std::vector<std::string>;
using Options = std::map<std::string, std::string>;  // by keyword; those that were given
using without_gil = py::call_guard<py::gil_scoped_release>;

Text given(const Options& options, const char* keyword) {
    const auto found = options.find(keyword);
    return found != options.end() ? Text(found->second) : std::nullopt;
}

MethodOptions method_options(const Options& options) {
    return {given(options, "method"), given(options, "order"), given(options, "mesh"),
            given(options, "sigma"),  given(options, "q"),     given(options, "gamma")};
}

void bind_problem(py::module_& module) {
    py::class_<Number>(module, "Number")
        .def("__float__", &Number::to_double)
        .def("text", [](const Number& number, int digits, bool up) {
            return number.scientific(digits, up ? Round::up : Round::nearest);
        });
    py::class_<Problem>(module, "Problem")
        .def(py::init([](const std::string& text, const Words& settings) {
            const py::gil_scoped_release others_may_run;
            return Problem(text, settings, spelled);
        }))
        .def_static("most_bytes", &Problem::most_bytes)
        .def_property_readonly("text", [](const Problem& own) { return py::bytes(own.text()); })
        .def_property_readonly("settings",
                               [](const Problem& own) {
                                   return std::vector<py::bytes>(own.settings().begin(),
                                                                 own.settings().end());
                               })
        .def_property_readonly("description", &Problem::description)
        .def_property_readonly("variable", &Problem::variable)
        .def_property_readonly("unknowns", &Problem::unknowns);
}

void bind_quantity(py::module_& module) {
    py::class_<Quantity>(module, "Quantity")
        .def_property_readonly("name", &Quantity::name)
        .def_property_readonly("bound", &Quantity::bound)
        .def("at", &Quantity::at, without_gil())
        .def(
            "enclose",
            [](const Quantity& quantity, const std::string& point) {
                auto [lower, upper] = quantity.enclose(point);
                return std::pair(std::move(lower), std::move(upper));
            },
            without_gil())
        .def("evaluate", [](const Quantity& quantity, const Doubles& x) {
            constexpr std::size_t block = 1U << 14U;  // between two looks for Ctrl-C
            Doubles values(std::vector(x.shape(), x.shape() + x.ndim()));
            const std::span<const double> in(x.data(), static_cast<std::size_t>(x.size()));
            const std::span<double> out(values.mutable_data(), in.size());
            for (std::size_t start = 0; start < in.size(); start += block) {
                if (PyErr_CheckSignals() != 0) {
                    throw py::error_already_set();
                }
                const std::size_t count = std::min(block, in.size() - start);
                const py::gil_scoped_release others_may_run;
                quantity.evaluate(in.subspan(start, count), out.subspan(start, count));
            }
            return values;
        });
}

/// The bound of each shown quantity, and rows of the point and the values.
std::pair<Words, std::vector<Words>> table_of(const Solution& solution,
                                              const std::optional<Words>& points) {
    Printout printout = print(solution, {points ? Points(*points) : Points(Grid::resolving)});
    std::vector<Words> rows;
    for (PrintedRow& row : printout.tables[0]) {
        row.values.insert(row.values.begin(), row.x);
        rows.push_back(std::move(row.values));
    }
    return {std::move(printout.bounds), std::move(rows)};
}

Estimates estimates(bool are_allowed) {
    return are_allowed ? Estimates::allowed : Estimates::refused;
}

py::bytes saved_bytes(const Solution& solution, bool may_be_estimate) {
    std::string bytes;
    {
        const py::gil_scoped_release others_may_run;
        bytes = saved(solution, estimates(may_be_estimate));
    }
    return bytes;
}

Solution verified(const std::string& bytes, bool may_be_estimate, const py::object& progress) {
    const VerifyRequest request{/*with_derivatives=*/true, estimates(may_be_estimate), spelled};
    return interruptible(
        progress, [&](const Observer& observer) { return verify(bytes, request, observer); });
}

void bind_solution(py::module_& module) {
    py::class_<Summary>(module, "Summary")
        .def_readonly("method", &Summary::method)
        .def_readonly("cells", &Summary::cells)
        .def_readonly("iterations", &Summary::iterations)
        .def_readonly("is_certified", &Summary::is_certified)
        .def_property_readonly("unique", &Summary::unique)
        .def_property_readonly("precision",
                               [](const Summary& own) { return own.precision.keyword(); })
        .def_property_readonly("notes", [](const Summary& own) { return worded(own.notes); });
    py::class_<Solution>(module, "Solution")
        .def_property_readonly("problem", &Solution::problem)
        .def_property_readonly("summary", &Solution::summary)
        .def_property_readonly("names", &Solution::names)
        .def_property_readonly("shown", &Solution::shown)
        .def("__getitem__", &Solution::operator[])
        .def("__deepcopy__", [](const Solution& own, const py::object& /*memo*/) { return own; })
        .def("node", &Solution::node)
        .def("saved", &saved_bytes)
        .def("table", &table_of, without_gil())
        .def(
            "picture",
            [](const Solution& solution, const std::string& bound) {
                return report::plot::solution_picture(solution, bound);
            },
            without_gil());
    module.def("most_saved_bytes", &most_saved_bytes);
    module.def("verify", &verified);
    module.def("solve", [](const Problem& problem, const Options& options, const Words& show,
                           bool estimate, const std::optional<Solution>& guess,
                           const py::object& progress) {
        const SolveRequest request{given(options, "tol"),
                                   given(options, "rtol"),
                                   given(options, "precision"),
                                   given(options, "cells"),
                                   given(options, "max_cells"),
                                   method_options(options),
                                   estimate,
                                   show,
                                   given(options, "from_"),
                                   guess,
                                   /*with_derivatives=*/true};
        return interruptible(progress, [&](const Observer& observer) -> std::pair<Solution, Text> {
            try {
                return {solve(problem, request, observer), std::nullopt};
            } catch (const ToleranceMissed& missed) {
                return {missed.best(), worded(missed.reason())};
            }
        });
    });
}

void bind_data(py::module_& module) {
    const auto list = [](const Doubles& array) {
        return std::vector(array.data(), array.data() + array.size());
    };
    using Row = std::tuple<std::string, std::string, std::size_t, int>;
    py::class_<Data>(module, "Data")
        .def_static("of_doubles",
                    [list](const std::string& name, const Doubles& x, const Doubles& u,
                           const Doubles& slopes) {
                        return Data{name, BinaryData{list(x), list(u), list(slopes)}};
                    })
        .def_static("of_decimals", [](const std::string& name, std::vector<Row> given_rows) {
            const auto rows = std::make_shared<const std::vector<Row>>(std::move(given_rows));
            const auto row = [rows](std::size_t k) {
                const auto& [x, u, index, unit_exponent] = (*rows)[k];
                return DataRow{x, u, index, unit_exponent};
            };
            return Data{name, DecimalData{rows->size(), row, "index"}};
        });
}

/// `Truth` is a problem or a solution.
template <class Truth>
CheckResult checked(const Truth& truth, std::vector<Data> data, const Options& options,
                    const Words& show, const std::optional<Solution>& guess,
                    const py::object& progress) {
    const CheckRequest request{given(options, "precision"), show, given(options, "from_"), guess};
    return interruptible(progress, [&](const Observer& observer) {
        return check(truth, std::move(data), request, observer);
    });
}

void bind_check(py::module_& module) {
    py::class_<ErrorPeak>(module, "ErrorPeak")
        .def_readonly("at_least", &ErrorPeak::at_least)
        .def_readonly("at_most", &ErrorPeak::at_most)
        .def_readonly("x", &ErrorPeak::x)
        .def_readonly("order", &ErrorPeak::order);
    py::class_<Finding>(module, "Finding")
        .def_readonly("name", &Finding::name)
        .def_readonly("points", &Finding::points)
        .def_readonly("everywhere", &Finding::everywhere)
        .def_readonly("at_points", &Finding::at_points);
    py::class_<CheckResult>(module, "CheckResult")
        .def_readonly("findings", &CheckResult::findings)
        .def_readonly("reference", &CheckResult::reference)
        .def_readonly("floor", &CheckResult::floor)
        .def_property_readonly("notes", [](const CheckResult& own) { return worded(own.notes); })
        .def_property_readonly("shortfall",
                               [](const CheckResult& own) { return worded(own.shortfall); })
        .def("picture", &report::plot::error_picture, without_gil());
    module.def("check", &checked<Problem>);
    module.def("check", &checked<Solution>);
}

void bind_study(py::module_& module) {
    py::class_<StudyLine>(module, "StudyLine")
        .def_readonly("cells", &StudyLine::cells)
        .def_readonly("error", &StudyLine::error)
        .def_readonly("bound", &StudyLine::bound)
        .def_readonly("efficiency", &StudyLine::efficiency)
        .def_readonly("order", &StudyLine::order)
        .def_readonly("true_error", &StudyLine::true_error)
        .def_readonly("parts", &StudyLine::parts)
        .def_readonly("iterations", &StudyLine::iterations);
    py::class_<StudyResult>(module, "StudyResult")
        .def_readonly("method", &StudyResult::method)
        .def_readonly("mesh", &StudyResult::mesh)
        .def_readonly("lines", &StudyResult::lines)
        .def_property_readonly("precision",
                               [](const StudyResult& own) { return own.precision.keyword(); })
        .def_property_readonly("notes", [](const StudyResult& own) { return worded(own.notes); })
        .def_property_readonly("shortfall",
                               [](const StudyResult& own) { return worded(own.shortfall); })
        .def("picture", &report::plot::study_picture)
        .def("csv", &report::study_csv)
        .def("latex", &report::study_latex);
    module.def("study", [](const Problem& problem, const Words& cells, const Options& options,
                           const py::object& progress) {
        const StudyRequest request{cells, given(options, "precision"), method_options(options)};
        return interruptible(
            progress, [&](const Observer& observer) { return study(problem, request, observer); });
    });
}

}  // namespace
}  // namespace layerbound::python

PYBIND11_MODULE(_native, module) {
    using namespace layerbound::python;
    module.attr("version") = LAYERBOUND_VERSION;
    pybind11::register_local_exception_translator(translate);
    bind_pictures(module);
    bind_problem(module);
    bind_quantity(module);
    bind_solution(module);
    bind_data(module);
    bind_check(module);
    bind_study(module);
}
