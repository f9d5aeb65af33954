// The columns of a study, described once for text, CSV, JSON and LaTeX.
#pragma once

#include <cstddef>
#include <fmt/format.h>
#include <functional>
#include <layerbound/runtime/study.hpp>
#include <string>
#include <vector>

namespace layerbound::report {

using runtime::StudyLine;

struct Column {
    enum class Kind { cells, real, part, iterations };

    Kind kind;
    const char* key;
    const char* latex;
    std::function<std::string(const StudyLine&, int digits)> cell;  // empty if there is no value
};

inline std::vector<Column> study_columns() {
    using Kind = Column::Kind;
    const auto part = [](std::size_t k) {
        return [k](const StudyLine& line, int digits) {
            return line.parts.empty() ? "" : line.parts[k].scientific(digits);
        };
    };
    return {
        {Kind::cells, "cells", "$N$",
         [](const StudyLine& line, int /*digits*/) { return std::to_string(line.cells); }},
        {Kind::real, "error", "$\\chi_N$",
         [](const StudyLine& line, int digits) { return line.error.scientific(digits); }},
        {Kind::real, "order", "order",
         [](const StudyLine& line, int digits) {
             return line.order ? line.order->fixed(1 - digits) : "";
         }},
        {Kind::real, "true_error", "true error",
         [](const StudyLine& line, int digits) {
             return line.true_error ? line.true_error->scientific(digits) : "";
         }},
        {Kind::real, "bound", "$\\eta$",
         [](const StudyLine& line, int digits) {
             return line.bound.scientific(digits, runtime::Round::up);
         }},
        {Kind::real, "efficiency", "$\\chi_N/\\eta$",
         [](const StudyLine& line, int digits) { return line.efficiency.plain(digits); }},
        {Kind::part, "psi", "$\\eta_{\\psi}$", part(0)},
        {Kind::part, "dpsi", "$\\eta_{d\\psi}$", part(1)},
        {Kind::part, "bu", "$\\eta_{bu}$", part(2)},
        {Kind::part, "psi_b", "$\\eta_{\\psi b}$", part(3)},
        {Kind::part, "gamma_delta", R"($\eta_{\Gamma\delta}$)", part(4)},
        {Kind::iterations, "iterations", "iterations",
         [](const StudyLine& line, int /*digits*/) { return std::to_string(line.iterations); }}};
}

inline std::string latex_number(const std::string& cell) {
    const std::size_t mark = cell.find('e');
    if (mark == std::string::npos) {
        return cell.empty() ? "--" : '$' + cell + '$';
    }
    return fmt::format("${} \\cdot 10^{{{}}}$", cell.substr(0, mark), cell.substr(mark + 1));
}

}  // namespace layerbound::report
