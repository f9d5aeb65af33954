// No enclosure can show that sqrt(x - 0.1) is defined at x = 0.1, since the tenth is itself
// enclosed. This decides where an argument that may be past its edge is taken to be at it. Each
// test compares the argument with itself, so that no factor in front of it changes the answer.
#pragma once

#include <layerbound/enclose/encloser.hpp>
#include <optional>

namespace layerbound::detail {

class EdgeJudge {
public:
    /// `step` is a root or the like, in x alone.
    EdgeJudge(const Formula& step, Bits bits)
        : argument_(step.node().children[0], bits),
          domain_(operation_traits[step.node().operation].domain),
          bits_(bits) {}

    /// The argument touches its edge, as 1 - cos(x) does, and overshoots it by its own rounding.
    bool is_rounding(const Span& x, const Ball& overshoot) {
        Ball rounding(0);
        for (const Ball& at : {x.low, halfway(x.low, x.high), x.high}) {
            const Span margin = margin_at(at);
            if (!(margin.high >= Ball(0))) {
                return false;
            }
            rounding = larger(rounding, margin.width());
        }
        return overshoot <= scaled(rounding, rounding_bits);
    }

    /// The argument crosses its edge within x, and overshoots it by nothing against its own size
    /// farther off. A quarter of the bits leaves room for roots within roots.
    bool is_crossing(const Span& x, const Span& whole, const Ball& overshoot) {
        for (Bits closeness = 1; closeness < bits_ / 2; closeness *= 2) {
            const Ball step = scaled(whole.width(), -closeness);
            for (const Ball& at : {midpoint(x.low - step), midpoint(x.high + step)}) {
                if (whole.holds({at, at}) &&
                    overshoot < scaled(absolute(margin_at(at)).low, -bits_ / 4)) {
                    return true;
                }
            }
        }
        return false;
    }

private:
    /// The rounding at three points stands for that between them, up to this many bits.
    static constexpr long rounding_bits = 4;

    Span margin_at(const Ball& at) {
        const Span& value = argument_.range(Span{at, at}).span;
        return value.finite() ? margin(domain_, value) : value;
    }

    Encloser argument_;
    op::Domain domain_;
    Bits bits_;
};

/// A part of the formula that may really be undefined on x, over which its range was just taken.
/// `is_point` says that the working precision cannot cut x any further.
inline std::optional<Formula> past_its_edge(const Encloser& encloser, const Span& x,
                                            const Span& whole, bool is_point) {
    const Bits bits = whole.low.bits();
    // Rounding hides a double root over half of the bits of x, so a third is narrow enough.
    const bool is_narrow = is_point || x.width() < scaled(whole.width(), -bits / 3);
    for (const auto& [step, overshoot] : encloser.overshoots()) {
        if (!is_narrow) {
            return encloser.part(step);
        }
        EdgeJudge judge(encloser.part(step), bits);
        if (!judge.is_rounding(x, overshoot) &&
            !(is_point && judge.is_crossing(x, whole, overshoot))) {
            return encloser.part(step);
        }
    }
    return std::nullopt;
}

}  // namespace layerbound::detail
