// Samples of a quantity that may jump. A jump is drawn upright, and is no layer.
#pragma once

#include <layerbound/runtime/solution.hpp>
#include <vector>
#include "plot/layers.hpp"

namespace layerbound::report::plot {

struct SteppedCurve {
    Samples drawn;   // with both limits at each jump
    Samples smooth;  // at the places, and less the jumps so far

    SteppedCurve(const runtime::Quantity& quantity, const std::vector<Number>& places,
                 const std::vector<runtime::Step>& steps)
        : smooth{places, {}} {
        Number risen;
        auto step = steps.begin();
        for (const Number& x : places) {
            const Number value = quantity.near(x);
            for (; step != steps.end() && is_past(*step, x, value); ++step) {
                add(step->from, step->before);
                add(step->to, step->after);
                risen = risen + step->after - step->before;
            }
            if (step == steps.end() || x < step->from) {
                add(x, value);
            }
            smooth.values.push_back(value - risen);
        }
    }

private:
    /// A mesh point within a rounding of the jump may lie on either side, and has the later value.
    static bool is_past(const runtime::Step& step, const Number& x, const Number& value) {
        constexpr long rounding_bits = 32;  // so much wider than a step, this spans a rounding
        const Number doubt = (step.to - step.from).scaled(rounding_bits);
        return x > step.to || (x > step.from - doubt && (value - step.after).magnitude() <
                                                            (value - step.before).magnitude());
    }

    void add(const Number& x, const Number& value) {
        if (drawn.x.empty() || drawn.x.back() < x) {
            drawn.x.push_back(x);
            drawn.values.push_back(value);
        }
    }
};

}  // namespace layerbound::report::plot
