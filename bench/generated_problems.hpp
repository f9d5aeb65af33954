// Cash and Mazzia's problems as COLNEW takes them. colnew_callbacks.py writes the definition.
#pragma once

#include <map>
#include "colnew.hpp"

namespace bench {

/// By their numbers.
std::map<int, PeerProblem> generated_problems();

}  // namespace bench
