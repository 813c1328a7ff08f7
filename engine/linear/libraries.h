/* CHOLMOD and OpenBLAS, loaded when a solver first needs them.
 *
 * OpenBLAS maps 128 MiB for each thread that calls it, and for each of its own threads, which it
 * starts as it loads. If the address space has no room it tries again for ever. Linked in the usual
 * way it would do so before main(). Here it loads with no threads, and takes its buffer at a moment
 * when there is known to be room. */
#ifndef GF_LIBRARIES_H
#define GF_LIBRARIES_H

#include "engine/base/base.h"

#include <suitesparse/cholmod.h>

typedef struct gf_cholmod {
    __typeof__(cholmod_start) *start, *finish;
    __typeof__(cholmod_analyze) *analyze;
    __typeof__(cholmod_factorize) *factorize;
    __typeof__(cholmod_solve2) *solve2;
    __typeof__(cholmod_free_factor) *free_factor;
    __typeof__(cholmod_free_dense) *free_dense;
} gf_cholmod;

/* The libraries and the buffer stay until the process ends. */
gf_status gf_cholmod_load(gf_cholmod *cholmod, gf_error *error);

/* Around each call that reaches OpenBLAS. Under a cap on memory, simulations in several threads
 * take turns with the one buffer. Pass on what the first returns. */
bool gf_blas_enter(void);
void gf_blas_leave(bool exclusive);

#endif
