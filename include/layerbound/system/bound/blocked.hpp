// Why a trajectory gets no bound.
#pragma once

#include <string>

namespace layerbound::detail {

/// Why there is no bound. Sweeps that are merely too rough are refined without the caller's help.
enum class NoBoundCause {
    nonlinear,        // the nonlinear term is too large: solve more accurately
    undefined,        // a formula is undefined or jumps near the trajectory; accuracy may help
    nearly_singular,  // the finest sweeps that this type can hold fail: more precision may help
    singular,         // the finest sweeps of all fail, or the conditions are dependent
    precision,        // the sweeps need shorter steps than this type has numbers for
    work,             // the limit on steps or patches was reached
};

/// Thrown from deep within a bound, and caught where that was asked for.
struct Blocked {
    NoBoundCause failure;
    std::string reason;
};

}  // namespace layerbound::detail
