// A problem's text and its settings, decoded and parsed.
#pragma once

#include <deque>
#include <layerbound/text/decode.hpp>
#include <layerbound/text/grammar.hpp>
#include <layerbound/text/limits.hpp>
#include <layerbound/text/syntax.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace layerbound::detail::text {

class Document {
public:
    std::vector<Syntax> statements;
    std::vector<Syntax> settings;

    /// `setting_name` is what messages call a setting.
    Document(std::string_view bytes, const std::vector<std::string>& given,
             const std::string& setting_name = "--set") {
        sources_.push_back({decode(bytes, "the problem", limits::bytes)});
        statements = parse_statements(sources_.back());
        for (const std::string& setting : given) {
            sources_.push_back({decode(setting, "a setting", limits::bytes), setting_name});
            settings.push_back(parse_setting(sources_.back()));
        }
    }

    Document(const Document&) = delete;
    Document& operator=(const Document&) = delete;

    [[nodiscard]] Place start() const { return {&sources_.front(), sources_.front().text}; }

private:
    static Syntax parse_setting(const Source& source) {
        if (source.text.find('=') != std::string::npos) {
            std::vector<Syntax> all = parse_statements(source);
            if (all.size() == 1 &&
                (all[0].kind == Syntax::Kind::statement || all[0].kind == Syntax::Kind::guess)) {
                return std::move(all[0]);
            }
        }
        Place{&source, source.text}.reject("a setting is one NAME=FORMULA");
    }

    std::deque<Source> sources_;  // the trees point into them
};

}  // namespace layerbound::detail::text
