// What the JSON objects of all results share.
#pragma once

#include <layerbound/runtime/solution.hpp>
#include <nlohmann/json.hpp>
#include <string>

namespace layerbound::report {

using Json = nlohmann::ordered_json;

inline Json text_or_null(const std::string& text) {
    return text.empty() ? Json() : Json(text);
}

inline Json as_json(const runtime::Description& description) {
    const bool is_general = description.front().first == "variable";
    Json object = Json::object();
    for (const auto& [label, line] : description) {
        if (label == "where") {
            object[label].push_back(line);
        } else if (is_general &&
                   (label == "equation" || label == "condition" || label == "guess")) {
            object[label == "guess" ? "guesses" : label + 's'].push_back(line);
        } else {
            object[label] = line;
        }
    }
    return object;
}

/// The paper's form has its keys whichever engine took it.
inline Json problem_json(const runtime::Solution& solution) {
    Json object = as_json(solution.summary().description);
    object.update(as_json(solution.problem().description()));
    return object;
}

/// With what it takes to run it again.
inline Json with_origin(Json object, const runtime::Problem& problem,
                        const runtime::Text& tolerance = {},
                        const runtime::Text& relative_tolerance = {}) {
    object["version"] = LAYERBOUND_VERSION;
    object["tolerance"] = text_or_null(tolerance.value_or(""));
    object["relative_tolerance"] = text_or_null(relative_tolerance.value_or(""));
    object["settings"] = problem.settings();
    return object;
}

inline std::string printed(const Json& object) {
    return object.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

inline const char* status_text(bool falls_short) {
    return falls_short ? "tolerance_not_met" : "ok";
}

}  // namespace layerbound::report
