// Bounds symbolic work. A few short definitions can stand for an enormous formula, and transforms
// recurse on a formula's depth, so both are checked before they can do harm.
#pragma once

#include <cstddef>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/tape.hpp>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail::symbolic {

inline constexpr std::size_t most_depth = 2'000;

class WorkLimit {
public:
    explicit WorkLimit(std::size_t most_steps) : most_steps_(most_steps) {}
    WorkLimit(const WorkLimit&) = delete;
    WorkLimit& operator=(const WorkLimit&) = delete;
    virtual ~WorkLimit() = default;

    void spend(std::size_t steps) {
        spent_ += steps;
        require(spent_, most_steps_, "steps of differentiation and exact arithmetic");
    }

    void check_depth(const Formula& formula) const {
        require(formula.node().depth, most_depth, "operations inside each other");
    }

    /// The steps of a formula, the last of which is the formula itself.
    std::vector<Tape::Step> steps_of(const Formula& formula) {
        check_depth(formula);
        Tape tape;
        tape.add(formula);
        spend(2 * tape.steps().size());
        return std::move(tape).steps();
    }

    /// For a transform that walks the formula. A leaf costs too little to count.
    void charge(const Formula& formula) {
        if (!formula.node().children.empty()) {
            steps_of(formula);
        }
    }

protected:
    void require(std::size_t amount, std::size_t limit, const char* unit) const {
        if (amount > limit) {
            exceed(std::to_string(limit) + ' ' + unit);
        }
    }

private:
    /// Throws.
    virtual void exceed(const std::string& limit) const = 0;

    std::size_t most_steps_;
    std::size_t spent_ = 0;
};

}  // namespace layerbound::detail::symbolic
