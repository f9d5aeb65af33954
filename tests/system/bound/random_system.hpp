// Random systems of 1 to 4 components with known solutions.
#pragma once

#include "support/dice.hpp"
#include "system/bound/bounds.hpp"

namespace test {

/// With `narrow`, it may have spikes that samples miss.
KnownSystem random_system(Dice& dice, bool narrow);

/// Interpolates the solution, and now and then damages the result.
Path random_approximation(Dice& dice, const KnownSystem& known);

}  // namespace test
