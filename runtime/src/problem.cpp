// Reads a problem. This is the only file that compiles the parser.
#include <boost/hana/for_each.hpp>
#include <layerbound/runtime/problem.hpp>
#include <layerbound/text.hpp>
#include "problem_data.hpp"

namespace layerbound::runtime {

Problem::Problem(std::string_view text, const std::vector<std::string>& settings,
                 const Spelling& /*spelling*/) {
    const auto parsed = std::make_shared<const ParsedProblem>(parse_problem(text, settings));
    const auto constant = [parsed](Option option, const std::string& typed) {
        Formula value;
        try {
            value = parsed->parse_formula(typed);
        } catch (const Error& error) {
            throw BadInput(Reason::of(option, ": ", error.what()));
        }
        if (!value.node().is_constant()) {
            throw BadInput(
                Reason::of(option, " needs a constant, but ", cite(typed), " depends on x"));
        }
        return value;
    };
    const FormulaProblem& read = parsed->problem;
    data_ = std::make_shared<const ProblemData>(
        ProblemData{parsed->description(),
                    "x",
                    {"u"},
                    Domain(read.left.position, read.right.position, read.equation.eps),
                    read,
                    constant});
}

std::size_t Problem::most_bytes() {
    return detail::text::limits::bytes;
}

const Description& Problem::description() const {
    return data_->description;
}

const std::string& Problem::variable() const {
    return data_->variable;
}

const std::vector<std::string>& Problem::unknowns() const {
    return data_->unknowns;
}

std::vector<std::pair<std::string, std::size_t>> function_names() {
    std::vector<std::pair<std::string, std::size_t>> names;
    boost::hana::for_each(detail::operations, [&]<class Operation>(Operation /*entry*/) {
        if (Operation::notation == detail::op::Notation::function) {
            names.emplace_back(Operation::name, Operation::arity);
        }
    });
    return names;
}

}  // namespace layerbound::runtime
