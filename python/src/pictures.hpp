// The pictures: as SVG, and as data for matplotlib.
#pragma once

#include <cstddef>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <string>
#include <tuple>
#include <vector>
#include "plot/svg.hpp"

namespace layerbound::python {

/// A picture in Python's own types, for pickle.
namespace plain {

using namespace report::plot;
using PlainAxis = std::tuple<std::string, int, decltype(Axis::range)>;
using PlainTrace = std::tuple<std::string, int, std::size_t, report::plot::Points>;
using PlainPanel = std::tuple<std::string, PlainAxis, PlainAxis, std::vector<PlainTrace>, bool>;
using PlainPicture = std::tuple<std::string, std::vector<std::string>, std::vector<PlainPanel>>;

inline PlainPicture parts_of(const Picture& picture) {
    const auto axis = [](const Axis& own) {
        return PlainAxis(own.label, static_cast<int>(own.spacing), own.range);
    };
    std::vector<PlainPanel> panels;
    for (const Panel& panel : picture.panels) {
        std::vector<PlainTrace> traces;
        for (const Trace& own : panel.traces) {
            traces.emplace_back(own.label, static_cast<int>(own.style), own.colour, own.points);
        }
        panels.emplace_back(panel.title, axis(panel.x), axis(panel.y), traces, panel.wide);
    }
    return {picture.title, picture.captions, panels};
}

inline Picture picture_of(const PlainPicture& parts) {
    const auto axis = [](const PlainAxis& own) {
        return Axis{std::get<0>(own), static_cast<Spacing>(std::get<1>(own)), std::get<2>(own)};
    };
    Picture picture{std::get<0>(parts), std::get<1>(parts), {}};
    for (const auto& [title, x, y, traces, wide] : std::get<2>(parts)) {
        picture.panels.push_back({title, axis(x), axis(y), {}, wide});
        for (const auto& [label, style, colour, points] : traces) {
            picture.panels.back().traces.push_back(
                {label, static_cast<Style>(style), colour, points});
        }
    }
    return picture;
}

}  // namespace plain

inline void bind_pictures(pybind11::module_& module) {
    namespace py = pybind11;
    using namespace report::plot;
    py::class_<Axis>(module, "Axis")
        .def_readonly("label", &Axis::label)
        .def_readonly("range", &Axis::range)
        .def_property_readonly("is_logarithmic", [](const Axis& axis) {
            return axis.spacing == Spacing::powers_of_ten || axis.spacing == Spacing::powers_of_two;
        });
    py::class_<Trace>(module, "Trace")
        .def_readonly("label", &Trace::label)
        .def_readonly("points", &Trace::points)
        .def_property_readonly(
            "colour", [](const Trace& trace) { return pens.at(trace.colour % pens.size()).colour; })
        .def_property_readonly("has_line",
                               [](const Trace& trace) { return trace.style != Style::dots; })
        .def_property_readonly("has_dots",
                               [](const Trace& trace) { return trace.style != Style::line; });
    py::class_<Panel>(module, "Panel")
        .def_readonly("title", &Panel::title)
        .def_readonly("x", &Panel::x)
        .def_readonly("y", &Panel::y)
        .def_readonly("traces", &Panel::traces)
        .def_readonly("wide", &Panel::wide);
    py::class_<Picture>(module, "Picture")
        .def(py::init(&plain::picture_of))
        .def("parts", &plain::parts_of)
        .def_readonly("title", &Picture::title)
        .def_readonly("panels", &Picture::panels)
        .def("svg", &Picture::svg);
}

}  // namespace layerbound::python
