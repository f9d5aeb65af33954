// Formulas in any number of variables as one list of instructions, with their constants rounded
// and their common parts computed once. Running never changes a `Program`, so threads may share it.
// An `Evaluator` holds the registers, so that a call allocates nothing.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <layerbound/errors.hpp>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/print.hpp>
#include <layerbound/expression/tape.hpp>
#include <layerbound/scalar/exact.hpp>
#include <layerbound/scalar/lanes.hpp>
#include <optional>
#include <span>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// registers[result] = operation(registers[arguments]...).
struct Instruction {
    std::size_t operation;
    Tape::Arguments arguments;  // those past the operation's arity are 0
    std::size_t result;
};

template <class T>
[[gnu::noinline]] void execute(const Instruction& instruction, T* registers) {
    visit_operation(instruction.operation, [&]<class Operation>(Operation) {
        T& result = registers[instruction.result];
        if constexpr (!std::is_trivially_copyable_v<T> &&
                      requires { Operation::update(result, result); }) {
            // A temporary would cost a multiprecision type an allocation.
            result = registers[instruction.arguments[0]];
            Operation::update(result, registers[instruction.arguments[1]]);
        } else {
            result = with_indices<Operation::arity>([&](auto... k) {
                return Operation::value(registers[instruction.arguments[k]]...);
            });
        }
    });
}

/// The number that a leaf stands for. A variable and an operation have none.
template <Scalar Real>
std::optional<Real> round_leaf(const FormulaNode& node) {
    switch (node.kind) {
        case FormulaNode::Kind::integer: return whole<Real>(node.integer);
        case FormulaNode::Kind::decimal: return round_decimal<Real>(node.text);
        case FormulaNode::Kind::binary: return round_dyadic<Real>(node.binary);
        case FormulaNode::Kind::pi: return math::pi<Real>();
        case FormulaNode::Kind::variable:
        case FormulaNode::Kind::operation: break;
    }
    return std::nullopt;
}

/// The first registers are the inputs: x, then variable 1, and so on.
template <Scalar Real>
class Program {
public:
    /// It takes at least `inputs` inputs, and as many as the formulas need.
    explicit Program(const std::vector<Formula>& outputs, std::size_t inputs = 1)
        : inputs_(std::max<std::size_t>(inputs, 1)) {
        Tape tape;
        outputs_.reserve(outputs.size());
        for (const Formula& output : outputs) {
            outputs_.push_back(tape.add(output));
            inputs_ = std::max(inputs_, output.node().inputs);
        }
        registers_.reserve(inputs_ + tape.steps().size());
        registers_.resize(inputs_, Real(0));
        instructions_.reserve(tape.steps().size());
        std::vector<std::size_t> places;
        places.reserve(tape.steps().size());
        for (const Tape::Step& step : tape.steps()) {
            places.push_back(place(step, places));
        }
        for (std::size_t& output : outputs_) {
            output = places[output];
        }
        drop_unused();
    }

    explicit Program(const Formula& output) : Program(std::vector{output}) {}

    /// From parts that a transform of another program has made.
    Program(std::size_t inputs, std::vector<Real> registers, std::vector<Instruction> instructions,
            std::vector<std::size_t> outputs)
        : inputs_(inputs),
          registers_(std::move(registers)),
          instructions_(std::move(instructions)),
          outputs_(std::move(outputs)) {
        drop_unused();
    }

    /// The program for `count` of the outputs.
    [[nodiscard]] Program part(std::size_t first, std::size_t count) const {
        const auto kept = std::span(outputs_).subspan(first, count);
        return {inputs_, registers_, instructions_, {kept.begin(), kept.end()}};
    }

    /// The value that an input has in each evaluator that is made from now on.
    void preset(std::size_t input, const Real& value) { registers_[input] = value; }

    [[nodiscard]] std::size_t inputs() const { return inputs_; }
    /// The constants, in their places. The other registers hold 0.
    [[nodiscard]] const std::vector<Real>& registers() const { return registers_; }
    [[nodiscard]] const std::vector<Instruction>& instructions() const { return instructions_; }
    /// The register of each output.
    [[nodiscard]] const std::vector<std::size_t>& outputs() const { return outputs_; }

private:
    std::size_t place(const Tape::Step& step, const std::vector<std::size_t>& places) {
        const FormulaNode& node = step.formula.node();
        if (node.kind == FormulaNode::Kind::variable) {
            return node.index;
        }
        Instruction instruction{node.operation, {}, registers_.size()};
        if (std::optional<Real> leaf = round_leaf<Real>(node)) {
            registers_.push_back(std::move(*leaf));
            return instruction.result;
        }
        registers_.emplace_back(0);
        for (std::size_t k = 0; k < node.children.size(); ++k) {
            instruction.arguments[k] = places[step.arguments[k]];
        }
        if (node.is_constant()) {
            execute(instruction, registers_.data());
        } else {
            instructions_.push_back(instruction);
        }
        return instruction.result;
    }

    void drop_unused() {
        // At first a register's place is 1 if it is used.
        std::vector<std::size_t> places(registers_.size(), 0);
        std::fill_n(places.begin(), inputs_, 1);
        for (const std::size_t output : outputs_) {
            places[output] = 1;
        }
        for (std::size_t k = instructions_.size(); k-- > 0;) {
            for (const std::size_t argument : instructions_[k].arguments) {
                places[argument] |= places[instructions_[k].result];
            }
        }
        std::erase_if(instructions_,
                      [&](const Instruction& step) { return places[step.result] == 0; });
        std::size_t kept = 0;
        for (std::size_t k = 0; k < registers_.size(); ++k) {
            if (std::exchange(places[k], kept) == 1 && kept++ != k) {
                registers_[places[k]] = std::move(registers_[k]);
            }
        }
        registers_.resize(kept, Real(0));
        for (Instruction& step : instructions_) {
            step.result = places[step.result];
            for (std::size_t& argument : step.arguments) {
                argument = places[argument];
            }
        }
        for (std::size_t& output : outputs_) {
            output = places[output];
        }
    }

    std::size_t inputs_;
    std::vector<Real> registers_;
    std::vector<Instruction> instructions_;
    std::vector<std::size_t> outputs_;
};

template <Scalar Real>
Program<Real> program_in_x(const Formula& formula) {
    if (formula.node().inputs > 1) {
        throw InvalidInput("a formula in x is needed here, but " + excerpt(formula) +
                           " has an unknown in it");
    }
    return Program<Real>(formula);
}

/// Runs a program, which must outlive it, on scalars or on vectors of lanes.
template <Scalar Real, class T = Real>
class Evaluator {
public:
    explicit Evaluator(const Program<Real>& program)
        : program_(&program), registers_(program.registers().begin(), program.registers().end()) {}
    explicit Evaluator(Program<Real>&& program) = delete;

    /// An input keeps its value from call to call.
    T& input(std::size_t k) { return registers_[k]; }

    void run() {
        for (const Instruction& instruction : program_->instructions()) {
            if (!std::is_trivially_copyable_v<T> || !take_arithmetic(instruction)) {
                execute(instruction, registers_.data());
            }
        }
    }

    [[nodiscard]] const T& output(std::size_t k) const {
        return registers_[program_->outputs()[k]];
    }

    /// The first output at x. The reference lasts until the next call.
    const T& operator()(const T& at) {
        registers_[0] = at;
        run();
        return output(0);
    }

private:
    /// Most instructions cost less than a call does.
    bool take_arithmetic(const Instruction& instruction) {
        const T& a = registers_[instruction.arguments[0]];
        const T& b = registers_[instruction.arguments[1]];
        T& result = registers_[instruction.result];
        switch (instruction.operation) {
            case operation_index<op::Add>: result = a + b; return true;
            case operation_index<op::Subtract>: result = a - b; return true;
            case operation_index<op::Multiply>: result = a * b; return true;
            case operation_index<op::Divide>: result = a / b; return true;
            case operation_index<op::Negate>: result = -a; return true;
            default: return false;
        }
    }

    const Program<Real>* program_;
    std::vector<T> registers_;
};

}  // namespace layerbound::detail
