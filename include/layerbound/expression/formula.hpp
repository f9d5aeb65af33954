// Expressions whose shape is known only at run time. Every compile-time tree converts to one, so
// printing, finding break points and enclosing are each written once, for formulas.
#pragma once

#include <algorithm>
#include <boost/hana/unpack.hpp>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <layerbound/expression/nodes.hpp>
#include <layerbound/expression/operations.hpp>
#include <layerbound/scalar/exact.hpp>
#include <layerbound/scalar/quote.hpp>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace layerbound {

namespace detail {
struct FormulaNode;
}

/// An immutable expression of any shape. Copies share their nodes.
class Formula : public ExpressionBase {
public:
    /// Zero. All that are made so share one node.
    Formula();

    template <Operand T>
    requires(!std::same_as<T, Formula> && !detail::has_unknown<T>)
        Formula(const T& operand);  // NOLINT(*-explicit-*)

    explicit Formula(detail::FormulaNode node);

    [[nodiscard]] const detail::FormulaNode& node() const { return *node_; }

private:
    std::shared_ptr<const detail::FormulaNode> node_;
};

namespace detail {

/// Of any operation.
inline constexpr std::size_t most_arguments = 4;

struct FormulaNode {
    enum class Kind { integer, decimal, binary, pi, variable, operation };

    Kind kind = Kind::integer;
    long long integer = 0;
    std::string text{};  // a decimal's unsigned digits, or how a binary number or variable prints
    Dyadic binary{};
    std::size_t operation = 0;  // an index into the table
    std::vector<Formula> children{};
    bool mentions_x = false;
    std::size_t depth = 0;
    std::size_t index = 0;    // of a variable. x has 0
    std::size_t inputs = 0;   // one more than the largest index of a variable within
    std::uint64_t marks = 0;  // of the variables within

    /// The variables from this index on share one mark.
    static constexpr std::size_t last_marked = 63;

    static std::uint64_t mark_of(std::size_t variable) {
        return std::uint64_t{1} << std::min(variable, last_marked);
    }

    [[nodiscard]] bool may_hold(std::size_t variable) const {
        return variable < inputs && (marks & mark_of(variable)) != 0;
    }

    /// Unlike !mentions_x, which holds for an unknown too.
    [[nodiscard]] bool is_constant() const { return inputs == 0; }
};

inline bool is_variable(const FormulaNode& node, std::size_t index) {
    return node.kind == FormulaNode::Kind::variable && node.index == index;
}

inline std::optional<long long> integer_value(const Formula& formula) {
    const FormulaNode& node = formula.node();
    return node.kind == FormulaNode::Kind::integer ? std::optional(node.integer) : std::nullopt;
}

template <class Operation>
bool is_operation(const FormulaNode& node) {
    return node.kind == FormulaNode::Kind::operation &&
           node.operation == operation_index<Operation>;
}

inline bool is_piecewise(const FormulaNode& node) {
    return node.kind == FormulaNode::Kind::operation &&
           operation_traits[node.operation].crossing != op::Crossing::smooth;
}

/// Sums and products of small integers, which derivatives of powers are full of.
inline std::optional<Formula> fold_integers(std::size_t operation, long long a, long long b) {
    constexpr long long small = 1LL << 31;
    if (std::max(a, b) >= small || std::min(a, b) <= -small) {
        return std::nullopt;
    }
    switch (operation) {
        case operation_index<op::Add>: return a + b;
        case operation_index<op::Subtract>: return a - b;
        case operation_index<op::Multiply>: return a * b;
        case operation_index<op::Negate>: return -a;
        default: return std::nullopt;
    }
}

inline Formula make_formula(std::size_t operation, std::initializer_list<Formula> children);

/// The shorter formula that a zero or a one among the children leaves, if there is one.
inline std::optional<Formula> drop_zeros_and_ones(std::size_t operation,
                                                  std::span<const Formula> children) {
    const Formula& left = children.front();
    const Formula& right = children.back();
    const std::optional<long long> a = integer_value(left);
    const std::optional<long long> b = integer_value(right);
    if (auto folded = a && b ? fold_integers(operation, *a, *b) : std::nullopt) {
        return folded;
    }
    const auto negated = [](const Formula& formula) {
        return make_formula(operation_index<op::Negate>, {formula});
    };
    const auto when = [](bool applies, const Formula& result) {
        return applies ? std::optional(result) : std::nullopt;
    };
    switch (operation) {
        case operation_index<op::Add>: return a == 0 ? right : when(b == 0, left);
        case operation_index<op::Subtract>: return a == 0 ? negated(right) : when(b == 0, left);
        case operation_index<op::Multiply>:
            if (a == -1 || b == -1) {
                return negated(a == -1 ? right : left);
            }
            return a == 1 || b == 0 ? right : when(a == 0 || b == 1, left);
        case operation_index<op::Divide>:
            return b == -1 ? negated(left) : when(b == 1 || (a == 0 && b != 0), left);
        case operation_index<op::Power>: return b == 0 ? Formula(1) : when(b == 1, left);
        case operation_index<op::Negate>:
            return is_operation<op::Negate>(left.node()) ? std::optional(left.node().children[0])
                                                         : std::nullopt;
        case operation_index<op::IfLess>: return when(b && b == integer_value(children[2]), right);
        default: return std::nullopt;
    }
}

inline Formula make_formula(std::size_t operation, std::span<const Formula> children) {
    if (std::optional<Formula> shorter = drop_zeros_and_ones(operation, children)) {
        return std::move(*shorter);
    }
    FormulaNode node{.kind = FormulaNode::Kind::operation, .operation = operation};
    for (const Formula& child : children) {
        node.mentions_x = node.mentions_x || child.node().mentions_x;
        node.inputs = std::max(node.inputs, child.node().inputs);
        node.marks |= child.node().marks;
        node.depth = std::max(node.depth, child.node().depth + 1);
    }
    node.children.assign(children.begin(), children.end());
    return Formula(std::move(node));
}

inline Formula make_formula(std::size_t operation, std::initializer_list<Formula> children) {
    return make_formula(operation, std::span(children.begin(), children.size()));
}

// clang-format off
inline Formula to_formula(Zero /*leaf*/) { return {}; }
inline Formula to_formula(One /*leaf*/) { return Formula(FormulaNode{.integer = 1}); }
inline Formula to_formula(Integer leaf) { return Formula(FormulaNode{.integer = leaf.value}); }
inline Formula to_formula(Pi /*leaf*/) { return Formula(FormulaNode{FormulaNode::Kind::pi}); }
// clang-format on

/// Without a name, the variables print as x, y1, y2 and so on.
inline Formula variable(std::size_t index, std::string name = {}) {
    if (name.empty()) {
        name = index == 0 ? "x" : 'y' + std::to_string(index);
    }
    return Formula(FormulaNode{.kind = FormulaNode::Kind::variable,
                               .text = std::move(name),
                               .mentions_x = index == 0,
                               .index = index,
                               .inputs = index + 1,
                               .marks = FormulaNode::mark_of(index)});
}

template <std::size_t Index>
Formula to_formula(Indexed<Index> /*leaf*/) {
    return variable(Index);
}

inline Formula to_formula(Decimal leaf) {
    const DecimalParts parts = split_decimal(leaf.text);
    if (parts.digits.empty() || (parts.exponent == 0 && parts.digits.size() < 10)) {
        return to_formula(Integer{{}, parts.digits.empty() ? 0 : std::stoll(parts.digits)});
    }
    return Formula(FormulaNode{.kind = FormulaNode::Kind::decimal, .text = std::string(leaf.text)});
}

template <class T>
Formula to_formula(const Number<T>& leaf) {
    if (leaf.name.empty() && leaf.value == T(0)) {
        return {};
    }
    return Formula(
        FormulaNode{.kind = FormulaNode::Kind::binary,
                    .text = leaf.name.empty() ? quote(leaf.value) : std::string(leaf.name),
                    .binary = to_dyadic(leaf.value)});
}

template <class Operation, class... Children>
Formula to_formula(const Node<Operation, Children...>& node) {
    return hana::unpack(node.children, [](const auto&... children) {
        return make_formula(operation_index<Operation>, {Formula(children)...});
    });
}

}  // namespace detail

inline Formula::Formula() {
    // Never destroyed, since a static object's destructor may use formulas.
    static const auto* const zero = new detail::FormulaNode{};
    node_ = {std::shared_ptr<void>(), zero};  // it has no owner, so copies count nothing
}

inline Formula::Formula(detail::FormulaNode node)
    : node_(std::make_shared<const detail::FormulaNode>(std::move(node))) {}

template <Operand T>
requires(!std::same_as<T, Formula> && !detail::has_unknown<T>) Formula::Formula(const T& operand)
    : Formula(detail::to_formula(detail::as_expression(operand))) {}

}  // namespace layerbound
