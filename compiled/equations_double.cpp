// The engine for any equations, in double.
#define LAYERBOUND_EXTERN
#include <layerbound/system/proof/certified_solve.hpp>
#include <layerbound/system/solve/solve_equations.hpp>
