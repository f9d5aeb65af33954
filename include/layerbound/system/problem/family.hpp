// The problems that one statement gives while a parameter moves from an easier value to its own.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <layerbound/errors.hpp>
#include <layerbound/expression/evaluate.hpp>
#include <layerbound/expression/tape.hpp>
#include <layerbound/system/problem/parameter.hpp>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail {

struct Family {
    std::string name;
    Formula first;
    long double from = 0;  // the value of `first`
    long double to = 0;
    /// States the problem with this value, and reduces it. `is_free` makes it the parameter.
    std::function<FirstOrderSystem(const Formula& value, bool is_free)> reduce;

    /// Values of one sign are passed by equal factors, and others by equal steps.
    [[nodiscard]] long double value_at(double part) const {
        return from * to > 0 ? from * std::pow(to / from, part) : from + (to - from) * part;
    }

    /// An ordinary system, with every sign and zero decided for this exact value.
    [[nodiscard]] FirstOrderSystem bound(const Formula& value) const {
        return reduce(value, false);
    }

    /// One system with a free parameter for the whole way. Empty if the reduction decides otherwise
    /// near its start than near its end, as when a jump enters the interval.
    [[nodiscard]] std::optional<FirstOrderSystem> with_parameter() const {
        // The two ends are often special values, at which a term vanishes. This is no round part.
        constexpr double inside = 0.000'707'106'781'186'547'5;
        const auto near = [this](double part) {
            return reduce(to_formula(Number<long double>{{}, value_at(part), name}), true);
        };
        try {
            FirstOrderSystem system = near(1 - inside);
            return are_alike(system, near(inside)) ? std::optional(std::move(system))
                                                   : std::nullopt;
        } catch (const Error&) {
            return std::nullopt;  // a step that takes such a value will say what is wrong with it
        }
    }

private:
    static bool are_alike(const FirstOrderSystem& one, const FirstOrderSystem& other) {
        // Else a tape tells binary numbers apart by their addresses.
        std::vector<Formula> numbers;
        const auto first_of_value = [&](const Formula& part) -> std::optional<Formula> {
            if (part.node().kind != FormulaNode::Kind::binary) {
                return std::nullopt;
            }
            const auto known = std::ranges::find_if(numbers, [&](const Formula& number) {
                return number.node().binary == part.node().binary;
            });
            return known == numbers.end() ? numbers.emplace_back(part) : *known;
        };
        Tape tape;
        const auto shapes = [&](const FirstOrderSystem& system) {
            std::vector<std::size_t> all;
            for_each_formula(system, [&](const Formula& formula) {
                all.push_back(tape.add(rebuilt(formula, first_of_value)));
            });
            return all;
        };
        return shapes(one) == shapes(other);
    }
};

/// Null if there is none.
using SystemFamily = std::shared_ptr<const Family>;

}  // namespace layerbound::detail
