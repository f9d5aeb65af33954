// Enforces the limits on formulas, and on the work of building them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/tape.hpp>
#include <layerbound/text/limits.hpp>
#include <layerbound/text/syntax_error.hpp>
#include <string>
#include <vector>

namespace layerbound::detail::text {

class Budget {
public:
    explicit Budget(const Place& place) : place_(place) {}

    /// The place that a broken limit is reported at from now on.
    void work_on(const Place& place) { place_ = place; }

    void spend(std::size_t steps) {
        spent_ += steps;
        require(spent_, limits::steps, "steps of differentiation and exact arithmetic");
    }

    void check_depth(const Formula& formula) const {
        require(formula.node().depth, limits::depth, "operations inside each other");
    }

    void check_size(std::initializer_list<Formula> formulas) const {
        Tape tape;
        for (const Formula& formula : formulas) {
            check_depth(formula);
            tape.add(formula);
        }
        require(tape.steps().size(), limits::distinct_nodes, "distinct parts");
        std::vector<std::size_t> sizes;
        for (const Tape::Step& step : tape.steps()) {
            std::size_t size = 1;
            for (std::size_t k = 0; k < step.formula.node().children.size(); ++k) {
                size += sizes[step.arguments[k]];
            }
            require(size, limits::expanded_nodes, "parts");
            sizes.push_back(size);
        }
    }

    /// The steps of a formula, the last of which is the formula itself.
    std::vector<Tape::Step> steps_of(const Formula& formula) {
        check_depth(formula);
        Tape tape;
        tape.add(formula);
        spend(2 * tape.steps().size());
        return tape.steps();
    }

private:
    void require(std::size_t amount, std::size_t limit, const char* unit) const {
        if (amount > limit) {
            place_.reject("with its definitions and primes expanded, this is past the limit of " +
                          std::to_string(limit) + ' ' + unit);
        }
    }

    Place place_;
    std::size_t spent_ = 0;
};

}  // namespace layerbound::detail::text
