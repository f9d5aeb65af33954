// All that needs no scalar type.
#define LAYERBOUND_COMPILING
#include <layerbound/convection/verify/verify.hpp>
#include <layerbound/system/problem/reduce.hpp>
#include <layerbound/system/proof/cut_search.hpp>
#include <layerbound/system/verify/reading.hpp>
#include <layerbound/system/verify/verify.hpp>
