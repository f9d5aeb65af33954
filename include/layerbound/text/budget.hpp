// Enforces the limits on formulas, and on the work of building them.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/symbolic/algebra.hpp>
#include <layerbound/expression/symbolic/continuity.hpp>
#include <layerbound/expression/symbolic/rewrite.hpp>
#include <layerbound/expression/symbolic/work_limit.hpp>
#include <layerbound/expression/tape.hpp>
#include <layerbound/text/limits.hpp>
#include <layerbound/text/syntax_error.hpp>
#include <string>
#include <vector>

namespace layerbound::detail::text {

using symbolic::Algebra, symbolic::Continuity, symbolic::Ends;
using symbolic::has_minus, symbolic::is_x, symbolic::is_zero, symbolic::negated, symbolic::plus,
    symbolic::symbol, symbolic::value_at, symbolic::with_leaf;

class Budget : public symbolic::WorkLimit {
public:
    explicit Budget(const Place& place) : WorkLimit(limits::steps), place_(place) {}

    /// The place that a broken limit is reported at from now on.
    void work_on(const Place& place) { place_ = place; }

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

private:
    void exceed(const std::string& limit) const override {
        place_.reject("with its definitions and primes expanded, this is past the limit of " +
                      limit);
    }

    Place place_;
};

}  // namespace layerbound::detail::text
