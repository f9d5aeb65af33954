// An earlier release of this library as a peer. No type of either version crosses this header.
#pragma once

#include <functional>

/// A call of the release's `extrapolate` on the paper's first problem, with eps = 1e-6 and a
/// Bakhvalov mesh that is made beforehand. It returns the bound.
std::function<double()> released_extrapolation(long long cells);
