// Reads a problem. This is the only file that compiles the parser.
#include <layerbound/runtime/problem.hpp>
#include <layerbound/text/family.hpp>
#include <layerbound/text/reading.hpp>
#include "problem_data.hpp"
#include "search/names.hpp"
#include "thread_caches.hpp"

namespace layerbound::runtime {
namespace {

class TextStatement final : public Statement {
public:
    TextStatement(std::string_view text, std::vector<std::string> settings,
                  const Spelling& spelling)
        : read(detail::text::read_problem(text, settings, spelling({Option::setting}))),
          text_(text),
          settings_(std::move(settings)),
          from_name_(spelling({Option::from})) {}

    [[nodiscard]] Formula constant(Option option, const std::string& text) const override {
        Formula value = in_option(option, [&] { return read.parse_formula(text); });
        if (!value.node().is_constant()) {
            throw BadInput(Reason::of(option, " needs a constant, but ", cite(text), " depends on ",
                                      read.equations.variable));
        }
        return value;
    }

    [[nodiscard]] Description general_description() const override { return read.description(); }

    [[nodiscard]] GeneralProblem general(const Asked& asked) const override {
        // This refuses the problem itself, so that what is refused later is what was asked for.
        std::vector<std::string> names =
            names_in(asked.with_derivatives ? detail::reduced(read.equations) : read.system());
        GeneralProblem result;
        for (const std::string& text : asked.show.empty() ? read.unknowns() : asked.show) {
            if (index_of({read.equations.variable}, text)) {
                reject_option(Option::show, text, Reason::of("another formula than the variable"));
            }
            if (!index_of(names, text)) {
                names.push_back(printable(text, text.size()));
            }
            const std::size_t index = *index_of(names, printable(text, text.size()));
            if (std::ranges::count(result.shown, index) == 0) {
                result.shown.push_back(index);
            }
        }
        result.system = in_option(Option::show, [&] { return read.system(names); });
        for (std::size_t& index : result.shown) {
            index = index_of(names_in(result.system), names[index]).value();
        }
        if (asked.from) {
            result.family =
                detail::text::read_family(text_, settings_, *asked.from, names, from_name_);
        }
        return result;
    }

    [[nodiscard]] bool is_quantity(std::string_view text) const override {
        try {
            detail::EquationSet set = read.equations;
            const detail::text::Ends ends{set.left, set.right};
            return detail::has_unknowns(detail::text::read_formula(text, read.scope, ends, &set));
        } catch (const Error&) {
            return false;
        }
    }

    detail::text::AnyProblem read;

private:
    template <class Read>
    static std::invoke_result_t<Read> in_option(Option option, const Read& from_text) {
        try {
            return from_text();
        } catch (const Error& error) {
            throw BadInput(Reason::of(option, ": ", error.what()));
        }
    }

    static std::vector<std::string> names_in(const detail::FirstOrderSystem& system) {
        std::vector<std::string> names;
        names.reserve(system.quantities.size());
        for (const detail::Quantity& quantity : system.quantities) {
            names.push_back(quantity.name);
        }
        return names;
    }

    std::string text_;
    std::vector<std::string> settings_;
    std::string from_name_;
};

}  // namespace

Problem::Problem(std::string_view text, const std::vector<std::string>& settings,
                 const Spelling& spelling) {
    free_caches_when_thread_ends();
    const auto statement = std::make_shared<const TextStatement>(text, settings, spelling);
    const detail::text::AnyProblem& read = statement->read;
    if (!read.convection) {
        static_cast<void>(
            read.system());  // refuses what no engine takes, before its interval is used
    }
    const std::optional<Formula> layer_width =
        read.convection ? std::optional(read.convection->equation.eps) : std::nullopt;
    std::vector<Reason> notes;
    notes.reserve(read.notes.size());
    for (const std::string& note : read.notes) {
        notes.push_back(Reason::of(note));
    }
    data_ = std::make_shared<const ProblemData>(
        ProblemData{read.description(true), read.equations.variable, read.unknowns(),
                    Domain(read.equations.left, read.equations.right, layer_width), read.convection,
                    read.outside_class, statement, std::move(notes), std::string(text), settings});
}

std::size_t Problem::most_bytes() {
    return detail::text::limits::bytes;
}

const Description& Problem::description() const {
    return data_->description;
}

const std::string& Problem::text() const {
    return data_->text;
}

const std::vector<std::string>& Problem::settings() const {
    return data_->settings;
}

const std::string& Problem::variable() const {
    return data_->variable;
}

const std::vector<std::string>& Problem::unknowns() const {
    return data_->unknowns;
}

bool Problem::is_quantity(std::string_view text) const {
    free_caches_when_thread_ends();
    return data_->statement->is_quantity(text);
}

std::vector<std::pair<std::string, std::size_t>> function_names() {
    std::vector<std::pair<std::string, std::size_t>> names;
    for (const detail::text::Function& function : detail::text::functions()) {
        if (function.name != "if") {
            names.emplace_back(function.name, function.arity);
        }
    }
    return names;
}

}  // namespace layerbound::runtime
