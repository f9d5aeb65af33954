// Evaluation in any scalar type and in vector lanes. `compile` rounds the constants once, and
// returns a function of x that takes a scalar or a vector.
#pragma once

#include <boost/hana/unpack.hpp>
#include <concepts>
#include <cstddef>
#include <layerbound/errors.hpp>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/nodes.hpp>
#include <layerbound/expression/print.hpp>
#include <layerbound/expression/tape.hpp>
#include <layerbound/scalar/exact.hpp>
#include <layerbound/scalar/lanes.hpp>
#include <vector>

namespace layerbound {
namespace detail {

// clang-format off
template <Scalar Real> Real round_constant(Zero /*leaf*/) { return Real(0); }
template <Scalar Real> Real round_constant(One /*leaf*/) { return Real(1); }
template <Scalar Real> Real round_constant(Pi /*leaf*/) { return math::pi<Real>(); }
template <Scalar Real> Real round_constant(Integer leaf) { return whole<Real>(leaf.value); }
template <Scalar Real> Real round_constant(Decimal leaf) { return round_decimal<Real>(leaf.text); }
// clang-format on

template <Scalar Real, class T>
Real round_constant(const Number<T>& leaf) {
    return convert<Real>(leaf.value);
}

template <Scalar Real, class Operation, class... Children>
Real round_constant(const Node<Operation, Children...>& node) {
    return hana::unpack(node.children, [](const auto&... children) {
        return Operation::value(round_constant<Real>(children)...);
    });
}

template <Scalar Real, Expression E>
requires(!mentions_x<E> && !std::same_as<E, Formula>) auto compile(const E& constant) {
    return [value = round_constant<Real>(constant)]<class T>(const T& /*at*/) -> decltype(auto) {
        if constexpr (Vector<T>) {
            return T(value);
        } else {
            return static_cast<const Real&>(value);
        }
    };
}

template <Scalar Real>
auto compile(Variable /*leaf*/) {
    return []<class T>(const T& at) -> const T& { return at; };
}

template <Scalar Real, class Operation, class... Children>
requires(mentions_x<Children> || ...) auto compile(const Node<Operation, Children...>& node) {
    return hana::unpack(node.children, [](const auto&... children) {
        return [... parts = compile<Real>(children)]<class T>(const T& at) -> T {
            return Operation::value(parts(at)...);
        };
    });
}

/// A formula with its constants rounded.
template <Scalar Real>
class Program {
public:
    explicit Program(const Formula& formula) {
        Tape tape;
        result_ = tape.add(formula);
        for (const Tape::Step& step : tape.steps()) {
            const FormulaNode& node = step.formula.node();
            const Instruction instruction{node.operation, step.arguments, constants_.size()};
            constants_.push_back(round_leaf(node));
            if (node.kind == FormulaNode::Kind::variable) {
                variable_ = instruction.result;
            } else if (node.mentions_x) {
                instructions_.push_back(instruction);
            } else if (node.kind == FormulaNode::Kind::operation) {
                execute(instruction, constants_.data());
            }
        }
    }

    template <class T>
    T operator()(const T& at) const {
        if (variable_ >= constants_.size()) {
            return T(constants_[result_]);
        }
        std::vector<T> values(constants_.begin(), constants_.end());
        values[variable_] = at;
        for (const Instruction& instruction : instructions_) {
            execute(instruction, values.data());
        }
        return values[result_];
    }

private:
    struct Instruction {
        std::size_t operation;
        Tape::Arguments arguments;
        std::size_t result;
    };

    static Real round_leaf(const FormulaNode& node) {
        switch (node.kind) {
            case FormulaNode::Kind::integer: return whole<Real>(node.integer);
            case FormulaNode::Kind::decimal: return round_decimal<Real>(node.text);
            case FormulaNode::Kind::binary: return round_dyadic<Real>(node.binary);
            case FormulaNode::Kind::pi: return math::pi<Real>();
            default: return Real(0);
        }
    }

    template <class T>
    static void execute(const Instruction& instruction, T* values) {
        visit_operation(instruction.operation, [&]<class Operation>(Operation) {
            values[instruction.result] = with_indices<Operation::arity>(
                [&](auto... k) { return Operation::value(values[instruction.arguments[k]]...); });
        });
    }

    std::vector<Real> constants_;  // one for each step; those that depend on x are placeholders
    std::vector<Instruction> instructions_;
    std::size_t variable_ = static_cast<std::size_t>(-1);
    std::size_t result_ = 0;
};

template <Scalar Real, std::same_as<Formula> F>
Program<Real> compile(const F& formula) {
    return Program<Real>(formula);
}

}  // namespace detail

/// The value of an expression at a point, in the point's type.
template <Expression E, Scalar Real>
Real evaluate(const E& expression, const Real& at) {
    return detail::compile<Real>(expression)(at);
}

/// The value of an expression that does not depend on x.
template <Scalar Real, Expression E>
Real evaluate(const E& constant) {
    static_assert(!detail::mentions_x<E>, "layerbound: this expression depends on x; give a point");
    if constexpr (std::same_as<E, Formula>) {
        if (constant.node().mentions_x) {
            throw InvalidInput("a constant is needed here, but " + to_string(constant) +
                               " depends on x");
        }
    }
    return evaluate(constant, Real(0));
}

}  // namespace layerbound
