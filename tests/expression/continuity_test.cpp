// Which formulas may be differentiated piece by piece.
#include <layerbound/expression/operators.hpp>
#include <layerbound/expression/symbolic/continuity.hpp>
#include <string>
#include "support/catch.hpp"

namespace {

namespace lb = layerbound;
namespace symbolic = lb::detail::symbolic;

bool is_taken_for_continuous(const lb::Formula& formula) {
    struct AnyWork : symbolic::WorkLimit {
        AnyWork() : WorkLimit(1'000'000) {}
        void exceed(const std::string& limit) const override { FAIL(limit); }
    } work;
    symbolic::Algebra algebra(work);
    return !symbolic::Continuity(formula, algebra, work).inside(symbolic::Ends{-1, 1});
}

}  // namespace

TEST_CASE("a power of 0 jumps without an if") {
    const lb::Formula t = lb::x;
    const lb::Formula third = lb::Formula(1) / 3;
    CHECK_FALSE(is_taken_for_continuous(pow(0, max(t, 0))));
    CHECK_FALSE(is_taken_for_continuous(1 + t * pow(third - third, max(t - third, 0))));
    CHECK(is_taken_for_continuous(pow(third, max(t, 0))));
    CHECK(is_taken_for_continuous(pow(2 + t, t) + pow(0, third)));
}

TEST_CASE("one point that is written in two ways hides no jump") {
    const lb::Formula t = lb::x;
    const auto step = [&](const lb::Formula& at) { return if_else(t < at, 0, 1); };
    const lb::Formula first = log(lb::Formula(4)) / 2;
    const lb::Formula second = log(lb::Formula(2));
    CHECK_FALSE(is_taken_for_continuous(step(first) + step(second)));
    CHECK_FALSE(is_taken_for_continuous(step(first) * step(second) - step(first) - step(second)));
    CHECK(is_taken_for_continuous((t - first) * step(first) + (t - second) * step(second)));
}
