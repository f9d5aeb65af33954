// The pictures: as SVG, and as data for matplotlib.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <string>
#include "plot/svg.hpp"

namespace layerbound::python {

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
        .def_readonly("title", &Picture::title)
        .def_readonly("panels", &Picture::panels)
        .def("svg", &Picture::svg);
}

}  // namespace layerbound::python
