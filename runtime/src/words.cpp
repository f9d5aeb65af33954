// Reasons, progress and users' text as words. Nothing here needs Arb.
#include <layerbound/runtime/options.hpp>
#include <layerbound/runtime/progress.hpp>
#include <layerbound/runtime/reason.hpp>
#include <layerbound/runtime/text.hpp>
#include <layerbound/text/syntax_error.hpp>

namespace layerbound::runtime {
namespace {

const char* name_of(Option option) {
    switch (option) {
        case Option::setting: return "setting";
        case Option::precision: return "precision";
        case Option::tolerance: return "tolerance";
        case Option::relative_tolerance: return "relative_tolerance";
        case Option::points: return "points";
        case Option::estimate: return "estimate";
        case Option::cells: return "cells";
        case Option::max_cells: return "max_cells";
        case Option::method: return "method";
        case Option::order: return "order";
        case Option::mesh: return "mesh";
        case Option::sigma: return "sigma";
        case Option::q: return "q";
        case Option::gamma: return "gamma";
        case Option::show: return "show";
        case Option::from: return "from";
        case Option::guess: break;
    }
    return "guess";
}

}  // namespace

std::string plain_spelling(const Mention& mention) {
    return name_of(mention.option) + (mention.value.empty() ? "" : " = " + mention.value);
}

void Reason::add(const Reason& more) {
    parts_.insert(parts_.end(), more.parts_.begin(), more.parts_.end());
}

std::string Reason::worded(const Spelling& spelling) const {
    std::string text;
    for (const Part& part : parts_) {
        const auto* mention = std::get_if<Mention>(&part);
        text += mention != nullptr ? spelling(*mention) : std::get<std::string>(part);
    }
    return text;
}

Reason reason_of(const std::exception& error) {
    const auto* explained = dynamic_cast<const HasReason*>(&error);
    return explained != nullptr ? explained->reason() : Reason::of(error.what());
}

std::string Precision::keyword() const {
    if (type == Type::mpfr) {
        return std::to_string(digits);
    }
    return type == Type::binary64 ? "double" : "quad";
}

std::string Precision::name() const {
    return keyword() + (type == Type::mpfr ? " digits" : "");
}

std::string Precision::text() const {
    return name() + (type == Type::mpfr ? "" : " precision");
}

std::string Progress::text() const {
    const std::string size = std::to_string(cells) + " cells";
    const std::string mesh = cells > 0 ? " on " + size : "";
    const std::string part = total > 0 ? ": " + std::to_string(100 * done / total) + '%' : "";
    switch (stage) {
        case Stage::constants:
            return total > 0 ? "finding the stability constants" + part
                             : "proving the stability constants";
        case Stage::estimating: return "estimating the bound" + mesh + part;
        case Stage::continuing: return "continuing from an easier problem: " + value + mesh;
        case Stage::proving: return "proving the bound" + mesh + part;
        case Stage::measuring: return "measuring the error of " + value + part;
        case Stage::solving: break;
    }
    if (done == 0) {
        return "solving" + mesh;
    }
    return "pass " + std::to_string(done) + ": " + size +
           (value.empty() ? "" : ", estimated bound " + value);
}

std::string decode(std::string_view bytes, const std::string& what, std::size_t most_bytes) {
    return detail::text::decode(bytes, what, most_bytes);
}

bool has_unreadable(std::string_view text) {
    return text.find(detail::text::unreadable_utf8) != std::string_view::npos;
}

std::string printable(std::string_view text, std::size_t most) {
    return detail::text::printable(text, most);
}

std::string cite(std::string_view text) {
    return detail::text::cite(text);
}

bool is_continuation(char byte) {
    return detail::text::is_continuation(byte);
}

void Place::reject(const std::string& cause) const {
    const detail::text::Pointer at = detail::text::pointer_to(source->text, text.data());
    throw InvalidInput("line " + std::to_string(line()) + ", column " + std::to_string(at.column) +
                       ": " + cause + at.picture);
}

std::size_t Place::line() const {
    return static_cast<std::size_t>(std::count(source->text.data(), text.data(), '\n')) + 1;
}

}  // namespace layerbound::runtime
