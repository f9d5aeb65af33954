// Reads a quantity off the components of a solution, with no scalar type. A bound holds for the
// quantity's formula at the exact values of these curves, as it does for the rounded value.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/compiled.hpp>
#include <layerbound/enclose/curve.hpp>
#include <layerbound/system/problem/first_order.hpp>
#include <vector>

namespace layerbound::detail {

/// Holds the limit from the right, or from inside at an end, and the hull of the pieces where the
/// side cannot be told. A point past an end stands for that end. Throws NoProof if it is not
/// finite.
LAYERBOUND_ONCE Ball exact_value(const FirstOrderSystem& system, const std::vector<Curve>& y,
                                 std::size_t quantity, const Formula& at);

/// Those that are found in the ascending `stretches`, or within `slack` of one, and one at most for
/// each. They ascend too. One at an end has the same value on both sides.
LAYERBOUND_ONCE std::vector<Jump> jumps_within(const FirstOrderSystem& system,
                                               const std::vector<Curve>& y, std::size_t quantity,
                                               const std::vector<Span>& stretches,
                                               const Ball& slack);

/// Its distances are values of x. Its remainders aim for `level`, and may be as small as the
/// rounding of a type with `own_bits`.
LAYERBOUND_ONCE Curve modelled_curve(const FirstOrderSystem& system, const std::vector<Curve>& y,
                                     std::size_t quantity, const std::vector<Jump>& jumps,
                                     Bits own_bits, const Ball& level);

}  // namespace layerbound::detail

#ifdef LAYERBOUND_HAS_BODIES
#include <layerbound/system/bound/quantity_errors.hpp>
#include <layerbound/system/verify/curve_modeller.hpp>
#include <layerbound/system/verify/one_side.hpp>
#include <layerbound/system/verify/quantity_jumps.hpp>

namespace layerbound::detail {

Ball exact_value(const FirstOrderSystem& system, const std::vector<Curve>& y, std::size_t quantity,
                 const Formula& at) {
    const Bits bits = y.at(0).origin.bits();
    const Quantity& wanted = system.quantities.at(quantity);
    if (const std::optional<std::size_t> j = component_of(wanted.value)) {
        return value_at(y.at(*j), enclose_constant(at, bits));
    }
    const OneSide side(system, at, bits);
    std::vector<Ball> values;
    values.reserve(y.size());
    for (std::size_t j = 0; j < y.size(); ++j) {
        values.push_back(wanted.value.node().may_hold(1 + j) ? value_at(y[j], side.x()) : Ball(0));
    }
    Ball value = side.limit(wanted.value, values);
    if (!is_finite(value)) {
        throw NoProof(wanted.name + " is not finite at " + system.variable + " = " + excerpt(at) +
                      ", or cannot be shown to be");
    }
    return value;
}

std::vector<Jump> jumps_within(const FirstOrderSystem& system, const std::vector<Curve>& y,
                               std::size_t quantity, const std::vector<Span>& stretches,
                               const Ball& slack) {
    JumpFinder finder(system, system.quantities.at(quantity).value, y);
    std::vector<Jump> jumps;
    const auto look_within = [&](const Span& x) {
        const auto next = std::ranges::partition_point(
            jumps, [&](const Jump& found) { return found.reach.high < x.low; });
        const bool is_open = x.low < x.high && (next == jumps.end() || x.high < next->reach.low);
        if (std::optional<Jump> jump = is_open ? finder.within(x) : std::nullopt) {
            jumps.insert(next, std::move(*jump));
        }
    };
    std::ranges::for_each(stretches, look_within);
    for (const Span& x : stretches) {
        look_within(Span::around({widened(x.ball(), slack)}));
    }
    return jumps;
}

Curve modelled_curve(const FirstOrderSystem& system, const std::vector<Curve>& y,
                     std::size_t quantity, const std::vector<Jump>& jumps, Bits own_bits,
                     const Ball& level) {
    const Bits bits = y.at(0).origin.bits();
    const Fineness fineness{y[0].degree * 3 / 2 + 6, own_bits + 8};
    const ExactInterval ends{enclose_constant(system.left, bits),
                             enclose_constant(system.right, bits)};
    CurveModeller modeller(system.quantities.at(quantity), Span::around({ends.left, ends.right}),
                           {system.left, system.right}, fineness, level);
    modeller.add_all(y, ends, jumps);
    const auto cells = std::make_shared<const std::vector<CurveCell>>(std::move(modeller.cells));
    return {cells->size(), fineness.terms - 1, Ball(0, bits), Ball(1, bits),
            [cells](std::size_t i) { return (*cells)[i]; }};
}

}  // namespace layerbound::detail
#endif
