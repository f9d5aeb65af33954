// The keys of a saved file, for writing and for reading.
#pragma once

#include <cstddef>
#include <layerbound/compiled.hpp>
#include <layerbound/saved/contents.hpp>
#include <layerbound/saved/field.hpp>
#include <layerbound/system/problem/limits.hpp>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace layerbound::detail::saved {

inline constexpr std::string_view format_name = "layerbound solution";
inline constexpr std::size_t format_version = 1;

namespace writing {

using Json = nlohmann::ordered_json;

inline Json bytes(const std::string& given) {
    std::string_view rest = given;
    std::string as_utf8;
    while (!rest.empty()) {
        text::append_utf8(as_utf8, text::take_utf8(rest));
    }
    if (as_utf8 == given && given.find('\0') == std::string::npos) {
        return given;
    }
    constexpr std::string_view digits = "0123456789abcdef";
    std::string hex;
    for (const char byte : given) {
        hex += digits[static_cast<unsigned char>(byte) / 16];
        hex += digits[static_cast<unsigned char>(byte) % 16];
    }
    return {{"hex", hex}};
}

template <class Value>
Json or_null(const std::optional<Value>& value) {
    return value ? Json(*value) : Json();
}

template <class List, class Write>
Json each(const List& list, const Write& write) {
    Json all = Json::array();
    for (const auto& item : list) {
        all.push_back(write(item));
    }
    return all;
}

inline Json polynomial(const PolynomialData& u) {
    return {{"degree", u.degree},
            {"distances", spelled(u.distances)},
            {"nodal", spelled(u.nodal)},
            {"coefficients", spelled(u.bubbles)}};
}

inline Json certificate(const ConvectionCertificate& own, const Contents& /*whole*/) {
    return {{"engine", "convection"},
            {"ends", spelled(own.ends)},
            {"outflow_is_right", own.outflow_is_right},
            {"u", polynomial(own.u)},
            {"barrier", own.barrier ? polynomial(*own.barrier) : Json()},
            {"is_in_doubles", own.is_in_doubles}};
}

inline Json sweep(const SweepData& own) {
    return {{"rows", own.rows},
            {"terms", own.terms},
            {"places", spelled(own.places)},
            {"pivots", spelled(own.pivots)},
            {"coefficients", spelled(own.coefficients)},
            {"turns", spelled(own.turns)},
            {"scales", spelled(own.scales)}};
}

inline Json certificate(const SystemCertificate& own, const Contents& whole) {
    Json components = Json::array();
    for (const ComponentData& component : own.components) {
        components.push_back({{"name", bytes(whole.components.at(components.size()))},
                              {"nodal", spelled(component.nodal)},
                              {"coefficients", spelled(component.bubbles)}});
    }
    return {{"engine", "general"},
            {"degree", own.degree},
            {"nodes", spelled(own.nodes)},
            {"components", std::move(components)},
            {"sweeps", each(own.sweeps, sweep)},
            {"defect_digits", own.defect_digits},
            {"is_in_doubles", own.is_in_doubles},
            {"cuts", spelled(own.cuts)},
            {"needs_arb", spelled(own.needs_arb)},
            {"end_pieces", own.end_pieces}};
}

inline Json claim(const Claim& own) {
    return {{"formula", bytes(own.formula)}, {"bound", own.bound}};
}

inline Json document(const Contents& own) {
    Json all{{"format", format_name},
             {"format_version", format_version},
             {"problem", bytes(own.problem)},
             {"settings", each(own.settings, bytes)},
             {"tables", Json::array()},
             {"claims", each(own.claims, claim)},
             {"tolerance", or_null(own.tolerance)},
             {"relative_tolerance", or_null(own.relative_tolerance)},
             {"precision_bits", own.precision_bits},
             {"method", bytes(own.method)},
             {"mesh", bytes(own.mesh)},
             {"iterations", or_null(own.iterations)},
             {"shares", spelled(own.shares)},
             {"certificate", std::visit([&own](const auto& data) { return certificate(data, own); },
                                        own.certificate)}};
    if (own.estimate) {
        all["estimate"] = {{"bounds", spelled(own.estimate->bounds)},
                           {"sizes", spelled(own.estimate->sizes)}};
    }
    return all;
}

}  // namespace writing

namespace reading {

inline PolynomialData polynomial(const Field& u) {
    return {u["degree"].whole(limits::degree), u["distances"].reals(), u["nodal"].reals(),
            u["coefficients"].reals()};
}

inline ConvectionCertificate convection(const Field& own) {
    const std::optional<Field> barrier = own.find("barrier");
    return {.ends = own["ends"].reals(),
            .outflow_is_right = own["outflow_is_right"].flag(),
            .u = polynomial(own["u"]),
            .barrier = barrier ? std::optional(polynomial(*barrier)) : std::nullopt,
            .is_in_doubles = own["is_in_doubles"].flag()};
}

inline SweepData sweep(const Field& own) {
    return {.rows = own["rows"].whole(most_components),
            .terms = own["terms"].whole(limits::degree),
            .places = own["places"].reals(),
            .pivots = own["pivots"].wholes<std::size_t>(most_components),
            .coefficients = own["coefficients"].reals(),
            .turns = own["turns"].reals(),
            .scales = own["scales"].reals()};
}

inline SystemCertificate general(const Field& own, std::vector<std::string>& names) {
    SystemCertificate result{
        .degree = own["degree"].whole(limits::degree),
        .nodes = own["nodes"].reals(),
        .defect_digits = static_cast<int>(own["defect_digits"].whole(limits::bits / 3)),
        .is_in_doubles = own["is_in_doubles"].flag(),
        .cuts = own["cuts"].reals(),
        .needs_arb = own["needs_arb"].wholes<bool>(1)};
    for (const Field& component : own["components"].items(1)) {
        names.push_back(component["name"].bytes());
        result.components.push_back(
            {component["nodal"].reals(), component["coefficients"].reals()});
    }
    for (std::size_t side = 0; side < 2; ++side) {
        result.sweeps[side] = sweep(own["sweeps"].items(2, 2)[side]);
        result.end_pieces[side] = own["end_pieces"].items(2, 2)[side].whole(limits::numbers);
    }
    return result;
}

/// Such as 2.5e-11.
inline const std::string& decimal(const Field& own) {
    constexpr std::size_t most_digits = 40;
    const std::string_view given = own.string();
    const std::string_view digits = given.substr(0, given.find('e'));
    std::string_view exponent = digits == given ? "0" : given.substr(digits.size() + 1);
    exponent.remove_prefix(exponent.starts_with('-') || exponent.starts_with('+') ? 1 : 0);
    if (digits.empty() || digits.front() == '.' || digits.size() > most_digits ||
        digits.find_first_not_of("0123456789.") != std::string_view::npos ||
        digits.find('.') != digits.rfind('.') || !whole_number(exponent, limits::exponent)) {
        own.reject("a decimal such as 2.5e-11");
    }
    return own.string();
}

inline void require_format(const Field& all) {
    if (all["format"].string() != format_name) {
        all["format"].reject(text::cite(format_name));
    }
    const std::size_t version = all["format_version"].whole(limits::numbers);
    if (version == 0) {
        all["format_version"].reject("1 or more");
    }
    if (version > format_version) {
        throw Unsupported("the solution was saved in format version " + std::to_string(version) +
                          ", which needs a later layerbound");
    }
    if (!all["tables"].items().empty()) {
        throw Unsupported("the saved problem has tables, which need a later layerbound");
    }
}

inline Contents document(const Field& all) {
    require_format(all);
    const auto tolerance = [&all](const char* key) {
        const std::optional<Field> given = all.find(key);
        return given ? std::optional(decimal(*given)) : std::nullopt;
    };
    Contents own{.problem = all["problem"].bytes(),
                 .tolerance = tolerance("tolerance"),
                 .relative_tolerance = tolerance("relative_tolerance"),
                 .precision_bits = all["precision_bits"].whole(limits::bits),
                 .method = all["method"].bytes(),
                 .mesh = all["mesh"].bytes(),
                 .shares = all["shares"].reals()};
    if (const std::optional<Field> iterations = all.find("iterations")) {
        own.iterations = iterations->whole(limits::numbers);
    }
    for (const Field& setting : all["settings"].items()) {
        own.settings.push_back(setting.bytes());
    }
    for (const Field& claim : all["claims"].items(1)) {
        own.claims.push_back({claim["formula"].bytes(), decimal(claim["bound"])});
    }
    const Field certificate = all["certificate"];
    if (const Field engine = certificate["engine"]; engine.string() == "convection") {
        own.certificate = convection(certificate);
    } else if (engine.string() == "general") {
        own.certificate = general(certificate, own.components);
    } else {
        engine.reject("convection or general");
    }
    if (const std::optional<Field> estimate = all.find("estimate")) {
        own.estimate = {(*estimate)["bounds"].reals(), (*estimate)["sizes"].reals()};
    }
    return own;
}

}  // namespace reading

LAYERBOUND_ONCE Contents from_json(std::string_view bytes) {
    const nlohmann::json all = parsed_within_limits(bytes);
    std::size_t numbers = 0;
    return reading::document(Field(all, numbers));
}

LAYERBOUND_ONCE std::string to_json(const Contents& contents) {
    std::string bytes = writing::document(contents).dump(1) + '\n';
    try {
        static_cast<void>(from_json(bytes));
    } catch (const InvalidInput& error) {
        throw Unsupported(std::string("the solution cannot be saved, since a reader would say: ") +
                          error.what());
    }
    return bytes;
}

}  // namespace layerbound::detail::saved
