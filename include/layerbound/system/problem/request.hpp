// A quantity as a user asks for it: an expression in the unknowns, or a name such as "u'".
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <layerbound/errors.hpp>
#include <layerbound/expression/tape.hpp>
#include <layerbound/system/problem/stated.hpp>
#include <layerbound/system/problem/words.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// Empty unless the expression is an unknown under any number of primes.
template <class E>
std::string plain_name(const E& /*expression*/) {
    return {};
}

template <FixedName Name, bool IsConstant>
std::string plain_name(const Unknown<Name, IsConstant>& /*leaf*/) {
    return std::string(Name.view());
}

template <class E>
std::string plain_name(const Prime<E>& node) {
    const std::string name = plain_name(node.operand);
    return name.empty() ? name : name + '\'';
}

/// Equal only for equal formulas, which their printed forms need not be. With a set, the variables
/// are its terms.
inline std::string fingerprint(const Formula& formula, const EquationSet* set = nullptr) {
    Tape tape;
    tape.add(formula);
    std::string text = "{";
    for (const Tape::Step& step : tape.steps()) {
        const FormulaNode& node = step.formula.node();
        std::vector<long long> numbers{static_cast<int>(node.kind), node.integer,
                                       static_cast<long long>(node.operation),
                                       node.binary.negative ? -1 : 1, node.binary.exponent};
        numbers.insert(numbers.end(), step.arguments.begin(), step.arguments.end());
        numbers.insert(numbers.end(), node.binary.limbs.begin(), node.binary.limbs.end());
        for (const long long number : numbers) {
            text += std::to_string(number) + ' ';
        }
        text += node.text + ';';
        if (set == nullptr) {
            text += std::to_string(node.index);
        } else if (node.index > 0 && !set->terms()[node.index - 1].is_unknown()) {
            const EquationSet::Term& term = set->terms()[node.index - 1];
            text += fingerprint(term.operand, set) + fingerprint(term.point);
        }
    }
    return text + '}';
}

class Request {
public:
    template <Expression E>
    Request(const E& expression) : name_(plain_name(expression)) {
        if (name_.empty()) {
            write_ = [expression](EquationSet& set) { return Transcriber(set)(expression); };
        }
    }

    Request(std::string name) : name_(std::move(name)) {}
    Request(std::string_view name) : name_(name) {}
    Request(const char* name) : name_(name) {}

    /// Empty unless it is an unknown or a derivative of one.
    [[nodiscard]] const std::string& name() const { return name_; }

    /// Adds the terms that it needs to the set.
    [[nodiscard]] Quantity in(EquationSet& set) const {
        if (!write_) {
            const std::size_t length = name_.find_last_not_of('\'') + 1;
            Formula formula = unknown_named(set, name_.substr(0, length));
            if (name_.size() > length + most_components) {
                throw Unsupported("the derivative " + name_ + " has too high an order");
            }
            for (std::size_t k = length; k < name_.size(); ++k) {
                formula = set.prime(formula);
            }
            return {name_, formula};
        }
        EquationSet known = set;
        const Formula formula = write_(set);
        for (std::size_t k = known.terms().size(); k < set.terms().size(); ++k) {
            if (set.terms()[k].is_unknown()) {
                unknown_named(known, set.terms()[k].name);
            }
        }
        return {set.show(formula), formula};
    }

private:
    static Formula unknown_named(EquationSet& set, const std::string& name) {
        std::vector<std::string> names;
        for (const EquationSet::Term& term : set.terms()) {
            if (term.is_unknown() && term.name == name) {
                return term.kind == EquationSet::Term::Kind::function ? set.function(name)
                                                                      : set.constant(name);
            }
            if (term.is_unknown()) {
                names.push_back(term.name);
            }
        }
        throw InvalidInput("the problem has no unknown \"" + name + "\", only " + joined(names));
    }

    std::string name_;
    std::function<Formula(EquationSet&)> write_;
};

}  // namespace layerbound::detail
