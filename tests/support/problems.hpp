// The paper's two problems, and those of problems/ as expressions with their exact solutions.
#pragma once

#include <layerbound/layerbound.hpp>
#include <string>
#include <vector>

namespace lb = layerbound;

namespace test {

using namespace lb::literals;

template <class Eps>
constexpr auto smooth(const Eps& eps) {
    using lb::x;
    return lb::conservative(eps, 2 + x, 1 + cos(x), exp(1 - x));
}

template <class Alpha>
constexpr auto singular(const Alpha& alpha) {
    using lb::x;
    return lb::conservative(1e-6_exact, 2 + x, 1 + cos(x), pow(1 - x, alpha) * sin(x));
}

struct Known {
    std::string name;
    lb::FormulaProblem problem;
    lb::Formula exact;
};

Known narrow_source(const lb::Formula& place, const lb::Formula& width);

/// All but the paper's two and the narrow source.
std::vector<Known> known_problems();

/// Throws if there is none of that name.
Known known_problem(const std::string& name);

/// The formula with `value` in the place of x.
lb::Formula substituted(const lb::Formula& formula, const lb::Formula& value);

/// Decimal text as an exact constant.
lb::Formula decimal(const std::string& text);

}  // namespace test
