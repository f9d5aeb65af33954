// Any equations with their proofs, for those who prefer one include.
#pragma once

#include <layerbound/certify.hpp>
#include <layerbound/equations.hpp>
