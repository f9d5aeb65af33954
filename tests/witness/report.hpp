// What the witness's C++ program prints for one problem. cpp.py writes the calls and reads this.
#pragma once

#include <iostream>
#include <string>
#include <vector>
#include "support/systems.hpp"

namespace witness {

using Points = std::vector<layerbound::Formula>;

/// A line for each point. Hexadecimal loses no digit.
inline void print(const layerbound::SolvedQuantity<double>& quantity, const Points& points) {
    for (const layerbound::Formula& point : points) {
        const auto [lower, upper] = layerbound::enclose(quantity, point);
        const auto near = layerbound::evaluate<double>(point);
        std::cout << std::hexfloat << quantity.bound() << ' ' << lower << ' ' << upper << ' '
                  << near << ' ' << quantity(near) << '\n';
    }
}

/// Whether the solution is the only one, and then each quantity. Returns the exit status that the
/// command would have.
template <class Problem, class... Shown>
int report(const Problem& problem, double tolerance, const Points& points, const Shown&... shown) {
    constexpr int refused = 3;
    try {
        const auto solution = layerbound::solve_certified<double>(
            problem, {.tolerance = tolerance, .show = {shown...}});
        std::cout << (solution.is_unique_everywhere() ? "everywhere" : "nearby") << '\n';
        (print(solution[shown], points), ...);
    } catch (const layerbound::Error& refusal) {
        std::cerr << refusal.what() << '\n';
        return refused;
    }
    return 0;
}

}  // namespace witness
