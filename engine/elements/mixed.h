/* Lowest-order Raviart-Thomas elements on triangles and rectangles, in hybrid form. */
#ifndef GF_MIXED_H
#define GF_MIXED_H

#include "engine/hmm/hmm.h"
#include "engine/mesh/mesh.h"

/* The first cell that is neither a triangle nor a rectangle, or -1. A hanging node is a corner. */
int gf_first_other_shape(const gf_mesh *mesh);

/* W is the inverse of the cell's mass matrix. */
gf_cell_fluxes gf_mixed_fluxes;

#endif
