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

    /// `2 +- 0.1` is 1.9, but may be meant as a tolerance. One note is enough for a text.
    [[nodiscard]] std::vector<std::string> notes() const {
        std::vector<std::string> found;
        const auto visit = [&found](const Syntax& sum) {
            for (std::size_t k = 1; sum.kind == Syntax::Kind::sum && k < sum.children.size(); ++k) {
                if (found.empty() && has_two_signs(sum.children[k])) {
                    found.push_back(sum.children[k].place.where() + ": in " + cite(sum.place.text) +
                                    " the two signs are read as a minus, and not as a range");
                }
            }
        };
        for (const std::vector<Syntax>* all : {&statements, &settings}) {
            for (const Syntax& statement : *all) {
                for_each_node(statement, visit);
            }
        }
        return found;
    }

private:
    /// A term's place leaves out a plus in front of it, and starts at a minus.
    static bool has_two_signs(const Syntax& term) {
        const std::string_view text = term.place.text;
        const Syntax& first = term.kind == Syntax::Kind::product ? term.children[0] : term;
        return first.kind == Syntax::Kind::negation &&
               (*(text.data() - 1) == '+' || text.starts_with("-+"));
    }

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
