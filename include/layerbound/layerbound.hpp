// The whole core. Proofs are in <layerbound/certify.hpp>, and problem text in
// <layerbound/text.hpp>.
#pragma once

#include <layerbound/convection/mesh/layer_meshes.hpp>
#include <layerbound/convection/problem/problem.hpp>
#include <layerbound/convection/solve/de_boor.hpp>
#include <layerbound/convection/solve/estimate.hpp>
#include <layerbound/convection/solve/extrapolate.hpp>
#include <layerbound/convection/solve/solve.hpp>
#include <layerbound/convection/solve/study.hpp>
#include <layerbound/errors.hpp>
#include <layerbound/expression/callable.hpp>
#include <layerbound/expression/differentiate.hpp>
#include <layerbound/expression/evaluate.hpp>
#include <layerbound/expression/operators.hpp>
#include <layerbound/expression/print.hpp>
