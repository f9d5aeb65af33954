// Arb's headers, from Arb 2 or from FLINT 3, which contains it.
#pragma once

// The standard headers go first, since FLINT 2 defines `ulong` and `slong` as macros.
#include <cstdio>
#include <cstdlib>

#if __has_include(<flint/arb.h>)
#include <flint/arb.h>
#include <flint/arb_hypgeom.h>
#include <flint/arb_poly.h>
#include <flint/fmpq.h>
#include <flint/fmpz.h>
#else
#include <arb.h>
#include <arb_hypgeom.h>
#include <arb_poly.h>
#endif
