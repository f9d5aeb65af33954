// What needs no scalar type can be compiled once, and so can the solvers in double. With the
// headers alone it is inline. The target `layerbound::compiled` defines LAYERBOUND_COMPILED, and
// the headers then only declare it.
#pragma once

#ifdef LAYERBOUND_COMPILED
#define LAYERBOUND_ONCE
#else
#define LAYERBOUND_ONCE inline
#endif

// The solvers in double are declared with it. The source that instantiates them defines it empty.
#ifndef LAYERBOUND_EXTERN
#define LAYERBOUND_EXTERN extern
#endif

// The one source that holds the definitions sets LAYERBOUND_COMPILING.
#if !defined(LAYERBOUND_COMPILED) || defined(LAYERBOUND_COMPILING)
#define LAYERBOUND_HAS_BODIES
#endif
