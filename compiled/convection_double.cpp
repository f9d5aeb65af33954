// The engine for linear convection-diffusion, in double.
#define LAYERBOUND_EXTERN
#include <layerbound/convection/proof/certified_solve.hpp>
#include <layerbound/convection/solve/solve.hpp>
