// The one form that the general engine solves: Y' = F(x, Y) on [a, b], with g_a(Y(a)) = 0 and
// g_b(Y(b)) = 0. Y is continuous, and F may jump in x. In every formula here, variable 0 is x and
// variable 1 + j is the component Y_j.
#pragma once

#include <array>
#include <cstddef>
#include <layerbound/errors.hpp>
#include <layerbound/expression/formula.hpp>
#include <optional>
#include <string>
#include <vector>

namespace layerbound::detail {

struct Component {
    std::string name;
    Formula slope{};                 // F_j, without the term of a pole
    std::optional<Formula> guess{};  // in x
    bool is_eased = false;           // continuation multiplies its slope by theta
};

/// Adds -m Y_j / (x - end) to F_j, with a constant m > 0. Y_j itself is one of that end's
/// conditions.
struct Pole {
    std::size_t component = 0;
    Formula m{};
};

/// It is singular if it has poles. Its formulas are free of x.
struct SystemEnd {
    std::vector<Formula> conditions{};  // g_a or g_b
    std::vector<Formula> guards{};
    std::vector<Pole> poles{};
};

/// A constant component that picks up another's value at an end, for the quantities to use.
struct Probe {
    std::size_t component = 0;
    bool at_left = true;
};

/// What a user can ask for: an unknown, one of its derivatives, or an unknown constant.
struct Quantity {
    std::string name;
    Formula value{};          // in x and Y
    bool is_unknown = false;  // an unknown itself, and no derivative
};

struct FirstOrderSystem {
    std::string variable;
    Formula left{};
    Formula right{};
    std::vector<Component> components{};
    std::array<SystemEnd, 2> ends{};  // the left one first
    std::vector<Formula>
        divisors{};  // divided by to isolate the highest derivatives; none may vanish
    std::vector<Quantity> quantities{};
    bool is_affine = false;  // F, g_a and g_b, judged from the formulas, for all Y

    /// Parts of the problem as stated that F and g no longer show. Each must be defined.
    std::vector<Formula> guards{};

    /// They are the last components, and their conditions are the last at each end.
    std::vector<Probe> probes{};

    /// If it is set, variable 1 + n is a free parameter, and this is the named number at which the
    /// reduction decided its signs. Such a system serves a search, and never a proof.
    std::optional<Formula> parameter{};

    SystemEnd& end(bool is_left) { return ends[is_left ? 0 : 1]; }
    [[nodiscard]] const SystemEnd& end(bool is_left) const { return ends[is_left ? 0 : 1]; }

    /// The components that the problem itself has.
    [[nodiscard]] std::size_t own_size() const { return components.size() - probes.size(); }
};

inline void require_no_parameter(const FirstOrderSystem& system) {
    if (system.parameter) {
        throw InvalidInput("the parameter " + system.parameter->node().text + " has no value");
    }
}

/// The problem itself. A quantity that uses a probe keeps its place, and becomes 0.
inline FirstOrderSystem without_probes(FirstOrderSystem system) {
    system.components.resize(system.own_size());
    for (const Probe& probe : system.probes) {
        system.end(probe.at_left).conditions.pop_back();
    }
    system.probes.clear();
    for (Quantity& quantity : system.quantities) {
        if (quantity.value.node().inputs > 1 + system.components.size()) {
            quantity.value = Formula();
        }
    }
    return system;
}

}  // namespace layerbound::detail
