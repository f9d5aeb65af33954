// The values of the options, from their text.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <layerbound/runtime/options.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>
#include "engine/engine.hpp"
#include "engine/limits.hpp"
#include "problem_data.hpp"
#include "search/precision_choice.hpp"
#include "typed_number.hpp"

namespace layerbound::runtime {

inline constexpr std::array<std::string_view, 4> mesh_names{"uniform", "shishkin", "bakhvalov",
                                                            "adaptive"};

inline std::string mesh_name(MeshKind kind) {
    return std::string(mesh_names.at(static_cast<std::size_t>(kind)));
}

inline std::string lower_case(std::string text) {
    for (char& letter : text) {
        letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
    }
    return text;
}

/// `others` starts the rule that a message states.
inline std::size_t whole_option(Option option, std::string_view text, std::size_t least,
                                std::size_t most, const Reason& others = {}) {
    const auto number = TypedNumber::read(text.substr(text.starts_with('+') ? 1 : 0));
    const std::optional<std::size_t> value = number ? number->count() : std::nullopt;
    if (!value || *value < least || *value > most) {
        reject_option(option, text,
                      Reason::of(others, "a whole number from ", std::to_string(least), " to ",
                                 std::to_string(most)));
    }
    return *value;
}

inline std::size_t cell_count(Option option, std::string_view text) {
    return whole_option(option, text, 2, most_cells);
}

inline std::optional<Precision> fixed_precision(const Text& given) {
    if (!given) {
        return std::nullopt;
    }
    if (const std::string name = lower_case(*given); name == "double" || name == "quad") {
        return precision_with(name == "double" ? double_digits : quad_digits);
    }
    return Precision{Precision::Type::mpfr,
                     static_cast<int>(whole_option(Option::precision, *given, least_digits,
                                                   most_digits, Reason::of("double, quad or ")))};
}

inline std::optional<Ball> tolerance_option(Option option, const Text& text,
                                            const ProblemData& problem) {
    if (!text) {
        return std::nullopt;
    }
    const Ball value = finite_value(option, *text, problem.statement->constant(option, *text), 128);
    if (!(value > Ball(0))) {
        reject_option(option, *text, Reason::of("positive"));
    }
    if (value < power_of_ten(-most_tolerance_digits, 128)) {
        reject_option(option, *text,
                      Reason::of("at least the limit, 1e-", std::to_string(most_tolerance_digits)));
    }
    return value;
}

inline int order_option(const std::string& text, bool counts_levels) {
    const Reason meaning = counts_levels ? Reason::of("the number of levels, unless ",
                                                      Option::method, " is collocation: ")
                                         : Reason::of("the degree: ");
    return static_cast<int>(whole_option(Option::order, text, 1,
                                         counts_levels ? detail::most_levels : detail::most_degree,
                                         meaning));
}

/// Adds a note for each option that has no effect.
inline Discretisation discretisation(const MethodOptions& given, bool has_cells,
                                     const ProblemData& problem, std::vector<Reason>& notes) {
    Discretisation how;
    if (given.method) {
        const std::string name = lower_case(*given.method);
        if (name != "collocation" && name != "extrapolation") {
            reject_option(Option::method, *given.method,
                          Reason::of("extrapolation or collocation"));
        }
        how.method = name == "collocation" ? Method::collocation : Method::extrapolation;
    }
    if (given.order) {
        how.order = order_option(*given.order,
                                 how.method ? how.method == Method::extrapolation : has_cells);
    }
    if (given.mesh) {
        const auto* found = std::ranges::find(mesh_names, lower_case(*given.mesh));
        if (found == mesh_names.end()) {
            reject_option(Option::mesh, *given.mesh,
                          Reason::of("uniform, shishkin, bakhvalov or adaptive"));
        }
        how.mesh = static_cast<MeshKind>(found - mesh_names.begin());
    }
    const auto parameter = [&](Option option, const Text& text, bool applies,
                               const Reason& where) -> std::optional<Formula> {
        if (!text) {
            return std::nullopt;
        }
        Formula value = problem.statement->constant(option, *text);
        finite_value(option, *text, value, 64);
        if (!applies) {
            notes.push_back(Reason::of(option, " has an effect only with ", where));
        }
        return value;
    };
    const MeshKind mesh = how.mesh.value_or(has_cells ? MeshKind::bakhvalov : MeshKind::adaptive);
    const bool is_layered = mesh == MeshKind::shishkin || mesh == MeshKind::bakhvalov;
    const Reason layered = Reason::of(Mention{Option::mesh, "shishkin"}, " or bakhvalov");
    how.sigma = parameter(Option::sigma, given.sigma, is_layered, layered);
    how.q = parameter(Option::q, given.q, is_layered, layered);
    how.gamma = parameter(Option::gamma, given.gamma, mesh == MeshKind::adaptive && has_cells,
                          Reason::of(Mention{Option::mesh, "adaptive"}, " and ", Option::cells));
    return how;
}

}  // namespace layerbound::runtime
