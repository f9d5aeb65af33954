// Any equations: nonlinear ones, systems and turning points, as docs/equations.md describes them.
// Include <layerbound/certify.hpp> as well for proofs, in either order.
#pragma once

#include <layerbound/errors.hpp>
#include <layerbound/expression/differentiate.hpp>
#include <layerbound/expression/evaluate.hpp>
#include <layerbound/expression/operators.hpp>
#include <layerbound/expression/print.hpp>
#include <layerbound/system/problem/stated.hpp>
#include <layerbound/system/solve/solve_equations.hpp>

#define LAYERBOUND_EQUATIONS_INCLUDED
#ifdef LAYERBOUND_CERTIFY_INCLUDED
#include <layerbound/system/proof/proven_equations.hpp>
#endif
