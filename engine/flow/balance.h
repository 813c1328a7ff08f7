/* Makes fluxes balance in every cell to the round-off of the fluxes themselves.
 *
 * A linear solve leaves errors of round-off times pressure times the largest conductance. In a cell
 * that a step flushes a million times, those would show in the concentration. So each cell hands
 * what it is off by to its parent in a spanning forest, whose roots are where fluid is free to
 * leave: pressure boundaries and pressure wells. */
#ifndef GF_BALANCE_H
#define GF_BALANCE_H

#include "engine/mesh/volumes.h"

typedef struct gf_forest {
    int count, roots;
    int *order;  /* [cells] parents before children */
    int *outlet; /* [cells] the face to the parent or out of the domain; or a GF_FOREST value */
} gf_forest;

enum { GF_FOREST_ROOT = -1, GF_FOREST_UNREACHED = -2 };

/* False if memory runs out. */
bool gf_forest_allocate(gf_pool *pool, gf_forest *forest, int cells);

/* Clear, plant the roots, grow. `outlet` is a boundary face of the cell, or GF_FOREST_ROOT. */
void gf_forest_clear(gf_forest *forest, const gf_volumes *volumes);
void gf_forest_plant(gf_forest *forest, int cell, int outlet);
void gf_forest_grow(gf_forest *forest, const gf_volumes *volumes);

/* Grows `forest` from the roots of `model`, across a face whose flux is at most `least` only where
 * there is no other way. So draining it leaves still faces still. */
void gf_forest_follow(gf_forest *forest, const gf_forest *model, const gf_volumes *volumes,
                      const double *flux, double least);

/* Sends excess[cells], the source less the outflow, down the forest by changing `flux`. What
 * reaches a GF_FOREST_ROOT stays in its `excess`. */
void gf_forest_drain(const gf_forest *forest, const gf_volumes *volumes, double *excess,
                     double *flux);

#endif
