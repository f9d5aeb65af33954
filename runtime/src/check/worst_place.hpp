// Where the largest error is, as a decimal. Next to a jump or in a thin layer, a rounding can move
// a point to where there is no error. So the error is enclosed again at the point as it is printed,
// by the code for point values, which shares no step with the search that found it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/enclose/largest_gap.hpp>
#include <string>
#include "check/interpolant.hpp"
#include "print/places.hpp"

namespace layerbound::runtime {

struct WorstPlace {
    std::string x;
    Ball at_least;  // the error at x
};

/// A decimal in the data's range next to `near`, at which the error is at least `wanted`. If there
/// is none, it is the best that was tried.
inline WorstPlace worst_place(const Ball& near, const Ball& wanted, const Interpolant& data,
                              const Approximation& reference, std::size_t quantity,
                              const Ball& layer_width) {
    constexpr long digits_within_a_cell = 6;
    const std::size_t k = data.cell_at(near);
    const Ball width =
        smaller(smaller(layer_width, cell_width_at(reference, near)), data.x(k + 1) - data.x(k));
    const long usual = decade(width) - digits_within_a_cell;
    const Ball bound = reference.bound(quantity).value();
    WorstPlace best{"", Ball(-1)};
    for (long more = 0; more <= most_digits_of_x; more = 2 * more + 2) {
        const Bits bits = reference.node(0).bits() + bits_for(decade(near) - usual + more);
        const detail::Curve curve = data.curve(bits);
        const Ball first = curve.cell(0).from;
        const Ball last = curve.cell(curve.cells - 1).to;
        for (const Round direction : {Round::nearest, Round::down, Round::up}) {
            std::string text = DecimalText(near, usual - more, direction).trimmed().plain();
            const Ball x = detail::decimal_ball(text, bits);
            if (x < first || x > last) {
                continue;
            }
            const Ball gap =
                value_at(curve, x) - reference.exact_value(quantity, decimal_formula(text));
            const Ball least = larger(lower_end(magnitude(gap) - bound), Ball(0));
            if (least >= wanted) {
                return {std::move(text), least};
            }
            if (least > best.at_least) {
                best = {std::move(text), least};
            }
        }
    }
    return best;
}

}  // namespace layerbound::runtime
