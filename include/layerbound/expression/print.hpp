// Expressions as text, in the syntax of problem files and with no needless parentheses.
#pragma once

#include <cstddef>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/operations.hpp>
#include <ostream>
#include <string>

namespace layerbound {
namespace detail {

class Printer {
public:
    /// Text past `limit` characters is cut: shared parts can make it exponentially long.
    static std::string print(const Formula& formula, std::size_t limit) {
        Printer printer(limit);
        printer.write(formula, sum);
        return printer.text_.size() > limit ? printer.text_.substr(0, limit) + "..."
                                            : printer.text_;
    }

private:
    enum Binding { sum, term, sign, power, atom };

    explicit Printer(std::size_t limit) : limit_(limit) {}

    static Binding binding(const FormulaNode& node) {
        if (is_operation<op::Add>(node) || is_operation<op::Subtract>(node)) {
            return sum;
        }
        if (is_operation<op::Multiply>(node) || is_operation<op::Divide>(node)) {
            return term;
        }
        if (is_operation<op::Negate>(node) || node.integer < 0 || node.text.starts_with('-')) {
            return sign;
        }
        return is_operation<op::Power>(node) ? power : atom;
    }

    void write(const Formula& formula, int needed, bool follows_operator = false) {
        if (text_.size() > limit_) {
            return;
        }
        const FormulaNode& node = formula.node();
        const bool wrap = binding(node) < needed || (follows_operator && binding(node) == sign);
        text_ += wrap ? "(" : "";
        switch (node.kind) {
            case FormulaNode::Kind::integer: text_ += std::to_string(node.integer); break;
            case FormulaNode::Kind::pi: text_ += "pi"; break;
            case FormulaNode::Kind::decimal:
            case FormulaNode::Kind::binary:
            case FormulaNode::Kind::variable: text_ += node.text; break;
            case FormulaNode::Kind::operation: write_operation(node); break;
        }
        text_ += wrap ? ")" : "";
    }

    void write_operation(const FormulaNode& node) {
        const std::string_view name = operation_traits[node.operation].name;
        const op::Notation notation = operation_traits[node.operation].notation;
        const Binding own = binding(node);
        if (notation == op::Notation::prefix) {
            text_ += name;
            write(node.children[0], term, true);
        } else if (notation == op::Notation::infix) {
            write(node.children[0], own == power ? atom : own);
            text_ += own == sum ? ' ' + std::string(name) + ' ' : std::string(name);
            write(node.children[1], own == power ? power : own + 1, true);
        } else {
            text_.append(name).append("(");
            for (std::size_t k = 0; k < node.children.size(); ++k) {
                if (k > 0) {
                    text_ += k == 1 && notation == op::Notation::choice ? " < " : ", ";
                }
                write(node.children[k], sum);
            }
            text_ += ")";
        }
    }

    std::size_t limit_;
    std::string text_;
};

/// A formula cut to the length that suits a message.
inline std::string excerpt(const Formula& formula) {
    return Printer::print(formula, 160);
}

}  // namespace detail

template <Expression E>
std::string to_string(const E& expression) {
    return detail::Printer::print(Formula(expression), 100'000);
}

template <Expression E>
std::ostream& operator<<(std::ostream& out, const E& expression) {
    return out << to_string(expression);
}

}  // namespace layerbound
