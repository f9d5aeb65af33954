// The whole core. Proofs are in <layerbound/certify.hpp>, and problem text in
// <layerbound/text.hpp>.
#pragma once

#include <layerbound/errors.hpp>
#include <layerbound/expression/callable.hpp>
#include <layerbound/expression/differentiate.hpp>
#include <layerbound/expression/evaluate.hpp>
#include <layerbound/expression/operators.hpp>
#include <layerbound/expression/print.hpp>
#include <layerbound/mesh/layer_meshes.hpp>
#include <layerbound/problem/problem.hpp>
#include <layerbound/solve/de_boor.hpp>
#include <layerbound/solve/estimate.hpp>
#include <layerbound/solve/extrapolate.hpp>
#include <layerbound/solve/solve.hpp>
#include <layerbound/solve/study.hpp>
