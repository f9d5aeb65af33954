// The family that a text states, with one of its definitions as the parameter.
#pragma once

#include <cmath>
#include <layerbound/errors.hpp>
#include <layerbound/expression/evaluate.hpp>
#include <layerbound/system/problem/family.hpp>
#include <layerbound/text/reading.hpp>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace layerbound::detail::text {

inline std::string name_in_setting(const std::string& setting) {
    std::string name = setting.substr(0, setting.find('='));
    std::erase_if(name, [](char letter) { return letter == ' ' || letter == '\t'; });
    return canonical_name(name);
}

/// `from` is "NAME=FORMULA". `shown` is as for `AnyProblem::system`.
inline SystemFamily read_family(std::string_view bytes, std::vector<std::string> settings,
                                const std::string& from, std::vector<std::string> shown = {},
                                const std::string& from_name = "--from") {
    const std::string name = name_in_setting(from);
    const AnyProblem own = read_problem(bytes, settings);
    if (from.find('=') == std::string::npos || own.scope.find(name) == nullptr) {
        throw InvalidInput(from_name + " is " + cite(from) + ", and must be NAME=VALUE " +
                           "for a constant that the problem defines");
    }
    const auto number = [&](const Formula& formula, const std::string& text) {
        if (formula.node().is_constant()) {
            if (const auto value = evaluate<long double>(formula); std::isfinite(value)) {
                return value;
            }
        }
        throw InvalidInput(from_name + " needs a finite constant, and " + cite(text) + " is none");
    };
    const long double to = number(own.scope.find(name)->value, name);
    const std::string start = from.substr(from.find('=') + 1);
    const Formula first = own.parse_formula(start);

    // A setting holds the parameter's place, so that a name which is never used is refused.
    std::erase_if(settings, [&](const std::string& one) { return name_in_setting(one) == name; });
    settings.push_back(name + "=1");
    const auto reduce = [name, all = std::move(shown),
                         document = std::make_shared<const Document>(bytes, settings)](
                            const Formula& value, bool is_free) {
        AnyProblem problem = read_problem(*document, {{name, value}});
        problem.equations.parameter = is_free ? std::optional(value) : std::nullopt;
        return is_free ? problem.system() : problem.system(all);
    };
    return std::make_shared<const Family>(Family{name, first, number(first, start), to, reduce});
}

}  // namespace layerbound::detail::text
