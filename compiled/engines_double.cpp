// Both engines in double. They share most of their headers, so they are compiled as one.
#define LAYERBOUND_EXTERN
#include <layerbound/convection/proof/certified_solve.hpp>
#include <layerbound/convection/solve/solve.hpp>
#include <layerbound/system/proof/certified_solve.hpp>
#include <layerbound/system/solve/solve_equations.hpp>
