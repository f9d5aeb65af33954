// The values of the flags that several commands share, from their text.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <fmt/format.h>
#include <layerbound/enclose/encloser.hpp>
#include <layerbound/text/syntax_error.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>
#include "commands.hpp"
#include "data/number.hpp"
#include "engine/engine.hpp"
#include "engine/ladder.hpp"
#include "io/input.hpp"

namespace layerbound::cli {

inline constexpr std::array<std::string_view, 4> mesh_names{"uniform", "shishkin", "bakhvalov",
                                                            "adaptive"};

inline std::string mesh_name(MeshKind kind) {
    return std::string(mesh_names.at(static_cast<std::size_t>(kind)));
}

[[noreturn]] inline void reject_flag(std::string_view flag, std::string_view text,
                                     std::string_view rule) {
    throw InvalidInput(
        fmt::format("{} is {}, and must be {}", flag, detail::text::cite(text), rule));
}

/// Splits at the commas outside parentheses, and trims spaces.
inline std::vector<std::string> list_items(const std::string& flag, const std::string& text) {
    std::vector<std::string> items(1);
    int depth = 0;
    for (const char symbol : text) {
        depth += static_cast<int>(symbol == '(') - static_cast<int>(symbol == ')');
        if (symbol == ',' && depth <= 0) {
            items.emplace_back();
        } else if (symbol != ' ' || !items.back().empty()) {
            items.back() += symbol;
        }
    }
    for (std::string& item : items) {
        item.erase(item.find_last_not_of(' ') + 1);
        if (item.empty()) {
            reject_flag(flag, text, "a list with commas and no empty item");
        }
    }
    return items;
}

/// Also as 1e4 or 2.5e3, but not as 10.000 or 1,5, whose marks can be read in two ways.
inline std::optional<std::size_t> count_in(std::string_view text) {
    constexpr int most_zeros = 20;  // more would not fit
    const std::optional<data::Number> number = data::Number::read(text);
    if (!number || number->negative || number->mark == ',' || number->may_be_grouped()) {
        return std::nullopt;
    }
    std::string digits = std::string(number->whole).append(number->fraction);
    int zeros = number->unit_exponent();
    for (; zeros < 0 && digits.size() > 1 && digits.ends_with('0'); ++zeros) {
        digits.pop_back();
    }
    return zeros < 0 || zeros > most_zeros
               ? std::nullopt
               : data::read_count(digits.append(static_cast<std::size_t>(zeros), '0'));
}

inline std::size_t whole_number(const std::string& flag, const std::string& text, std::size_t least,
                                std::size_t most, const std::string& others = "") {
    const std::optional<std::size_t> value = count_in(text);
    if (!value || *value < least || *value > most) {
        reject_flag(flag, text, fmt::format("{}a whole number from {} to {}", others, least, most));
    }
    return *value;
}

inline Ball finite_value(const std::string& flag, const std::string& text, const Formula& formula,
                         Bits bits) {
    try {
        return detail::enclose_constant(formula, bits);
    } catch (const NoProof&) {
        reject_flag(flag, text, "a finite number");
    }
}

inline std::optional<Precision> precision_flag(const Arguments& given) {
    if (!given.precision) {
        return std::nullopt;
    }
    if (const std::string name = data::lower_case(*given.precision);
        name == "double" || name == "quad") {
        return Precision::with_at_least(name == "double" ? 16 : 34);
    }
    return Precision{Precision::Type::mpfr,
                     static_cast<int>(whole_number("--precision", *given.precision, least_digits,
                                                   most_digits, "double, quad or "))};
}

/// Adds a note for each flag that has no effect.
inline Discretisation discretisation_flags(const Arguments& given, const LoadedProblem& loaded,
                                           std::vector<std::string>& notes) {
    Discretisation how;
    if (given.method) {
        const std::string name = data::lower_case(*given.method);
        if (name != "collocation" && name != "extrapolation") {
            reject_flag("--method", *given.method, "extrapolation or collocation");
        }
        how.method = name == "collocation" ? Method::collocation : Method::extrapolation;
    }
    if (given.order) {
        const bool levels = how.method ? how.method == Method::extrapolation : !!given.cells;
        how.order = static_cast<int>(whole_number(
            "--order", *given.order, 1, levels ? detail::most_levels : detail::most_degree,
            levels ? "the number of levels, unless --method is collocation: " : "the degree: "));
    }
    if (given.mesh) {
        const auto* found = std::ranges::find(mesh_names, data::lower_case(*given.mesh));
        if (found == mesh_names.end()) {
            reject_flag("--mesh", *given.mesh, "uniform, shishkin, bakhvalov or adaptive");
        }
        how.mesh = static_cast<MeshKind>(found - mesh_names.begin());
    }
    const MeshKind mesh = how.mesh.value_or(given.cells ? MeshKind::bakhvalov : MeshKind::adaptive);
    const auto parameter = [&](const std::string& flag, const Arguments::Text& text, bool applies,
                               const char* where) -> std::optional<Formula> {
        if (!text) {
            return std::nullopt;
        }
        Formula value = loaded.constant(flag, *text);
        finite_value(flag, *text, value, 64);
        if (!applies) {
            notes.push_back(fmt::format("{} has an effect only with {}", flag, where));
        }
        return value;
    };
    const bool layered = mesh == MeshKind::shishkin || mesh == MeshKind::bakhvalov;
    how.sigma = parameter("--sigma", given.sigma, layered, "--mesh shishkin or bakhvalov");
    how.q = parameter("--q", given.q, layered, "--mesh shishkin or bakhvalov");
    how.gamma = parameter("--gamma", given.gamma, mesh == MeshKind::adaptive && given.cells,
                          "--mesh adaptive and --cells");
    return how;
}

}  // namespace layerbound::cli
